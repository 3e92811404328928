package orl.internal.method.futures;

import java.util.Arrays;
import java.util.List;
import orl.internal.method.learn.Plane;
import orl.internal.method.live.State;

/**
 * Turns the clusters' masses into probabilities, and learns from which cluster came nearest to the
 * truth. A weight for each source follows the gradient of the winner's log probability. Similar
 * walks get more weight where they disagree with the other sources, as they do at a fork. An
 * exponent on the shares makes the first future win as often as it claims.
 */
final class Probabilities {
  private static final List<String> NAMES =
      Arrays.stream(Source.values()).map(Source::name).toList();
  private static final int SIMILAR = NAMES.indexOf(Source.SIMILAR_WALKS.name());
  private static final double RATE = 0.015;
  private static final double EXPONENT_RATE = 0.01;

  /** Learning is quicker during about this many first examples. */
  private static final double EARLY = 300;

  /** No source's weight changes by more than e to this power. */
  private static final double MOST = 4;

  /** In metres a second. */
  static final double FAR = 0.8;

  /** Every future keeps this share of an equal chance. */
  private static final double FLOOR = 0.01;

  private final double[] logs = new double[NAMES.size()];
  private final double[] factors = new double[NAMES.size()];
  private double exponent = 0.8;
  private double examples;

  /** The log weight that similar walks gain for each unit of {@link #disagreement}. */
  private double localGain = 1;

  Probabilities() {
    Arrays.fill(factors, 1);
  }

  /**
   * The weight of each source in the clustering, where this share of the similar walks ends far
   * off.
   */
  double[] factors(double farShare) {
    double[] own = factors.clone();
    // A branch that many have taken must get a future of its own.
    own[SIMILAR] *= 1 + 30 * Math.min(farShare * farShare, 0.09);
    return own;
  }

  /**
   * The evidence of a fork: how unlikely the similar walks' shares of the clusters are under the
   * other sources' shares, by the logarithm of a G-test's statistic. Only clusters far from the
   * single forecast count, since similar walks always scatter somewhat round it.
   *
   * @param offsets how far each cluster ends from the single forecast, in metres a second
   */
  double disagreement(double[] masses, double[] offsets) {
    double[] others = weighted(masses, 0);
    double local = total(masses, SIMILAR);
    double all = Arrays.stream(others).sum();
    double statistic = 0;
    for (int k = 0; k < others.length; k++) {
      double mass = masses[k * logs.length + SIMILAR];
      // A similar walk has a mass of about a half.
      double expected = local * (others[k] / all + FLOOR / others.length);
      statistic +=
          mass > expected
              ? 4
                  * (mass * StrictMath.log(mass / expected) - mass + expected)
                  * (1 - Plane.kernel(StrictMath.pow(offsets[k] / FAR, 4)))
              : 0;
    }
    return StrictMath.log1p(statistic / Math.sqrt(others.length - 0.5));
  }

  private double total(double[] masses, int source) {
    double total = 0;
    for (int at = source; at < masses.length; at += logs.length) {
      total += masses[at];
    }
    return total;
  }

  /** Each cluster's mass, with that of the similar walks multiplied by {@code local}. */
  private double[] weighted(double[] masses, double local) {
    double[] weighted = new double[masses.length / logs.length];
    for (int k = 0, at = 0; k < weighted.length; k++) {
      for (int s = 0; s < logs.length; s++) {
        weighted[k] += masses[at++] * factors[s] * (s == SIMILAR ? local : 1);
      }
    }
    return weighted;
  }

  double[] of(double[] masses, double disagreement) {
    double[] weighted = weighted(masses, StrictMath.exp(localGain * disagreement));
    double[] shares = new double[weighted.length];
    double total = 0;
    for (int k = 0; k < shares.length; k++) {
      shares[k] = StrictMath.exp(exponent * StrictMath.log(weighted[k]));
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
  void learn(double[] masses, double disagreement, int winner, double weight) {
    double local = StrictMath.exp(localGain * disagreement);
    double[] weighted = weighted(masses, local);
    double[] claimed = of(masses, disagreement);
    int first = 0;
    for (int k = 1; k < claimed.length; k++) {
      first = claimed[k] > claimed[first] ? k : first;
    }
    double early = 1 + 5 * EARLY / (EARLY + examples);
    exponent =
        Math.max(
            0.2,
            Math.min(
                exponent
                    + EXPONENT_RATE * early * weight * ((winner == first ? 1 : 0) - claimed[first]),
                3));
    examples += weight;
    double all = Arrays.stream(weighted).sum();
    for (int s = 0; s < logs.length && weighted[winner] > 0; s++) {
      double step =
          RATE
              * early
              * weight
              * factors[s]
              * (s == SIMILAR ? local : 1)
              * (masses[winner * logs.length + s] / weighted[winner] - total(masses, s) / all);
      logs[s] = Math.max(-MOST, Math.min(logs[s] + step, MOST));
      factors[s] = StrictMath.exp(logs[s]);
      localGain =
          s == SIMILAR ? Math.max(0, Math.min(localGain + step * disagreement, 3)) : localGain;
    }
  }

  void transfer(State state) {
    exponent = state.number("exponent", exponent);
    examples = state.number("examples", examples);
    localGain = state.number("local gain", localGain);
    state.numbers("log weights", logs, state.labels("sources", NAMES));
    Arrays.setAll(factors, s -> StrictMath.exp(logs[s]));
  }
}
