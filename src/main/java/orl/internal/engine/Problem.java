package orl.internal.engine;

import orl.internal.support.Limits;

/**
 * One episode as the engines see it. The arrays are shared, not copied, and nobody writes to them.
 */
public final class Problem {
  private final double[][] truth;
  private final Knots knots;
  private volatile double[][] advice;

  /** The arguments are those that {@link #truth} and {@link #advice} return. */
  public Problem(double[][] truth, double[][] advice, int experts) {
    this(truth, new Knots(experts, 1, advice));
    for (double[] values : advice) {
      Limits.check(
          values.length == steps() * experts,
          "the experts' length",
          "steps x experts",
          values.length);
    }
    this.advice = advice;
  }

  /** The knots may reach beyond the truth's last step. */
  public Problem(double[][] truth, Knots knots) {
    this.truth = truth;
    this.knots = knots;
    Limits.checkCount("the state dimension", truth.length, Limits.DIMENSION);
    Limits.checkCount("the number of experts", experts(), Limits.EXPERTS);
    Limits.checkCount(
        "steps x experts of one episode", (long) steps() * experts(), Limits.EXPERT_STEPS);
    double[][] values = knots.values();
    Limits.check(
        values.length == truth.length, "the experts' dimension", "the truth's", values.length);
    long least = ((long) ((steps() - 1) / knots.stepsPerKnot()) + 1) * experts();
    for (int d = 0; d < truth.length; d++) {
      Limits.check(
          truth[d].length == steps(), "a coordinate's length", "the first one's", truth[d].length);
      Limits.check(
          values[d].length >= least && values[d].length == values[0].length,
          "the experts' length",
          "enough for every step",
          values[d].length);
    }
  }

  /** The problem of learning r itself: one expert that always says zero. */
  public static Problem unadvised(double[][] truth) {
    return new Problem(truth, new double[truth.length][truth[0].length], 1);
  }

  /** r: {@code truth()[d][t]} is coordinate d at step t = 0..T. */
  public double[][] truth() {
    return truth;
  }

  /** The offline paths as they were given. The fast engines interpolate them as they go. */
  public Knots knots() {
    return knots;
  }

  /**
   * The offline paths at every step, made at the first call: {@code advice()[d][t * experts + i]}
   * is expert i's value for step t. With experts innermost, learners that are neighbours in a
   * vector or a warp read neighbouring numbers.
   */
  public double[][] advice() {
    double[][] known = advice;
    if (known == null) {
      known = knots.expand(steps());
      advice = known;
    }
    return known;
  }

  /** N. */
  public int experts() {
    return knots.experts();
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
