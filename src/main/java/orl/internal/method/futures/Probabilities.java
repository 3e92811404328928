package orl.internal.method.futures;

import java.util.Arrays;
import java.util.List;
import orl.internal.method.live.State;

/**
 * Turns the clusters' masses into probabilities, and learns two things from which cluster came
 * nearest to the truth. A weight for each source follows the gradient of the winner's log
 * probability. An exponent on the shares makes the first future win as often as it claims.
 */
final class Probabilities {
  private static final List<String> NAMES =
      Arrays.stream(Source.values()).map(Source::name).toList();
  private static final double SOURCE_RATE = 0.015;
  private static final double EXPONENT_RATE = 0.01;

  /** No source's weight changes by more than e to this power. */
  private static final double MOST = 4;

  /** Every future keeps this share of an equal chance. */
  private static final double FLOOR = 0.01;

  private final double[] logs = new double[NAMES.size()];
  private final double[] factors = new double[NAMES.size()];
  private double exponent = 0.8;

  Probabilities() {
    Arrays.fill(factors, 1);
  }

  /** By source. Nobody may write to it. */
  double[] factors() {
    return factors;
  }

  private double[] weighted(double[] masses) {
    double[] weighted = new double[masses.length / factors.length];
    for (int at = 0; at < masses.length; at++) {
      weighted[at / factors.length] += masses[at] * factors[at % factors.length];
    }
    return weighted;
  }

  double[] of(double[] masses) {
    double[] shares = weighted(masses);
    double total = 0;
    for (int k = 0; k < shares.length; k++) {
      shares[k] = StrictMath.pow(shares[k], exponent);
      total += shares[k];
    }
    for (int k = 0; k < shares.length; k++) {
      shares[k] = (1 - FLOOR) * shares[k] / total + FLOOR / shares.length;
    }
    return shares;
  }

  /**
   * It judges today's parameters, and not those at the forecast, so a late outcome does not make it
   * overshoot.
   */
  void learn(double[] masses, int winner, double weight) {
    double[] claimed = of(masses);
    int first = 0;
    for (int k = 1; k < claimed.length; k++) {
      first = claimed[k] > claimed[first] ? k : first;
    }
    exponent =
        Math.max(
            0.2,
            Math.min(
                exponent + EXPONENT_RATE * weight * ((winner == first ? 1 : 0) - claimed[first]),
                3));
    double[] weighted = weighted(masses);
    double total = Arrays.stream(weighted).sum();
    for (int s = 0; s < logs.length && weighted[winner] > 0; s++) {
      double all = 0;
      for (int at = s; at < masses.length; at += logs.length) {
        all += masses[at];
      }
      double gradient =
          factors[s] * (masses[winner * logs.length + s] / weighted[winner] - all / total);
      logs[s] = Math.max(-MOST, Math.min(logs[s] + SOURCE_RATE * weight * gradient, MOST));
      factors[s] = StrictMath.exp(logs[s]);
    }
  }

  void transfer(State state) {
    exponent = state.number("exponent", exponent);
    state.numbers("log weights", logs, state.labels("sources", NAMES));
    Arrays.setAll(factors, s -> StrictMath.exp(logs[s]));
  }
}
