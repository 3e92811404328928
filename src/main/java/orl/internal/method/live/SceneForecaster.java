package orl.internal.method.live;

import java.util.Optional;

/**
 * A live method in one scene. What it shares among tracks changes only in {@link #endFrame}, so the
 * order of a frame's rows does not matter.
 */
public interface SceneForecaster {
  /** Starts a walk of {@code dimension} coordinates. */
  TrackForecaster follow(String track, int dimension);

  /** Roughly the most memory that a walk takes. */
  long bytesPerWalk();

  /** Learns from the examples that the frame's walks have submitted. */
  default void endFrame() {}

  /** Its errors at the horizon, if it keeps count of them. */
  default Optional<RecentErrors> recent() {
    return Optional.empty();
  }

  /** Saves or loads all that is not a walk's. */
  default void transfer(State state) {}
}
