package orl.internal.method.site;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import orl.internal.method.learn.ConformalQuantile;
import orl.internal.method.learn.Plane;
import orl.internal.method.live.Example;
import orl.internal.method.live.Examples;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.Prediction;
import orl.internal.method.live.SceneScale;
import orl.internal.method.live.State;

/**
 * Forecasts from a walk's first position, when it has no velocity yet: the median course of those
 * who first appeared near there. Where nobody has, it stays in place within a walker's reach.
 */
final class Arrivals {
  /** In metres a second: the expected error with nobody to go by, and the least. */
  private static final double UNKNOWN = 1;

  private static final double LEAST = 0.2;

  private final LiveSettings settings;
  private final int[] steps;
  private final PastWalks index;
  private final ConformalQuantile[] quantiles;

  /**
   * Each example is a piece of {@link PastWalks}, and then for each horizon the forecast's x and y,
   * its expected error and its radius, in pixels a second.
   */
  private final Examples<double[]> examples = new Examples<>();

  /**
   * A first forecast, and the example to learn it from.
   *
   * @param expectedError at the horizon, in metres
   */
  @SuppressWarnings("ArrayRecordComponent") // The outcomes are filled in.
  record First(
      Prediction prediction, double expectedError, SimilarWalks similar, double[] example) {}

  Arrivals(LiveSettings settings) {
    this.settings = settings;
    steps = settings.learnedHorizons();
    index = new PastWalks(steps);
    quantiles =
        Stream.generate(() -> new ConformalQuantile(settings.coverage(), 1, 0.8))
            .limit(steps.length)
            .toArray(ConformalQuantile[]::new);
  }

  /** It changes nothing. */
  First forecast(double[] position, Motion unknown) {
    Context[] contexts = Stream.generate(Context::new).limit(steps.length).toArray(Context[]::new);
    SimilarWalks similar = new SimilarWalks(index, unknown);
    similar.describe(contexts);
    double[] example = Arrays.copyOf(index.start(unknown), index.width + 4 * steps.length);
    int width = position.length + 1;
    double[] points = new double[steps.length * width];
    double expected = 0;
    for (int h = 0, at = index.width; h < steps.length; h++, at += 4) {
      Context found = contexts[h];
      double seconds = steps[h] / settings.stepsPerSecond();
      expected = found.support * (found.spread + LEAST) + (1 - found.support) * UNKNOWN;
      example[at] = unknown.pixelsPerMetre() * found.x(Context.Cue.SIMILAR_VELOCITY);
      example[at + 1] = unknown.pixelsPerMetre() * found.y(Context.Cue.SIMILAR_VELOCITY);
      example[at + 2] = unknown.pixelsPerMetre() * expected;
      example[at + 3] = example[at + 2] * quantiles[h].value();
      System.arraycopy(position, 0, points, h * width, position.length);
      points[h * width] += seconds * example[at];
      points[h * width + 1] += seconds * example[at + 1];
      points[h * width + position.length] = seconds * example[at + 3];
    }
    return new First(
        new Prediction(position, steps, points),
        expected * settings.horizon() / settings.stepsPerSecond(),
        similar,
        example);
  }

  void take(Examples<double[]> walk) {
    walk.submitTo(examples);
  }

  void endFrame(SceneScale scale) {
    index.endFrame(scale);
    for (Example<double[]> example : examples.drain()) {
      double[] made = example.forecast();
      index.add(made, 0);
      for (int h = 0, at = index.width; h < steps.length; h++, at += 4) {
        double error =
            Plane.length(
                made[PastWalks.OUTCOMES + 2 * h] - made[at],
                made[PastWalks.OUTCOMES + 2 * h + 1] - made[at + 1]);
        quantiles[h].add(error / made[at + 2], error <= made[at + 3], 1);
      }
    }
    Arrays.stream(quantiles).forEach(ConformalQuantile::update);
  }

  void transfer(State state) {
    state.group("index", index::transfer);
    IntStream.range(0, steps.length)
        .forEach(h -> state.group("radius " + steps[h], quantiles[h]::transfer));
    transfer(examples, state);
  }

  /** Saves or loads a walk's example, after the index. */
  void transfer(Examples<double[]> queue, State state) {
    index.transfer(queue, state);
  }
}
