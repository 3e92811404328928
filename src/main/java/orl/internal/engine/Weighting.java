package orl.internal.engine;

import orl.internal.support.Limits;

/**
 * How the corrected experts are blended (Algorithm 2). The forecast of step t weighs an expert in
 * proportion to exp(-rate L), where L is its squared error summed up to step t - k.
 *
 * @param rate lambda
 * @param hindsight use the losses up to step t - 1, which looks k - 1 steps into the future
 */
public record Weighting(double rate, boolean hindsight) {
  public Weighting {
    Limits.check(rate >= 0 && rate <= 1e30, "learning rate (lambda)", "between 0 and 1e30", rate);
  }

  /** The paper's weights. */
  public static Weighting exponential(double rate, boolean hindsight) {
    return new Weighting(rate, hindsight);
  }

  /** The forecast of step t knows the losses up to step t - delay. */
  public int delay(int horizon) {
    return hindsight ? 1 : horizon;
  }
}
