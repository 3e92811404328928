package orl.internal.method.learn;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import orl.internal.method.live.State;

/**
 * A quantile of recent scores, by adaptive conformal prediction. A score is an error over its
 * expectation. The quantile's level rises while there have been more misses than the coverage
 * allows, and falls while there have been fewer.
 */
public final class ConformalQuantile {
  private static final double MEMORY = 1000;

  /** The scores' logarithms are counted in bins of this width, around zero. */
  private static final double BIN = 0.05;

  private static final int BINS = 400;

  /** The prior counts as much as this many independent scores. */
  private static final double PRIOR_SCORES = 30;

  /** With fewer independent scores than about this, the quantile is made more generous. */
  private static final double FEW_SCORES = 40;

  /** The least number of examples over which an excess of misses is made up for. */
  private static final double RECOVERY = 50;

  private final double coverage;
  private final double overlap;
  private final double[] scores = new double[BINS];
  private double excessMisses;
  private double examplesPerFrame;
  private double value;
  private double unadjusted;
  private double added;

  /**
   * Until there are scores, they are taken to follow an exponential distribution with this mean.
   *
   * @param overlap how many of a walk's examples are open at once
   */
  public ConformalQuantile(double coverage, double overlap, double mean) {
    this.coverage = coverage;
    this.overlap = overlap;
    IntToDoubleFunction above =
        bin -> StrictMath.exp(-StrictMath.exp((bin - BINS / 2.0) * BIN) / mean);
    Arrays.setAll(
        scores,
        bin -> PRIOR_SCORES * overlap * (above.applyAsDouble(bin) - above.applyAsDouble(bin + 1)));
    calibrate();
  }

  public double value() {
    return value;
  }

  /** The quantile at the coverage itself. */
  public double unadjusted() {
    return unadjusted;
  }

  /** {@code covered} tells whether the radius that was given held the truth. */
  public void add(double score, boolean covered, double weight) {
    int bin = (int) Math.floor(StrictMath.log(score + 1e-30) / BIN + BINS / 2.0);
    scores[Math.max(0, Math.min(bin, BINS - 1))] += weight;
    excessMisses += weight * (covered ? coverage - 1 : coverage);
    added += weight;
  }

  /** Ends a frame's scores. */
  public void update() {
    if (added > 0) {
      double kept = StrictMath.exp(-added / MEMORY);
      for (int bin = 0; bin < BINS; bin++) {
        scores[bin] *= kept;
      }
      examplesPerFrame += (added - examplesPerFrame) / 8;
      added = 0;
      calibrate();
    }
  }

  private void calibrate() {
    // The level moves slowly, since what a change does shows only a horizon later.
    double room = Math.min(coverage, 1 - coverage);
    double period = RECOVERY + 2 * overlap * (1 + examplesPerFrame);
    excessMisses = Math.max(-4 * room * period, Math.min(excessMisses, 4 * room * period));
    double odds =
        coverage
            / (1 - coverage)
            * StrictMath.exp(Math.max(-1.5, Math.min(excessMisses / (room * period), 2)));
    double mass = 0;
    for (double count : scores) {
      mass += count;
    }
    double plenty = mass / overlap / FEW_SCORES;
    odds *= 1 + 1 / (1 + plenty * plenty);
    value = exceededBy(mass / (1 + odds));
    unadjusted = exceededBy(mass * (1 - coverage));
  }

  /** The score above which lies this mass. */
  private double exceededBy(double mass) {
    double left = mass;
    int bin = BINS - 1;
    while (bin > 0 && left > scores[bin]) {
      left -= scores[bin--];
    }
    return StrictMath.exp(
        (bin + 1 - Math.min(1, left / Math.max(scores[bin], 1e-300)) - BINS / 2.0) * BIN);
  }

  /** The scores hold at any coverage. The excess of misses holds only at its own. */
  public void transfer(State state) {
    state.numbers("scores", scores);
    if (state.number("coverage", coverage) == coverage) {
      excessMisses = state.number("excess misses", excessMisses);
    }
    examplesPerFrame = state.number("examples a frame", examplesPerFrame);
    calibrate();
  }
}
