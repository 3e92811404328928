package orl.internal.score;

import orl.internal.engine.Problem;
import orl.internal.experts.PathPrefetcher.Item;

/**
 * The usual score of an offline model: over whole windows, the ADE of the best path and the final
 * error of the best path, each minimised on its own. In pixels.
 */
public final class BestOfN {
  private int windows;
  private int incomplete;
  private double ade;
  private double fde;

  public void add(Item item) {
    int reach = item.paths().reach();
    if (reach < 1 || item.episode().steps() <= reach) {
      incomplete++;
      return;
    }
    Problem problem = item.problem();
    double bestMean = Double.POSITIVE_INFINITY;
    double bestLast = Double.POSITIVE_INFINITY;
    for (int i = 0; i < problem.experts(); i++) {
      double sum = 0;
      for (int t = 1; t <= reach; t++) {
        sum += distance(problem, i, t);
      }
      bestMean = Math.min(bestMean, sum / reach);
      bestLast = Math.min(bestLast, distance(problem, i, reach));
    }
    windows++;
    ade += bestMean;
    fde += bestLast;
  }

  private static double distance(Problem problem, int expert, int t) {
    double sum = 0;
    for (int d = 0; d < problem.dimension(); d++) {
      double error = problem.advice()[d][t * problem.experts() + expert] - problem.truth()[d][t];
      sum += error * error;
    }
    return Math.sqrt(sum);
  }

  public int windows() {
    return windows;
  }

  /** How many episodes ended before their paths did. */
  public int incomplete() {
    return incomplete;
  }

  public double ade() {
    return ade / windows;
  }

  public double fde() {
    return fde / windows;
  }
}
