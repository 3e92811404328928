package orl.internal.run;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import orl.internal.method.Kalman;
import orl.internal.method.LiveMethod;
import orl.internal.method.OrlPlus;
import orl.internal.method.live.LessonSchedule;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.Prediction;
import orl.internal.motion.SceneMap;
import orl.internal.score.SceneDigest;
import orl.internal.stream.LiveScene;
import orl.internal.stream.VideoReplay;
import orl.internal.support.Workers;
import orl.internal.tracks.Video;
import orl.internal.tracks.Walk;

/**
 * Measures how the error grows with the horizon, in passes of its own through the start of a scene.
 */
final class ErrorByHorizon {
  private static final int HORIZONS = 4;

  /** A scene is followed for about this many lessons, which bounds the time that this takes. */
  private static final int MOST_LESSONS = 5_000;

  private ErrorByHorizon() {}

  static SceneDigest.ByHorizon measure(RunPlan plan, Video video, SceneMap map, Workers workers) {
    LiveSettings settings = plan.liveSettings(video, HORIZONS);
    List<LiveMethod> methods = List.of(OrlPlus.WHOLE, new Kalman());
    List<double[]> errors =
        workers.map(
            methods,
            (worker, method) ->
                errors(
                    video,
                    new LiveScene(
                        method, settings, plan.aids(video, map), VideoReplay.rulesOf(video)),
                    settings));
    Map<String, double[]> byMethod = new LinkedHashMap<>();
    for (int m = 0; m < methods.size() && errors.get(m).length > 0; m++) {
      byMethod.put(methods.get(m).name(), errors.get(m));
    }
    return new SceneDigest.ByHorizon(settings.learnedHorizons(), byMethod);
  }

  /**
   * Over the forecasts that are kept as lessons, which cost nothing more; none if no walk is long
   * enough.
   */
  private static double[] errors(Video video, LiveScene scene, LiveSettings settings) {
    int[] steps = settings.learnedHorizons();
    double[] sums = new double[steps.length + 1];
    Prediction prediction = new Prediction(settings);
    Map<Integer, LessonSchedule> schedules = new HashMap<>();
    VideoReplay.play(
        video,
        scene,
        (long) MOST_LESSONS * settings.lessonStride(),
        (index, sample) -> {
          Walk walk = video.walks().get(index);
          double weight =
              schedules.computeIfAbsent(index, i -> new LessonSchedule(settings)).take(sample);
          if (weight > 0
              && sample + settings.horizon() < walk.length()
              && Arrays.stream(steps).allMatch(step -> walk.seen(sample + step))
              && scene.forecast(prediction)) {
            double[][] truth = walk.positions(sample, sample + settings.horizon() + 1);
            for (int h = 0; h < steps.length; h++) {
              sums[h] += weight * prediction.distance(steps[h], truth);
            }
            sums[steps.length] += weight;
          }
        });
    return sums[steps.length] == 0
        ? new double[0]
        : Arrays.stream(sums, 0, steps.length).map(sum -> sum / sums[steps.length]).toArray();
  }
}
