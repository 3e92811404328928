package orl.internal.run;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import orl.internal.live.Pipeline;
import orl.internal.live.VideoReplay;
import orl.internal.method.Kalman;
import orl.internal.method.LiveMethod;
import orl.internal.method.OrlPlus;
import orl.internal.method.live.ExampleSchedule;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.Prediction;
import orl.internal.score.ErrorTally;
import orl.internal.score.SceneDigest;
import orl.internal.support.Workers;
import orl.internal.tracks.Video;
import orl.internal.tracks.Walk;

/**
 * Measures how the error grows with the horizon, in passes of its own through the start of a scene.
 */
final class ErrorByHorizon implements VideoReplay.Listener {
  private static final int HORIZONS = 4;

  /** A scene is followed for about this many training examples, which bounds the time taken. */
  private static final int MOST_EXAMPLES = 5_000;

  private final Video video;
  private final LiveSettings settings;
  private final int[] steps;
  private final List<ErrorTally> errors;
  private final ExampleSchedule[] schedules;
  private final double[] weights;

  private ErrorByHorizon(Video video, LiveSettings settings) {
    this.video = video;
    this.settings = settings;
    steps = settings.learnedHorizons();
    errors = Stream.generate(ErrorTally::new).limit(steps.length).toList();
    schedules =
        video.walks().stream()
            .map(walk -> new ExampleSchedule(settings))
            .toArray(ExampleSchedule[]::new);
    weights = new double[schedules.length];
  }

  static SceneDigest.ByHorizon measure(
      RunPlan plan, Video video, Pipeline pipeline, Workers workers) {
    LiveSettings settings = plan.liveSettings(video, HORIZONS);
    List<LiveMethod> methods = List.of(OrlPlus.WHOLE, new Kalman());
    List<List<ErrorTally>> errors =
        workers.map(
            methods,
            (worker, method) -> {
              ErrorByHorizon pass = new ErrorByHorizon(video, settings);
              VideoReplay.play(
                  video,
                  pipeline.open(method, settings, video),
                  (long) MOST_EXAMPLES * settings.exampleStride(),
                  pass);
              return pass.errors;
            });
    Map<String, double[]> byMethod = new LinkedHashMap<>();
    for (int m = 0; m < methods.size() && errors.get(m).get(0).count() > 0; m++) {
      byMethod.put(
          methods.get(m).name(), errors.get(m).stream().mapToDouble(ErrorTally::mean).toArray());
    }
    return new SceneDigest.ByHorizon(settings.learnedHorizons(), byMethod);
  }

  /** The forecasts that are kept as training examples, which cost nothing more. */
  @Override
  public boolean wants(int index, int sample) {
    Walk walk = video.walks().get(index);
    weights[index] = schedules[index].take(sample);
    return weights[index] > 0
        && sample + settings.horizon() < walk.length()
        && Arrays.stream(steps).allMatch(step -> walk.seen(sample + step));
  }

  @Override
  public void take(int index, int sample, Prediction prediction) {
    double[][] truth = video.walks().get(index).positions(sample, sample + settings.horizon() + 1);
    for (int h = 0; h < steps.length; h++) {
      errors.get(h).add(prediction.distance(steps[h], truth), weights[index]);
    }
  }
}
