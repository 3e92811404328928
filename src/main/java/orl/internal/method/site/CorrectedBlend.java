package orl.internal.method.site;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import orl.internal.method.live.Lesson;
import orl.internal.method.live.Lessons;
import orl.internal.method.live.StateCodec;

/**
 * The paper's three parts, shared by a scene at one horizon: some experts, least squares on each
 * one's residual, and exponential weights over the experts as they are and as corrected.
 *
 * <p>Each equation is weighted by one over its error, which makes the squares act as distances:
 * that is the score, and a wild track then counts no more than a tame one.
 */
final class CorrectedBlend {
  /** In metres a second. Smaller errors get no more weight than this one. */
  private static final double LEAST_ERROR = 0.1;

  /** Regressors longer than this are not a walker's, and lose weight with their square. */
  private static final double USUAL_HINTS = 12;

  /** In metres a second. */
  private static final double MOST_CORRECTION = 3;

  /** The most length of an expert's coefficients. */
  private static final double BOUND = 4;

  // After how many lessons an old one counts 1 / e, for the coefficients and for the weights.
  private static final double MEMORY = 5000;
  private static final double WEIGHT_MEMORY = 2000;

  /** The weights' learning rate, for losses in usual errors. */
  private static final double RATE = 0.5;

  /** A quick learner and a cautious one: the factors of their ridges. */
  private static final double[] RIDGES = {1, 20};

  /** Fill these and {@link #expertsX}, {@link #expertsY} before a forecast. */
  final Hints hints;

  final double[] expertsX;
  final double[] expertsY;

  /** The last forecast. */
  double x;

  double y;

  final Lessons settled = new Lessons();

  private final Set<Part> parts;
  private final double overlap;
  private final LeastSquares[] learners;

  // The candidates: each expert as it is, and then as each learner corrects it.
  private final double[] candidatesX;
  private final double[] candidatesY;
  private final double[] prior;
  private final double[] losses;
  private final double[] weights;

  private double usualError;
  private double mass;

  /**
   * @param trust each expert's prior weight
   * @param raw the prior weight of an expert as it is, against that of a correction of it
   * @param ridge how firmly coefficients are held to zero
   * @param overlap how many of a walk's lessons are open at once, and so tell much the same
   */
  CorrectedBlend(
      double[] trust, double raw, int hintCount, double ridge, double overlap, Set<Part> parts) {
    this.parts = parts;
    this.overlap = overlap;
    hints = new Hints(hintCount);
    expertsX = new double[trust.length];
    expertsY = new double[trust.length];

    learners =
        Arrays.stream(parts.contains(Part.CORRECTION) ? RIDGES : new double[0])
            .mapToObj(
                factor ->
                    new LeastSquares(
                        trust.length,
                        hintCount,
                        factor * ridge * Math.sqrt(overlap),
                        MEMORY,
                        BOUND))
            .toArray(LeastSquares[]::new);
    int candidates = trust.length * (1 + learners.length);
    candidatesX = new double[candidates];
    candidatesY = new double[candidates];
    prior =
        IntStream.range(0, candidates)
            .mapToDouble(i -> trust[i % trust.length] * (i < trust.length ? raw : 1))
            .toArray();
    losses = new double[candidates];
    weights = new double[candidates];
    weigh();
  }

  /** Sets {@link #x} and {@link #y}. */
  void forecast() {
    x = 0;
    y = 0;
    for (int i = 0; i < weights.length; i++) {
      int expert = i % expertsX.length;
      double dx = 0;
      double dy = 0;
      if (i >= expertsX.length) {
        LeastSquares learner = learners[i / expertsX.length - 1];
        dx = learner.predict(expert, hints.x);
        dy = learner.predict(expert, hints.y);
      }
      double share =
          dx * dx + dy * dy > MOST_CORRECTION * MOST_CORRECTION
              ? MOST_CORRECTION / Hints.length(dx, dy)
              : 1;
      candidatesX[i] = expertsX[expert] + share * dx;
      candidatesY[i] = expertsY[expert] + share * dy;
      x += weights[i] * candidatesX[i];
      y += weights[i] * candidatesY[i];
    }
  }

  /** All that is needed to learn from the last forecast. */
  double[] record(Origin origin) {
    return origin.with(hints.x, hints.y, expertsX, expertsY, candidatesX, candidatesY);
  }

  /** Writes by how much an expert missed in a settled lesson. */
  void missOf(int expert, Lesson lesson, double[] out) {
    Origin origin = Origin.of(lesson);
    Origin.unpack(lesson, hints.x, hints.y, expertsX, expertsY);
    out[0] = origin.velocityX(lesson.truth()[0]) - expertsX[expert];
    out[1] = origin.velocityY(lesson.truth()[1]) - expertsY[expert];
  }

  void endFrame() {
    List<Lesson> lessons = settled.drain();
    if (lessons.isEmpty()) {
      return;
    }
    double total = 0;
    for (Lesson lesson : lessons) {
      Origin origin = Origin.of(lesson);
      Origin.unpack(lesson, hints.x, hints.y, expertsX, expertsY, candidatesX, candidatesY);
      double truthX = origin.velocityX(lesson.truth()[0]);
      double truthY = origin.velocityY(lesson.truth()[1]);
      charge(truthX, truthY, lesson.weight());
      learn(truthX, truthY, lesson.weight());
      total += lesson.weight();
    }
    for (LeastSquares learner : learners) {
      learner.update(total);
    }
    if (parts.contains(Part.WEIGHTS)) {
      weigh();
    }
  }

  /** A loss is the error beyond the best candidate's, up to a few usual errors. */
  private void charge(double truthX, double truthY, double weight) {
    double[] errors = new double[losses.length];
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < errors.length; i++) {
      errors[i] = Hints.length(truthX - candidatesX[i], truthY - candidatesY[i]);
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

  private void learn(double truthX, double truthY, double weight) {
    forecast();
    double square = 0;
    for (int j = 0; j < hints.x.length; j++) {
      square += hints.x[j] * hints.x[j] + hints.y[j] * hints.y[j];
    }
    double trust =
        weight
            / Math.max(Hints.length(truthX - x, truthY - y), LEAST_ERROR)
            / Math.max(1, square / (USUAL_HINTS * USUAL_HINTS));
    for (int expert = 0; expert < expertsX.length; expert++) {
      expertsX[expert] = truthX - expertsX[expert];
      expertsY[expert] = truthY - expertsY[expert];
    }
    for (LeastSquares learner : learners) {
      learner.add(hints.x, hints.y, expertsX, expertsY, trust);
    }
  }

  private void weigh() {
    double least = Double.POSITIVE_INFINITY;
    for (double loss : losses) {
      least = Math.min(least, loss);
    }
    double total = 0;
    for (int i = 0; i < weights.length; i++) {
      weights[i] = prior[i] * StrictMath.exp(-RATE / overlap * (losses[i] - least));
      total += weights[i];
    }
    for (int i = 0; i < weights.length; i++) {
      weights[i] /= total;
    }
  }

  void transfer(StateCodec state) {
    settled.transfer(state);
    Arrays.stream(learners).forEach(learner -> learner.transfer(state));
    state.numbers(losses, weights);
    usualError = state.number(usualError);
    mass = state.number(mass);
  }
}
