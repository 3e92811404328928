package orl.internal.method.site;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import orl.internal.method.live.State;

/**
 * The radius at one horizon of one scene: a forecast's expected error, which is learned, times a
 * quantile of the recent scores. A score is an error over its expectation.
 *
 * <p>The quantile's level is that of adaptive conformal prediction: it rises while the scene has
 * had more misses than it should, and falls while it has had fewer.
 */
final class Radius {
  /**
   * What makes a forecast hard.
   *
   * @param spread how much the outcomes of similar walks differed
   * @param headError the motion head's expected error
   * @param external whether the user's model took part
   */
  record Difficulty(Motion motion, double spread, double headError, boolean external) {}

  /** A radius in metres a second, with all that is needed to learn from it. */
  @SuppressWarnings("ArrayRecordComponent") // Never written to.
  record Estimate(double[] features, double expected, double radius) {}

  /** A feature of the expected error, and its coefficient before anything is learned. */
  private record Feature(String name, double prior, ToDoubleFunction<Difficulty> formula) {}

  private static final List<Feature> FEATURES =
      List.of(
          new Feature("constant", 0.07, in -> 1),
          new Feature(
              "speed", 0.08, in -> Plane.length(in.motion.velocityX(), in.motion.velocityY())),
          new Feature("unsteadiness", 0.4, in -> in.motion.unsteadiness()),
          new Feature("youth", 0.1, in -> in.motion.youth()),
          new Feature("spread", 0, Difficulty::spread),
          new Feature("head's error", 0, Difficulty::headError),
          new Feature("external model", 0, in -> in.external ? 1 : 0));

  private static final List<String> NAMES = FEATURES.stream().map(Feature::name).toList();
  private static final double[] ZEROS = new double[NAMES.size()];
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

  /** The least number of examples over which an excess of misses is made up for. */
  private static final double RECOVERY = 50;

  private final double coverage;
  private final double overlap;
  private final double widening;
  private final LeastSquares learner;
  private final double[] scores = new double[BINS];
  private double excessMisses;
  private double examplesPerFrame;
  private double factor;
  private double unsolved;
  private int[] savedFeatures;

  /** {@code overlap} is how many of a walk's examples are open at once. */
  Radius(double coverage, double seconds, double overlap, boolean scaleKnown) {
    // The error grows faster than the horizon; and unknown pixels are often a view in perspective.
    widening = StrictMath.pow(seconds / 2, 0.4) * (scaleKnown ? 1 : 1.8);
    this.coverage = coverage;
    this.overlap = overlap;
    learner = new LeastSquares(List.of("error"), NAMES, RIDGE * Math.sqrt(overlap), 10 * MEMORY, 4);
    // Until there are scores, they are taken to follow an exponential distribution.
    IntToDoubleFunction above = bin -> StrictMath.exp(-StrictMath.exp((bin - BINS / 2.0) * BIN));
    Arrays.setAll(
        scores,
        bin -> PRIOR_SCORES * overlap * (above.applyAsDouble(bin) - above.applyAsDouble(bin + 1)));
    calibrate();
  }

  Estimate of(Difficulty difficulty) {
    double[] features = new double[NAMES.size()];
    for (int i = 0; i < features.length; i++) {
      features[i] = FEATURES.get(i).formula().applyAsDouble(difficulty);
    }
    double prior = prior(features);
    double expected =
        Math.max(Math.max(LEAST_EXPECTED, 0.25 * prior), prior + learner.predict(0, features));
    return new Estimate(features, expected, factor * expected);
  }

  private double prior(double[] features) {
    double sum = 0;
    for (int i = 0; i < features.length; i++) {
      sum += FEATURES.get(i).prior() * features[i];
    }
    return widening * sum;
  }

  /** Takes a training example. It shows in estimates after {@link #update}. */
  void learn(Estimate made, double error, double weight) {
    double expected = made.expected();
    int bin = (int) Math.floor(StrictMath.log(error / expected + 1e-30) / BIN + BINS / 2.0);
    scores[Math.max(0, Math.min(bin, BINS - 1))] += weight;
    excessMisses += weight * (error <= made.radius() ? coverage - 1 : coverage);
    learner.add(
        made.features(),
        ZEROS,
        new double[] {Math.min(error, 5 * expected) - prior(made.features())},
        ZEROS,
        weight / (expected + 0.05));
    unsolved += weight;
  }

  /** Ends a frame's examples. */
  void update() {
    if (unsolved > 0) {
      double kept = StrictMath.exp(-unsolved / MEMORY);
      for (int bin = 0; bin < BINS; bin++) {
        scores[bin] *= kept;
      }
      learner.update(unsolved);
      examplesPerFrame += (unsolved - examplesPerFrame) / 8;
      unsolved = 0;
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

  /** The scores hold at any coverage. The excess of misses holds only at its own. */
  void transfer(State state) {
    state.group("expected error", learner::transfer);
    savedFeatures = state.labels("features", NAMES);
    state.numbers("scores", scores);
    if (state.number("coverage", coverage) == coverage) {
      excessMisses = state.number("excess misses", excessMisses);
    }
    examplesPerFrame = state.number("examples a frame", examplesPerFrame);
    calibrate();
  }

  /** Saves or loads an estimate, after the radius itself. */
  Estimate transfer(Estimate estimate, State state) {
    double[] features = state.isLoading() ? ZEROS.clone() : estimate.features();
    state.numbers("difficulty", features, savedFeatures);
    return new Estimate(
        features,
        state.number("expected", estimate.expected()),
        state.number("radius", estimate.radius()));
  }
}
