package orl.internal.engine;

import orl.internal.support.Limits;

/**
 * How each expert's residual e is learned (Algorithms 1 and 3).
 *
 * <p>With horizon k, the regressor is z(s) = [e(s - p + 1); ...; e(s)], and e is zero before step
 * 0. At step s, copy {@code s mod k} of the learner first, if s &ge; k, learns from the pair z(s -
 * k), e(s), and then predicts e(s + k) = M z(s).
 *
 * @param memory p
 * @param forgetting gamma
 * @param regularizer eps: P starts at eps I
 * @param normBound D, the bound on M's spectral norm; infinite for no projection
 * @param initial M starts at [0 ... 0 initial I]: 0 trusts the expert, 1 holds the residual
 */
public record Learning(
    int memory, double forgetting, double regularizer, double normBound, double initial) {

  /** The least ratio of P's smallest eigenvalue to its trace. See {@link #loading}. */
  public static final double CONDITION_FLOOR = 1e-12;

  public Learning {
    Limits.checkCount("memory (p)", memory, Limits.MEMORY);
    Limits.check(forgetting > 0 && forgetting <= 1, "forgetting (gamma)", "in (0, 1]", forgetting);
    Limits.check(
        regularizer >= 1e-30 && regularizer <= 1e30,
        "regularizer (eps)",
        "between 1e-30 and 1e30",
        regularizer);
    Limits.check(
        normBound == Double.POSITIVE_INFINITY || (normBound >= 1e-6 && normBound <= 1e12),
        "norm bound (D)",
        "inf or between 1e-6 and 1e12",
        normBound);
    Limits.check(
        Math.abs(initial) <= normBound, "the initial gain", "within the norm bound", initial);
  }

  /** Whether M is projected. */
  public boolean bounded() {
    return normBound < Double.POSITIVE_INFINITY;
  }

  /**
   * The safeguard against a singular P that all back ends share: the gain and the projection use P
   * + loading I, and the stored P is left alone. The loading is exactly zero for as long as what is
   * left of the regulariser keeps P's condition number under 1e12.
   *
   * @param trace the trace of P after its update
   * @param ridge eps gamma^q after q updates, a lower bound on P's eigenvalues
   */
  public double loading(double trace, double ridge) {
    return Math.max(0, CONDITION_FLOOR * Math.max(trace, regularizer) - ridge);
  }
}
