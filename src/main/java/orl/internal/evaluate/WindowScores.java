package orl.internal.evaluate;

import java.util.Arrays;
import orl.internal.experts.ExpertPaths;
import orl.internal.score.ErrorTally;

/** Mean and final errors over windows, in pixels: of the first path, and of the best by each. */
public final class WindowScores {
  private final ErrorTally firstMean = new ErrorTally();
  private final ErrorTally firstLast = new ErrorTally();
  private final ErrorTally bestMean = new ErrorTally();
  private final ErrorTally bestLast = new ErrorTally();
  private int paths;

  /** Scores steps 1 to the end of {@code truth}, which is {@code [coordinate][step]}. */
  public void add(double[][] truth, ExpertPaths forecast) {
    int last = truth[0].length - 1;
    double[] means = new double[forecast.experts()];
    double[] lasts = new double[means.length];
    for (int step = 1; step <= last; step++) {
      double[][] points = forecast.at(step);
      for (int i = 0; i < means.length; i++) {
        double square = 0;
        for (int d = 0; d < truth.length; d++) {
          square += (points[i][d] - truth[d][step]) * (points[i][d] - truth[d][step]);
        }
        lasts[i] = Math.sqrt(square);
        means[i] += lasts[i];
      }
    }

    paths = Math.max(paths, means.length);
    firstMean.add(means[0] / last, 1);
    firstLast.add(lasts[0], 1);
    bestMean.add(Arrays.stream(means).min().orElseThrow() / last, 1);
    bestLast.add(Arrays.stream(lasts).min().orElseThrow(), 1);
  }

  public long windows() {
    return (long) firstMean.count();
  }

  /** The most paths that a window had. */
  public int paths() {
    return paths;
  }

  public double ade(boolean best) {
    return (best ? bestMean : firstMean).mean();
  }

  public double fde(boolean best) {
    return (best ? bestLast : firstLast).mean();
  }
}
