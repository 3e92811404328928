package orl.internal.engine;

import java.util.List;
import orl.internal.support.Limits;

/**
 * How the corrected experts are blended (Algorithm 2).
 *
 * <p>Each scored step updates expert i's loss, L(i) = forgetting L(i) + its squared error. The
 * forecast of step t uses the losses up to step t - k, with weights proportional to prior(i)
 * exp(-rate (L(i) - min L) / (1 + adaptivity min L)).
 *
 * @param rate lambda
 * @param forgetting 1 in the paper
 * @param adaptivity 0 in the paper; above that, the rate falls as the best loss grows
 * @param prior one positive number per expert, or none for equal weights
 * @param hindsight use the losses up to step t - 1, which looks k - 1 steps into the future
 */
public record Weighting(
    double rate, double forgetting, double adaptivity, List<Double> prior, boolean hindsight) {

  public Weighting {
    Limits.check(rate >= 0 && rate <= 1e30, "learning rate (lambda)", "between 0 and 1e30", rate);
    Limits.check(
        forgetting > 0 && forgetting <= 1, "the weights' forgetting", "in (0, 1]", forgetting);
    Limits.check(
        adaptivity >= 0 && adaptivity <= 1e30, "adaptivity", "between 0 and 1e30", adaptivity);
    prior = List.copyOf(prior);
    for (double weight : prior) {
      Limits.check(weight >= 1e-30 && weight <= 1e30, "a prior weight", "positive", weight);
    }
  }

  /** The paper's weights. */
  public static Weighting exponential(double rate, boolean hindsight) {
    return new Weighting(rate, 1, 0, List.of(), hindsight);
  }

  /** The forecast of step t knows the losses up to step t - delay. */
  public int delay(int horizon) {
    return hindsight ? 1 : horizon;
  }

  /** The prior weight of each of {@code experts} experts, not normalised. */
  public double[] priorOf(int experts) {
    Limits.check(
        prior.isEmpty() || prior.size() == experts, "the prior's length", "N", prior.size());
    double[] weights = new double[experts];
    for (int i = 0; i < experts; i++) {
      weights[i] = prior.isEmpty() ? 1 : prior.get(i);
    }
    return weights;
  }
}
