package orl.internal.live;

import java.util.Optional;
import orl.internal.experts.GivenPaths;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.Prediction;
import orl.internal.method.live.SceneScale;
import orl.internal.method.live.State;
import orl.internal.method.live.TrackForecaster;

/**
 * A walk under way. It fills each gap once that has closed, and hands every sample to the method.
 */
final class LiveWalk {
  final String track;
  final int dimension;
  final TrackForecaster forecaster;

  /** When it was last heard from, in the clock's elapsed frames. */
  long heard;

  /** The frame of its latest row. */
  long frame;

  private double[] position;
  private long age = -1;

  // Where and when its speed was last measured.
  private double[] mark = new double[2];
  private long markAge;
  private double speed;

  LiveWalk(String track, int dimension, TrackForecaster forecaster) {
    this.track = track;
    this.dimension = dimension;
    this.forecaster = forecaster;
    position = new double[dimension];
  }

  /** Takes a row that comes {@code steps} after the last. Walks may do this side by side. */
  Optional<Prediction> extend(
      Observation row, long steps, GivenPaths given, LiveSettings settings) {
    double[] next = row.position();
    for (long j = 1; j < steps; j++) {
      double[] filled = new double[next.length];
      for (int d = 0; d < filled.length; d++) {
        filled[d] = position[d] + (next[d] - position[d]) * (double) j / (double) steps;
      }
      forecaster.extend(
          row.frame() - (steps - j) * settings.frameStep(), filled, false, GivenPaths.NONE);
    }
    forecaster.extend(row.frame(), next, true, given);
    position = next;
    age += steps;
    if (age == 0 || age - markAge >= settings.steps(1)) {
      double x = next[0] - mark[0];
      double y = next[1] - mark[1];
      speed =
          age == 0
              ? 0
              : Math.sqrt(x * x + y * y) * settings.stepsPerSecond() / (double) (age - markAge);
      mark = next;
      markAge = age;
    }
    return row.wanted() && age >= settings.past() ? forecaster.forecast() : Optional.empty();
  }

  /** Hands the scene what it should learn from the last row. */
  void submit(SceneScale scale) {
    forecaster.submitExamples();
    scale.add(speed);
    speed = 0;
  }

  void transfer(State state) {
    heard = state.frame("heard", heard);
    frame = state.frame("frame", frame);
    age = state.whole("age", age);
    markAge = state.whole("mark age", markAge);
    position = state.array("position", position);
    mark = state.array("mark", mark);
    state.group("method", forecaster::transfer);
  }
}
