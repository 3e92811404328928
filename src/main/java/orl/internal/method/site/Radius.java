package orl.internal.method.site;

import java.util.List;
import java.util.function.ToDoubleFunction;
import orl.internal.method.learn.ConformalQuantile;
import orl.internal.method.learn.LeastSquares;
import orl.internal.method.learn.Plane;
import orl.internal.method.live.State;

/**
 * The radius at one horizon of one scene: a forecast's expected error, which is learned, times a
 * conformal quantile of the recent errors over their expectations, times the factors of its {@link
 * RadiusGroups}.
 */
final class Radius {
  /**
   * What makes a forecast hard.
   *
   * @param spread how much the outcomes of similar walks differed
   * @param headError the motion head's expected error
   * @param external whether the user's model took part
   */
  record Difficulty(
      Motion motion, double spread, double headError, boolean external, Times times) {}

  /** The seconds since a walk's first position, its last missed one and its last jump. */
  record Times(double age, double sinceGap, double sinceJump) {}

  /** A radius in metres a second, with all that is needed to learn from it. */
  @SuppressWarnings("ArrayRecordComponent") // Never written to.
  record Estimate(double[] features, double expected, int groups, double radius) {}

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
          new Feature("external model", 0, in -> in.external ? 1 : 0),
          // A jump is often a switch to another person, whose velocity takes a second to show.
          new Feature(
              "recent jump", 0.9, in -> Plane.kernel(in.times.sinceJump * in.times.sinceJump)));

  private static final List<String> NAMES = FEATURES.stream().map(Feature::name).toList();
  private static final double[] ZEROS = new double[NAMES.size()];
  private static final double RIDGE = 100;
  private static final double LEAST_EXPECTED = 0.01;
  private static final double MEMORY = 10_000;

  private final double widening;
  private final LeastSquares learner;
  private final ConformalQuantile quantile;
  private final RadiusGroups groups;
  private double unsolved;
  private int[] savedFeatures;

  /** {@code overlap} is how many of a walk's examples are open at once. */
  Radius(double coverage, double seconds, double overlap, boolean scaleKnown) {
    // The error grows faster than the horizon; and unknown pixels are often a view in perspective.
    widening = StrictMath.pow(seconds / 2, 0.4) * (scaleKnown ? 1 : 1.8);

    learner = new LeastSquares(List.of("error"), NAMES, RIDGE * Math.sqrt(overlap), MEMORY, 4);
    groups = new RadiusGroups(coverage, overlap);
    quantile = new ConformalQuantile(coverage, overlap, 1);
  }

  Estimate of(Difficulty difficulty) {
    double[] features = new double[NAMES.size()];
    for (int i = 0; i < features.length; i++) {
      features[i] = FEATURES.get(i).formula().applyAsDouble(difficulty);
    }
    double prior = prior(features);
    double expected =
        Math.max(Math.max(LEAST_EXPECTED, 0.25 * prior), prior + learner.predict(0, features));
    int own = RadiusGroups.of(difficulty);
    return new Estimate(features, expected, own, quantile.value() * groups.factor(own) * expected);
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
    double score = error / expected / groups.factor(made.groups());
    quantile.add(score, error <= made.radius(), weight);
    // The groups judge today's factors, so a late outcome does not make them overshoot.
    groups.learn(made.groups(), score / quantile.unadjusted(), weight);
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
      learner.update(unsolved);
      quantile.update();
      unsolved = 0;
    }
  }

  void transfer(State state) {
    state.group("expected error", learner::transfer);
    savedFeatures = state.labels("features", NAMES);
    quantile.transfer(state);
    groups.transfer(state);
  }

  /** Saves or loads an estimate, after the radius itself. */
  Estimate transfer(Estimate estimate, State state) {
    double[] features = state.isLoading() ? ZEROS.clone() : estimate.features();
    state.numbers("difficulty", features, savedFeatures);
    return new Estimate(
        features,
        state.number("expected", estimate.expected()),
        state.count("groups", estimate.groups()),
        state.number("radius", estimate.radius()));
  }
}
