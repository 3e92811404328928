package orl.internal.live;

import java.util.Optional;
import orl.internal.method.live.Prediction;

/**
 * What became of an observation, and the forecast from it if there is one.
 *
 * @param first whether it started a walk
 */
public record Answer(Status status, boolean first, Optional<Prediction> prediction) {
  /** Whether the observation was taken. */
  public enum Status {
    /** It is now the latest position of its walk. */
    TAKEN,
    /** It was taken, and has set the scene's clock back. */
    CLOCK_WENT_BACK,
    /** Its track already has this frame or a later one. */
    LATE,
    /** It would start a walk, and there is no room for one. */
    NO_ROOM,
    /** It would start a scene, and there is no room for one. */
    NO_ROOM_FOR_SCENE
  }

  public boolean isTaken() {
    return status == Status.TAKEN || status == Status.CLOCK_WENT_BACK;
  }

  public static Answer without(Status status) {
    return new Answer(status, false, Optional.empty());
  }
}
