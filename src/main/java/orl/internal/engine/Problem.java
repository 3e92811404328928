package orl.internal.engine;

import orl.internal.support.Limits;

/**
 * One episode as the engines see it. The arrays are shared, not copied, and nobody writes to them.
 *
 * @param truth r: {@code truth[d][t]} is coordinate d at step t = 0..T
 * @param advice the offline paths: {@code advice[d][t * experts + i]} is expert i's value for step
 *     t. With experts innermost, learners that are neighbours in a vector or a warp read
 *     neighbouring numbers.
 * @param experts N
 */
@SuppressWarnings("ArrayRecordComponent") // Bulk data: a copy would double the memory traffic.
public record Problem(double[][] truth, double[][] advice, int experts) {
  public Problem {
    Limits.checkCount("the state dimension", truth.length, Limits.DIMENSION);
    Limits.checkCount("the number of experts", experts, Limits.EXPERTS);
    long size = (long) truth[0].length * experts;
    Limits.checkCount("steps x experts of one episode", size, Limits.EXPERT_STEPS);
    Limits.check(
        advice.length == truth.length, "the experts' dimension", "the truth's", advice.length);
    for (int d = 0; d < truth.length; d++) {
      Limits.check(
          truth[d].length == truth[0].length,
          "a coordinate's length",
          "the first one's",
          truth[d].length);
      Limits.check(
          advice[d].length == size, "the experts' length", "steps x experts", advice[d].length);
    }
  }

  /** The problem of learning r itself: one expert that always says zero. */
  public static Problem unadvised(double[][] truth) {
    return new Problem(truth, new double[truth.length][truth[0].length], 1);
  }

  /** n. */
  public int dimension() {
    return truth.length;
  }

  /** T + 1. */
  public int steps() {
    return truth[0].length;
  }
}
