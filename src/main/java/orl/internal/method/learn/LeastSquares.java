package orl.internal.method.learn;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import orl.internal.method.live.State;

/**
 * Weighted least squares with forgetting, for several targets on the same regressors. Each target's
 * coefficients minimise its squared errors plus a ridge, within a ball.
 */
public final class LeastSquares {
  /** The sums are solved again once this share of their weight is new. */
  private static final double STALE = 0.02;

  private final List<String> targets;
  private final List<String> features;
  private final int size;
  private final double memory;
  private final double ridge;
  private final double bound;

  /** The lower triangle, by rows. */
  private final double[][] gram;

  private final double[][] moments;
  private final double[][] coefficients;
  private double mass;
  private double unsolved;

  /**
   * Starts with all coefficients at zero.
   *
   * @param memory the weight of examples after which an old one counts 1 / e
   * @param bound the most length of a target's coefficients
   */
  public LeastSquares(
      List<String> targets, List<String> features, double ridge, double memory, double bound) {
    this.targets = targets;
    this.features = features;
    size = features.size();
    this.ridge = ridge;
    this.memory = memory;
    this.bound = bound;
    gram = triangle();
    moments = new double[targets.size()][size];
    coefficients = new double[targets.size()][size];
  }

  private double[][] triangle() {
    return IntStream.rangeClosed(1, size).mapToObj(double[]::new).toArray(double[][]::new);
  }

  /** Adds two equations of one weight: one for x and one for y. */
  public void add(double[] x, double[] y, double[] targetsX, double[] targetsY, double weight) {
    for (int i = 0; i < size; i++) {
      accumulate(gram[i], weight * x[i], x, weight * y[i], y);
    }
    for (int target = 0; target < moments.length; target++) {
      accumulate(moments[target], weight * targetsX[target], x, weight * targetsY[target], y);
    }
  }

  private static void accumulate(double[] sums, double a, double[] x, double b, double[] y) {
    for (int j = 0; j < sums.length; j++) {
      sums[j] += a * x[j] + b * y[j];
    }
  }

  /** Ends a round of equations that came from examples of this total weight. */
  public void update(double examples) {
    unsolved += examples;
    if (unsolved <= STALE * mass) {
      return;
    }
    solve();
    double kept = StrictMath.exp(-unsolved / memory);
    mass = kept * mass + unsolved;
    unsolved = 0;
    for (double[][] sums : List.of(gram, moments)) {
      for (double[] row : sums) {
        for (int j = 0; j < row.length; j++) {
          row[j] *= kept;
        }
      }
    }
  }

  /** The projection onto the ball in the metric of the sums is a larger ridge; this seeks it. */
  private void solve() {
    double[][] factor = triangle();
    boolean[] done = new boolean[moments.length];
    int left = done.length;
    for (double extra = 0; left > 0 && extra < 1e30; extra = 4 * extra + 1) {
      factorise(extra, factor);
      for (int target = 0; target < done.length; target++) {
        double[] found = substitute(factor, moments[target]);
        if (!done[target] && dot(found, found, size) <= bound * bound) {
          coefficients[target] = found;
          done[target] = true;
          left--;
        }
      }
    }
  }

  private void factorise(double extra, double[][] factor) {
    for (int i = 0; i < size; i++) {
      double[] row = factor[i];
      for (int j = 0; j < i; j++) {
        row[j] = (gram[i][j] - dot(row, factor[j], j)) / factor[j][j];
      }
      row[i] = Math.sqrt(gram[i][i] + ridge + extra - dot(row, row, i));
    }
  }

  private double[] substitute(double[][] factor, double[] moment) {
    double[] w = new double[size];
    for (int i = 0; i < size; i++) {
      w[i] = (moment[i] - dot(factor[i], w, i)) / factor[i][i];
    }
    for (int i = size - 1; i >= 0; i--) {
      w[i] /= factor[i][i];
      for (int j = 0; j < i; j++) {
        w[j] -= factor[i][j] * w[i];
      }
    }
    return w;
  }

  /** The target's estimate, from one coordinate of the regressors. */
  public double predict(int target, double[] regressors) {
    return dot(coefficients[target], regressors, size);
  }

  /** Four sums, so that no addition waits for the one before. */
  private static double dot(double[] a, double[] b, int count) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int j = 0;
    for (; j + 4 <= count; j += 4) {
      s0 += a[j] * b[j];
      s1 += a[j + 1] * b[j + 1];
      s2 += a[j + 2] * b[j + 2];
      s3 += a[j + 3] * b[j + 3];
    }
    for (; j < count; j++) {
      s0 += a[j] * b[j];
    }
    return (s0 + s1) + (s2 + s3);
  }

  /** A feature or a target that the state lacks starts from zero. */
  public void transfer(State state) {
    int[] places = state.labels("features", features);
    double[] packed =
        state.array("gram", Arrays.stream(gram).flatMapToDouble(Arrays::stream).toArray());
    for (int i = 0; state.isLoading() && i < size; i++) {
      for (int j = 0; j <= i; j++) {
        int row = Math.max(places[i], places[j]);
        int column = Math.min(places[i], places[j]);
        gram[i][j] = column < 0 ? 0 : packed[row * (row + 1) / 2 + column];
      }
    }
    for (int t = 0; t < targets.size(); t++) {
      state.numbers("moments of " + targets.get(t), moments[t], places);
      state.numbers("coefficients of " + targets.get(t), coefficients[t], places);
    }
    mass = state.number("mass", mass);
    unsolved = state.number("unsolved", unsolved);
    long kept = Arrays.stream(places).filter(place -> place >= 0).count();
    if (kept * (kept + 1) / 2 < packed.length) {
      // The other features must make up for one that was dropped.
      solve();
    }
  }
}
