package orl.internal.method.live;

import java.util.Optional;
import orl.internal.experts.GivenPaths;

/**
 * A live method on one walk. Positions are in pixels.
 *
 * <p>{@link #extend} and {@link #forecast} only read what the scene shares, so different walks may
 * do them on different threads.
 */
public interface TrackForecaster {
  /**
   * Takes the walk's next sample, and may keep the array.
   *
   * @param seen false for a sample that fills a gap; the one that closed the gap comes right after
   * @param given what the user's model forecast from this sample
   */
  void extend(long frame, double[] position, boolean seen, GivenPaths given);

  /**
   * Forecasts from the latest sample, which was seen. Whether this is called changes nothing that
   * comes later.
   */
  Optional<Prediction> forecast();

  /** The same for a walk that has missed so many steps since. Its steps count from the present. */
  default Optional<Prediction> forecastAfter(int missedSteps) {
    return forecast().map(made -> made.later(missedSteps));
  }

  /** Hands the scene what it should learn when the frame ends. One thread calls this. */
  default void submitExamples() {}

  /** Saves or loads the walk's state. */
  default void transfer(State state) {}
}
