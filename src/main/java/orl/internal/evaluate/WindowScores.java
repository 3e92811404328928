package orl.internal.evaluate;

import java.util.Arrays;
import orl.internal.experts.ExpertPaths;

/** Mean and final errors over windows, in pixels: of the first path, and of the best by each. */
public final class WindowScores {
  private long windows;
  private int paths;
  private double firstMean;
  private double firstLast;
  private double bestMean;
  private double bestLast;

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
    windows++;
    paths = Math.max(paths, means.length);
    firstMean += means[0] / last;
    firstLast += lasts[0];
    bestMean += Arrays.stream(means).min().orElseThrow() / last;
    bestLast += Arrays.stream(lasts).min().orElseThrow();
  }

  public long windows() {
    return windows;
  }

  /** The most paths that a window had. */
  public int paths() {
    return paths;
  }

  public double ade(boolean best) {
    return (best ? bestMean : firstMean) / (double) windows;
  }

  public double fde(boolean best) {
    return (best ? bestLast : firstLast) / (double) windows;
  }
}
