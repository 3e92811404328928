package orl.internal.method.paper;

import java.util.List;
import java.util.Optional;
import orl.internal.engine.Learning;
import orl.internal.engine.Task;
import orl.internal.engine.Weighting;
import orl.internal.support.Limits;

/**
 * The settings of the paper's method.
 *
 * @param horizon k
 * @param memory p
 * @param forgetting gamma
 * @param learningRate lambda, per square pixel
 * @param regularizer eps
 * @param normBound D
 * @param hold whether M starts at "the residual stays", as far as D allows, and not at zero
 * @param hindsight whether the weights look k - 1 steps into the future
 */
public record OrlSettings(
    int horizon,
    int memory,
    double forgetting,
    double learningRate,
    double regularizer,
    double normBound,
    boolean hold,
    boolean hindsight) {
  public static final double HORIZON_SECONDS = 2;
  public static final double PAST_SECONDS = 4;

  /** The paper's, at 30 samples a second. */
  public static final OrlSettings PAPER = new OrlSettings(60, 2, 0.8, 1e-4, 1, 1, false, false);

  public OrlSettings {
    Limits.checkCount("horizon (k)", horizon, Limits.HORIZON);
    Weighting.exponential(learningRate, hindsight);
    learning(memory, forgetting, regularizer, normBound, hold);
  }

  public OrlSettings withHorizon(int steps) {
    return new OrlSettings(
        steps, memory, forgetting, learningRate, regularizer, normBound, hold, hindsight);
  }

  public Learning learning() {
    return learning(memory, forgetting, regularizer, normBound, hold);
  }

  private static Learning learning(
      int memory, double forgetting, double regularizer, double normBound, boolean hold) {
    return new Learning(
        memory, forgetting, regularizer, normBound, hold ? Math.min(1, normBound) : 0);
  }

  public Weighting weighting() {
    return Weighting.exponential(learningRate, hindsight);
  }

  public Task task(boolean keepForecasts) {
    return new Task(horizon, Optional.of(learning()), List.of(weighting()), keepForecasts);
  }

  /**
   * Theorem 1's gamma and lambda. Each of the k copies sees a k-th of the steps, and gets a k-th of
   * the budget.
   *
   * @param steps T, which must be known beforehand
   * @param pathLength V, the budget for how far the comparator's M may drift
   * @param residualBound D_r, a bound on the residuals' length in pixels
   */
  public OrlSettings tunedByTheory(int steps, double pathLength, double residualBound) {
    Limits.check(
        normBound < Double.POSITIVE_INFINITY, "norm bound (D)", "finite for --tune theory", "inf");
    Limits.check(
        pathLength >= 0 && pathLength <= 1e30, "the path length (V)", "0 or more", pathLength);
    Limits.check(
        residualBound > 0 && residualBound <= 1e15,
        "the residual bound (D_r)",
        "positive",
        residualBound);
    double rounds = Math.max(1, (double) steps / horizon);
    double log = StrictMath.log(rounds);
    double gamma =
        1
            - Math.sqrt(
                    Math.max(pathLength / horizon, log * log / rounds) / (2 * normBound * rounds))
                / 2;
    Limits.check(
        gamma > 0, "the path length (V)", "under 8 D T, which leaves gamma above 0", pathLength);
    double lambda = 1 / (4 * residualBound * residualBound * (1 + memory * normBound * normBound));
    return new OrlSettings(horizon, memory, gamma, lambda, regularizer, normBound, hold, hindsight);
  }
}
