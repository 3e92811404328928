package orl.internal.method.live;

/**
 * A live method at work in one scene. What one track's row tells it must not show in another
 * track's forecast until {@link #endFrame}: that is what makes the order of a frame's rows not
 * matter.
 */
public interface SceneForecaster {
  /** Starts a walk of {@code dimension} coordinates. */
  Follower follow(String track, int dimension);

  /** Roughly the most memory that a walk takes. */
  long bytesPerWalk();

  /** All rows of the frame have arrived; what they teach may be shared from now on. */
  default void endFrame() {}

  /** Saves or loads all that is not a follower's. */
  default void transfer(StateCodec state) {}
}
