package orl.internal.method.site;

import java.util.Arrays;
import java.util.stream.IntStream;
import orl.internal.method.learn.ConformalQuantile;
import orl.internal.method.learn.Plane;
import orl.internal.method.live.Example;
import orl.internal.method.live.Examples;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.Prediction;
import orl.internal.method.live.State;

/**
 * Widens the radii until a whole path stays inside them as often as the coverage asks. A path's
 * score is the largest ratio, over its steps, of the error to the radius of that step on its own.
 */
final class PathCoverage {
  /**
   * A path whose steps are being watched: as {@link Prediction#points}, then its factor and its
   * score.
   */
  private final Examples<double[]> examples = new Examples<>();

  private final int[] steps;
  private final int horizon;
  private final ConformalQuantile quantile;

  PathCoverage(LiveSettings settings) {
    steps =
        IntStream.concat(IntStream.of(1), Arrays.stream(settings.learnedHorizons()))
            .distinct()
            .toArray();
    horizon = settings.horizon();
    // The prior puts the factor at about 1.5.
    quantile =
        new ConformalQuantile(
            settings.coverage(),
            settings.overlap(horizon),
            -1.2 / StrictMath.log1p(-settings.coverage()));
  }

  /** The same forecast with wider radii. With a weight, it is watched in {@code open}. */
  Prediction widen(
      Prediction made, String track, long age, double weight, Examples<double[]> open) {
    int width = made.dimension() + 1;
    double[] points = new double[steps.length * width];
    // A tracker's jitter does not shrink with the step, so no radius is below the first learned
    // one.
    Arrays.setAll(
        points,
        at ->
            made.coordinate(
                Math.max(steps[at / width], at % width == width - 1 ? made.steps()[0] : 0),
                at % width));
    if (weight > 0) {
      double[] watched = Arrays.copyOf(points, points.length + 2);
      watched[points.length] = quantile.value();
      open.add(new Example<>(track, age + horizon, weight, watched));
    }
    for (int at = made.dimension(); at < points.length; at += made.dimension() + 1) {
      points[at] *= quantile.value();
    }
    return new Prediction(made.origin(), steps, points, made.futures());
  }

  /** Scores a walk's open paths on its sample {@code age}. */
  void watch(Examples<double[]> open, long age, double[] position, boolean seen) {
    for (Example<double[]> example : open.open()) {
      double[] watched = example.forecast();
      int step = (int) (age + horizon - example.due());
      if (seen) {
        Prediction made = new Prediction(position, steps, watched);
        double error =
            Plane.length(
                made.coordinate(step, 0) - position[0], made.coordinate(step, 1) - position[1]);
        watched[watched.length - 1] =
            Math.max(watched[watched.length - 1], error / made.radius(step));
      }
    }
    open.settle(age, position, seen);
  }

  void take(Examples<double[]> walk) {
    walk.submitTo(examples);
  }

  void endFrame() {
    for (Example<double[]> example : examples.drain()) {
      double[] watched = example.forecast();
      double score = watched[watched.length - 1];
      quantile.add(score, score <= watched[watched.length - 2], example.weight());
    }
    quantile.update();
  }

  void transfer(State scene) {
    scene.group(
        "path coverage " + horizon,
        state -> {
          quantile.transfer(state);
          transfer(examples, state);
        });
  }

  void transfer(Examples<double[]> queue, State state) {
    queue.transfer(
        state,
        "watched path " + horizon,
        new double[0],
        (path, group) -> group.array("numbers", path));
  }
}
