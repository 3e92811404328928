package orl.internal.evaluate;

import java.util.Arrays;
import java.util.stream.IntStream;
import orl.internal.tracks.Units;

/** One forecast's scores on one window, in the data's unit. A score that is undefined is NaN. */
@SuppressWarnings("EnumOrdinal") // There is one for each window, and an EnumMap would box.
final class WindowScores {
  /** Argoverse's threshold for a miss, 2 m, in pixels. */
  private static final double MISS = 2 * Units.USUAL_PIXELS_PER_METRE;

  /** TrajNet++'s people are discs with a radius of 0.1 m. */
  private static final double COLLISION = 0.2 * Units.USUAL_PIXELS_PER_METRE;

  /** Trajectron++'s floor for a log density. It is also the floor for a log probability. */
  private static final double LEAST_LOG = -20;

  private final double[] values = new double[Score.values().length];

  /** {@code truth} is laid out as the forecast's paths are. */
  WindowScores(double[] truth, int dimension, WindowForecast forecast, Units units) {
    Arrays.fill(values, Double.NaN);
    double[] single = distances(truth, forecast.single(), dimension);
    double[][] distances =
        Arrays.stream(forecast.futures())
            .map(path -> distances(truth, path, dimension))
            .toArray(double[][]::new);
    int last = single.length - 1;
    double[] means = Arrays.stream(distances).mapToDouble(WindowScores::mean).toArray();
    double[] finals = Arrays.stream(distances).mapToDouble(path -> path[last]).toArray();
    double[] probabilities = forecast.probabilities();
    int top = forecast.top();
    int winner = least(means);
    int nearestEnd = least(finals);
    set(Score.ADE, units.length(mean(single)));
    set(Score.FDE, units.length(single[last]));
    set(Score.MIN_ADE, units.length(means[winner]));
    set(Score.MIN_FDE, units.length(finals[nearestEnd]));
    set(Score.TOP_ADE, units.length(means[top]));
    set(Score.TOP_FDE, units.length(finals[top]));
    set(Score.MISS_RATE, finals[nearestEnd] > MISS ? 1 : 0);
    set(Score.BRIER_MIN_FDE, get(Score.MIN_FDE) + Math.pow(1 - probabilities[nearestEnd], 2));
    set(
        Score.KDE_NLL,
        -IntStream.rangeClosed(0, last)
                .mapToDouble(step -> logDensity(truth, forecast.futures(), step * dimension, units))
                .sum()
            / single.length);
    set(Score.TOP_PROBABILITY, probabilities[top]);
    set(Score.TOP_WINS, winner == top ? 1 : 0);
    set(Score.WINNER_LOG_PROBABILITY, Math.max(LEAST_LOG, Math.log(probabilities[winner])));
  }

  double get(Score score) {
    return values[score.ordinal()];
  }

  void set(Score score, double value) {
    values[score.ordinal()] = value;
  }

  /** At each step. */
  static double[] distances(double[] a, double[] b, int dimension) {
    double[] squares = new double[a.length / dimension];
    for (int i = 0; i < a.length; i++) {
      squares[i / dimension] += (a[i] - b[i]) * (a[i] - b[i]);
    }
    Arrays.setAll(squares, step -> Math.sqrt(squares[step]));
    return squares;
  }

  private static double mean(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum / values.length;
  }

  private static int least(double[] values) {
    return IntStream.range(0, values.length)
        .reduce((a, b) -> values[b] < values[a] ? b : a)
        .orElseThrow();
  }

  /**
   * The log density at the true x and y of a Gaussian kernel estimate from the futures. The
   * kernel's covariance is theirs times K^(-1/3), which is Scott's rule in two dimensions. NaN if
   * they lie on a line.
   */
  private static double logDensity(double[] truth, double[][] futures, int at, Units units) {
    int count = futures.length;
    if (count < 3) {
      return Double.NaN;
    }
    double[] x = new double[count];
    double[] y = new double[count];
    Arrays.setAll(x, k -> units.length(futures[k][at] - truth[at]));
    Arrays.setAll(y, k -> units.length(futures[k][at + 1] - truth[at + 1]));
    double meanX = mean(x);
    double meanY = mean(y);
    double factor = Math.pow(count, -1.0 / 3) / (count - 1);
    double xx = 0;
    double xy = 0;
    double yy = 0;
    for (int k = 0; k < count; k++) {
      xx += factor * (x[k] - meanX) * (x[k] - meanX);
      xy += factor * (x[k] - meanX) * (y[k] - meanY);
      yy += factor * (y[k] - meanY) * (y[k] - meanY);
    }
    double determinant = xx * yy - xy * xy;
    if (!(determinant > 1e-14 * (xx + yy) * (xx + yy) && xx + yy > 1e-20)) {
      return Double.NaN;
    }
    double sum = 0;
    for (int k = 0; k < count; k++) {
      sum +=
          Math.exp(
              -(yy * x[k] * x[k] - 2 * xy * x[k] * y[k] + xx * y[k] * y[k]) / (2 * determinant));
    }
    return Math.max(LEAST_LOG, Math.log(sum / (2 * Math.PI * count * Math.sqrt(determinant))));
  }

  /**
   * TrajNet++'s test: whether two people touch at the ends or the middle of a stretch between two
   * steps that both have. {@code other} is NaN at the steps that it lacks.
   */
  static boolean collide(double[] path, double[] other, int dimension) {
    int before = -1;
    for (int at = 0; at < path.length; at += dimension) {
      if (Double.isNaN(other[at])) {
        continue;
      }
      for (int half = 0; before >= 0 && half <= 2; half++) {
        double share = half / 2.0;
        double x = (1 - share) * (path[before] - other[before]) + share * (path[at] - other[at]);
        double y =
            (1 - share) * (path[before + 1] - other[before + 1])
                + share * (path[at + 1] - other[at + 1]);
        if (x * x + y * y <= COLLISION * COLLISION) {
          return true;
        }
      }
      before = at;
    }
    return false;
  }
}
