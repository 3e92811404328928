package orl.internal.method.site;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import orl.internal.method.live.Lesson;
import orl.internal.method.live.Lessons;
import orl.internal.method.live.StateCodec;

/**
 * The radius at one horizon of one scene: a forecast's expected error, which is learned, times a
 * quantile of the recent errors over their expectations.
 *
 * <p>The quantile's level is adaptive conformal prediction's: it rises while the scene has had more
 * misses than it should, and falls while it has had fewer.
 */
final class Radius {
  /** The prior expected error, in metres a second, for each sign of difficulty; see {@link #of}. */
  private static final double[] PRIOR = {0.07, 0.08, 0.4, 0.1, 0, 0, 0};

  private static final double RIDGE = 100;
  private static final double LEAST_EXPECTED = 0.01;
  private static final double MEMORY = 1000;

  /** The scores' logarithms are counted in bins of this width, around zero. */
  private static final double BIN = 0.05;

  private static final int BINS = 400;

  /** The prior counts as much as this many independent scores. */
  private static final double PRIOR_SCORES = 30;

  /** With fewer independent scores than about this, the radius is made more generous. */
  private static final double FEW_SCORES = 40;

  /** The least number of lessons over which a debt of misses is repaid. */
  private static final double REPAYMENT = 50;

  final Lessons settled = new Lessons();

  private final double coverage;
  private final double overlap;
  private final double widening;
  private final LeastSquares learner;
  private final double[] signs = new double[PRIOR.length];
  private final double[] zeros = new double[PRIOR.length];

  /** The last forecast's x and y, expected error and radius. */
  private final double[] last = new double[4];

  private final double[] scores = new double[BINS];
  private double excessMisses;
  private double openLessons;
  private double factor;

  /** {@code overlap} is how many of a walk's lessons are open at once. */
  Radius(double coverage, double seconds, double overlap, boolean scaleKnown) {
    // The error grows faster than the horizon; and unknown pixels are often a view in perspective.
    widening = StrictMath.pow(seconds / 2, 0.4) * (scaleKnown ? 1 : 1.8);
    this.coverage = coverage;
    this.overlap = overlap;
    learner = new LeastSquares(1, PRIOR.length, RIDGE * Math.sqrt(overlap), 10 * MEMORY, 4);
    // Until there are scores, they are taken to follow an exponential distribution.
    IntToDoubleFunction above = bin -> StrictMath.exp(-StrictMath.exp((bin - BINS / 2.0) * BIN));
    Arrays.setAll(
        scores,
        bin -> PRIOR_SCORES * overlap * (above.applyAsDouble(bin) - above.applyAsDouble(bin + 1)));
    calibrate();
  }

  /**
   * The radius of the forecast (x, y), in metres a second.
   *
   * @param spread how much the walker's forerunners differed
   * @param doubt the motion head's expected error
   * @param advised whether another model had a say
   */
  double of(double x, double y, Motion motion, double spread, double doubt, boolean advised) {
    signs[0] = 1;
    signs[1] = Hints.length(motion.velocityX, motion.velocityY);
    signs[2] = motion.unrest;
    signs[3] = motion.youth;
    signs[4] = spread;
    signs[5] = doubt;
    signs[6] = advised ? 1 : 0;
    double prior = prior();
    last[0] = x;
    last[1] = y;
    last[2] = Math.max(Math.max(LEAST_EXPECTED, 0.25 * prior), prior + learner.predict(0, signs));
    last[3] = factor * last[2];
    return last[3];
  }

  private double prior() {
    double sum = 0;
    for (int i = 0; i < signs.length; i++) {
      sum += PRIOR[i] * signs[i];
    }
    return widening * sum;
  }

  /** All that is needed to learn from the last radius. */
  double[] record(Origin origin) {
    return origin.with(signs, last);
  }

  void endFrame() {
    double total = 0;
    for (Lesson lesson : settled.drain()) {
      if (lesson.seen()) {
        learn(lesson);
        total += lesson.weight();
      }
    }
    if (total > 0) {
      double kept = StrictMath.exp(-total / MEMORY);
      for (int bin = 0; bin < BINS; bin++) {
        scores[bin] *= kept;
      }
      learner.update(total);
      openLessons += (total - openLessons) / 8;
      calibrate();
    }
  }

  private void learn(Lesson lesson) {
    Origin origin = Origin.of(lesson);
    Origin.unpack(lesson, signs, last);
    double error =
        Hints.length(
            origin.velocityX(lesson.truth()[0]) - last[0],
            origin.velocityY(lesson.truth()[1]) - last[1]);
    double expected = last[2];
    int bin = (int) Math.floor(StrictMath.log(error / expected + 1e-30) / BIN + BINS / 2.0);
    scores[Math.max(0, Math.min(bin, BINS - 1))] += lesson.weight();
    excessMisses += lesson.weight() * (error <= last[3] ? coverage - 1 : coverage);
    learner.add(
        signs,
        zeros,
        new double[] {Math.min(error, 5 * expected) - prior()},
        zeros,
        lesson.weight() / (expected + 0.05));
  }

  private void calibrate() {
    // The debt is repaid slowly, since what a change of level does shows only a horizon later.
    double room = Math.min(coverage, 1 - coverage);
    double period = REPAYMENT + 2 * overlap * (1 + openLessons);
    excessMisses = Math.max(-4 * room * period, Math.min(excessMisses, 4 * room * period));
    double odds =
        coverage
            / (1 - coverage)
            * StrictMath.exp(Math.max(-1.5, Math.min(excessMisses / (room * period), 2)));
    double mass = Arrays.stream(scores).sum();
    double plenty = mass / overlap / FEW_SCORES;
    odds *= 1 + 1 / (1 + plenty * plenty);
    double left = mass / (1 + odds);
    int bin = BINS - 1;
    while (bin > 0 && left > scores[bin]) {
      left -= scores[bin--];
    }
    factor =
        StrictMath.exp(
            (bin + 1 - Math.min(1, left / Math.max(scores[bin], 1e-300)) - BINS / 2.0) * BIN);
  }

  void transfer(StateCodec state) {
    settled.transfer(state);
    learner.transfer(state);
    state.numbers(scores);
    excessMisses = state.number(excessMisses);
    openLessons = state.number(openLessons);
    factor = state.number(factor);
  }
}
