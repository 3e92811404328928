package orl.internal.live;

import java.util.Optional;
import orl.internal.experts.GivenPaths;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.Prediction;
import orl.internal.method.live.SceneScale;
import orl.internal.method.live.SpeedMeter;
import orl.internal.method.live.State;
import orl.internal.method.live.TrackForecaster;
import orl.internal.tracks.time.Resampler;

/**
 * A walk under way. It fills each gap once that has closed, and hands every sample to the method.
 */
final class LiveWalk {
  final String track;
  final int dimension;
  final TrackForecaster forecaster;

  /** When it was last heard from, in the clock's elapsed frames. */
  long heard;

  /** The frame of its latest sample. */
  long frame;

  /** Whether it has a row that it has yet to forecast from. */
  boolean pending;

  /** Null unless its rows have times in place of frames. */
  private Resampler resampler;

  /** The forecast from its latest sample, which answers any further timed row of that sample. */
  private Optional<Prediction> latest = Optional.empty();

  private double[] position;
  private long age = -1;

  private final SpeedMeter speed = new SpeedMeter();

  LiveWalk(String track, int dimension, TrackForecaster forecaster) {
    this.track = track;
    this.dimension = dimension;
    this.forecaster = forecaster;
    position = new double[dimension];
  }

  boolean isTimed() {
    return resampler != null;
  }

  /** Whether the row is the next of this walk, after a gap of at most {@code stride} frames. */
  boolean continuesWith(Observation row, long stride, long step) {
    if (dimension != row.position().length) {
      return false;
    }
    if (isTimed() && row.time().isPresent()) {
      return resampler.continues(row.time().get().seconds());
    }
    long apart = row.frame() - frame;
    return apart > 0 && apart <= stride && apart % step == 0;
  }

  /** Whether the row comes too early to follow the latest, by at most {@code most} frames. */
  boolean isTooEarly(Observation row, long most, long step) {
    if (isTimed() && row.time().isPresent()) {
      return row.time().get().seconds() <= resampler.time()
          && frame - row.frame() <= most + 2 * step;
    }
    return row.frame() < frame + step && frame - row.frame() <= most;
  }

  /**
   * Moves on to the row's sample. Returns by how many steps: 0 if a timed row belongs to the
   * latest.
   */
  long advance(Observation row, boolean first, LiveSettings settings, int maxGap) {
    long steps = first ? 1 : (row.frame() - frame) / settings.frameStep();
    if (row.time().isEmpty()) {
      resampler = null;
      frame = row.frame();
      return steps;
    }
    boolean starts = !isTimed();
    resampler = starts ? newResampler(settings, maxGap) : resampler;
    long before = resampler.index();
    resampler.add(
        row.time().get().seconds(), row.frame(), row.time().get().resolution(), row.position());
    steps = starts ? steps : resampler.index() - before;
    frame = starts ? row.frame() : frame + steps * settings.frameStep();
    return steps;
  }

  private Resampler newResampler(LiveSettings settings, int maxGap) {
    return new Resampler(settings.frameStep(), settings.stepsPerSecond(), maxGap, dimension);
  }

  /** Forecasts from the row that it has advanced to. Walks may do this side by side. */
  Optional<Prediction> answer(
      Observation row, long steps, GivenPaths given, LiveSettings settings) {
    if (steps > 0) {
      extend(isTimed() ? resampler.sample().clone() : row.position(), steps, given, settings);
      latest = Optional.empty();
    }
    if (!row.wanted() || age + (steps == 0 ? 1 : 0) < settings.past()) {
      return Optional.empty();
    }
    if (!isTimed()) {
      return forecaster.forecast();
    }
    latest = latest.or(forecaster::forecast);
    return latest.map(made -> made.moved(position, row.position()));
  }

  /** The steps from its latest row to a frame; negative if that frame is earlier. */
  long stepsUntil(long now, Optional<Observation.Time> time, LiveSettings settings) {
    double steps =
        isTimed() && time.isPresent()
            ? (time.get().seconds() - resampler.time()) * settings.stepsPerSecond()
            : (double) (now - frame) / (double) settings.frameStep();
    return steps < 0 ? -1 : Math.round(steps);
  }

  /**
   * Forecasts from {@code missed} steps after its latest sample. Walks may do this side by side.
   */
  Optional<Prediction> answerAfter(int missed, LiveSettings settings) {
    if (age < settings.past()) {
      return Optional.empty();
    }
    return missed == 0 ? forecaster.forecast() : forecaster.forecastAfter(missed);
  }

  private void extend(double[] next, long steps, GivenPaths given, LiveSettings settings) {
    for (long j = 1; j < steps; j++) {
      double[] filled = new double[next.length];
      for (int d = 0; d < filled.length; d++) {
        filled[d] = position[d] + (next[d] - position[d]) * (double) j / (double) steps;
      }
      forecaster.extend(frame - (steps - j) * settings.frameStep(), filled, false, GivenPaths.NONE);
    }
    forecaster.extend(frame, next, true, given);
    position = next;
    age += steps;
    speed.extend(age, next, settings);
  }

  /** Hands the scene what it should learn from the last row. */
  void submit(SceneScale scale) {
    forecaster.submitExamples();
    speed.submit(scale);
    pending = false;
  }

  void transfer(State state, LiveSettings settings, int maxGap) {
    if (isTimed() || state.has("resampler")) {
      resampler = isTimed() ? resampler : newResampler(settings, maxGap);
      resampler.restore(state.array("resampler", resampler.save()));
    }
    heard = state.frame("heard", heard);
    frame = state.frame("frame", frame);
    age = state.whole("age", age);

    position = state.array("position", position);
    speed.transfer(state);
    state.group("method", forecaster::transfer);
  }
}
