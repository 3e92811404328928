package orl.internal.method.site;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import orl.internal.method.learn.LeastSquares;
import orl.internal.method.learn.Plane;
import orl.internal.method.live.State;

/**
 * The paper's three parts, shared by a scene at one horizon: some experts, least squares on each
 * one's residual, and exponential weights over the experts, both raw and corrected.
 *
 * <p>Each training example is weighted by 1 / its error. That makes the fit robust to outliers, and
 * makes it minimise distances, which is the score.
 */
final class CorrectedBlend {
  /** In metres a second. Smaller errors get no more weight than this one. */
  private static final double LEAST_ERROR = 0.1;

  /** An example whose features are longer than this is an outlier, and loses weight. */
  private static final double USUAL_FEATURES = 12;

  /** In metres a second. */
  private static final double MOST_CORRECTION = 3;

  /** The most length of an expert's coefficients. */
  private static final double BOUND = 4;

  // After how many examples an old one counts 1 / e, for the coefficients and for the weights.
  private static final double MEMORY = 5000;
  private static final double WEIGHT_MEMORY = 2000;

  /** The weights' learning rate, for losses in usual errors. */
  private static final double RATE = 0.5;

  /** A quick learner and a cautious one, and the factors of their ridges. */
  private static final List<String> LEARNERS = List.of("quick", "cautious");

  private static final double[] RIDGES = {1, 20};

  /** An expert's name, and its prior weight. */
  record Expert(String name, double prior) {}

  /**
   * A forecast (x, y), with all that is needed to learn from it.
   *
   * @param candidates each expert as it is, and then as each learner corrects it
   */
  record Forecast(double x, double y, Vectors features, Vectors candidates) {}

  private final List<String> experts;
  private final List<String> features;
  private final boolean learnsWeights;
  private final double overlap;
  private final LeastSquares[] learners;
  private final double[] prior;
  private final double[] losses;
  private final double[] weights;
  private double usualError;
  private double mass;
  private double unsolved;

  // Where the features and candidates stand in the state that is being saved or loaded.
  private int[] savedFeatures;
  private int[] savedCandidates;

  /**
   * @param raw the prior weight of a raw expert, against that of a correction of it
   * @param ridge how firmly coefficients are held to zero
   * @param overlap how many of a walk's examples are open at once, and so tell much the same
   */
  CorrectedBlend(
      List<Expert> experts,
      double raw,
      List<String> features,
      double ridge,
      double overlap,
      Set<Part> parts) {
    this.experts = experts.stream().map(Expert::name).toList();
    this.features = features;
    this.overlap = overlap;
    learnsWeights = parts.contains(Part.WEIGHTS);
    learners =
        Arrays.stream(parts.contains(Part.CORRECTION) ? RIDGES : new double[0])
            .mapToObj(
                factor ->
                    new LeastSquares(
                        this.experts, features, factor * ridge * Math.sqrt(overlap), MEMORY, BOUND))
            .toArray(LeastSquares[]::new);
    int count = experts.size();
    prior =
        IntStream.range(0, count * (1 + learners.length))
            .mapToDouble(i -> experts.get(i % count).prior() * (i < count ? raw : 1))
            .toArray();
    losses = new double[prior.length];
    weights = new double[prior.length];
    weigh();
  }

  /** Only the first of {@code raw}, one for each expert, are read. */
  Forecast forecast(Vectors raw, Vectors values) {
    Vectors candidates = new Vectors(weights.length);
    int count = experts.size();
    double x = 0;
    double y = 0;
    for (int i = 0, expert = 0, learner = -1; i < weights.length; i++) {
      double dx = learner < 0 ? 0 : learners[learner].predict(expert, values.x);
      double dy = learner < 0 ? 0 : learners[learner].predict(expert, values.y);
      double share =
          dx * dx + dy * dy > MOST_CORRECTION * MOST_CORRECTION
              ? MOST_CORRECTION / Plane.length(dx, dy)
              : 1;
      candidates.add(raw.x[expert] + share * dx, raw.y[expert] + share * dy);
      x += weights[i] * candidates.x[i];
      y += weights[i] * candidates.y[i];
      if (++expert == count) {
        expert = 0;
        learner++;
      }
    }
    return new Forecast(x, y, values, candidates);
  }

  /** Takes a training example. It shows in forecasts after {@link #update}. */
  void learn(Forecast made, double truthX, double truthY, double weight) {
    addLosses(made.candidates(), truthX, truthY, weight);
    Vectors values = made.features();
    Forecast now = forecast(made.candidates(), values);
    double square = 0;
    for (int j = 0; j < values.x.length; j++) {
      square += values.x[j] * values.x[j] + values.y[j] * values.y[j];
    }
    double robust =
        weight
            / Math.max(Plane.length(truthX - now.x(), truthY - now.y()), LEAST_ERROR)
            / Math.max(1, square / (USUAL_FEATURES * USUAL_FEATURES));
    Vectors residuals = new Vectors(experts.size());
    for (int expert = 0; expert < experts.size(); expert++) {
      residuals.add(truthX - made.candidates().x[expert], truthY - made.candidates().y[expert]);
    }
    for (LeastSquares learner : learners) {
      learner.add(values.x, values.y, residuals.x, residuals.y, robust);
    }
    unsolved += weight;
  }

  /** A loss is the error beyond the best candidate's, up to a few usual errors. */
  private void addLosses(Vectors candidates, double truthX, double truthY, double weight) {
    double[] errors = new double[losses.length];
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < errors.length; i++) {
      errors[i] = Plane.length(truthX - candidates.x[i], truthY - candidates.y[i]);
      least = Math.min(least, errors[i]);
    }
    double kept = 1 - weight / WEIGHT_MEMORY;
    mass = kept * mass + weight;
    usualError += weight / mass * (Math.min(least, MOST_CORRECTION) - usualError);
    for (int i = 0; i < errors.length; i++) {
      losses[i] =
          kept * losses[i] + weight * Math.min((errors[i] - least) / (usualError + LEAST_ERROR), 5);
    }
  }

  /** Ends a frame's examples. */
  void update() {
    if (unsolved > 0) {
      for (LeastSquares learner : learners) {
        learner.update(unsolved);
      }
      unsolved = 0;
      weigh();
    }
  }

  private void weigh() {
    double least = Arrays.stream(losses).min().orElseThrow();
    double total = 0;
    for (int i = 0; i < weights.length; i++) {
      weights[i] =
          prior[i] * (learnsWeights ? StrictMath.exp(-RATE / overlap * (losses[i] - least)) : 1);
      total += weights[i];
    }
    for (int i = 0; i < weights.length; i++) {
      weights[i] /= total;
    }
  }

  void transfer(State state) {
    List<String> candidates = new ArrayList<>(experts);
    for (int i = 0; i < learners.length; i++) {
      String learner = LEARNERS.get(i);
      state.group(learner, learners[i]::transfer);
      experts.forEach(expert -> candidates.add(expert + ", " + learner));
    }
    savedFeatures = state.labels("features", features);
    savedCandidates = state.labels("candidates", candidates);
    if (state.isLoading()) {
      // A new expert starts level with the worst one, so that it does no harm while it learns.
      Arrays.fill(losses, Arrays.stream(state.array("losses", losses)).max().orElseThrow());
    }
    state.numbers("losses", losses, savedCandidates);
    usualError = state.number("usual error", usualError);
    mass = state.number("mass", mass);
    weigh();
  }

  /**
   * Saves or loads a forecast, which may be null, after the blend itself. One that lacks an expert
   * of today's loads as null.
   */
  Forecast transfer(Forecast forecast, State parent, String name) {
    if (parent.isLoading()
        ? !parent.has(name)
            || savedCandidates == null
            || Arrays.stream(savedCandidates).anyMatch(place -> place < 0)
        : forecast == null) {
      return null;
    }
    Forecast kept =
        Objects.requireNonNullElseGet(
            forecast,
            () -> new Forecast(0, 0, new Vectors(features.size()), new Vectors(weights.length)));
    parent.group(
        name,
        state -> {
          kept.features().transfer(state, "features", savedFeatures);
          kept.candidates().transfer(state, "candidates", savedCandidates);
        });
    return kept;
  }
}
