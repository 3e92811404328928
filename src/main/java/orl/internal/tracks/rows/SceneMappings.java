package orl.internal.tracks.rows;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import orl.internal.support.BadInputException;
import orl.internal.support.Limits;
import orl.internal.tracks.ReadOptions;
import orl.internal.tracks.Row;
import orl.internal.tracks.ground.Degrees;
import orl.internal.tracks.ground.GroundMapping;
import orl.internal.tracks.ground.Homography;

/** Each scene's mapping to the ground. With degrees, a scene's first position sets its origin. */
public final class SceneMappings {
  private static final int MOST_SCENES = 1_000_000;

  private final boolean degrees;
  private final GroundMapping shared;
  private final Map<String, GroundMapping> origins = new HashMap<>();

  public SceneMappings(boolean degrees, ReadOptions options) {
    Limits.check(
        !degrees || options.homography().isEmpty(),
        "the positions for --homography",
        "pixels",
        "degrees");
    this.degrees = degrees;
    shared = options.homography().isPresent() ? options.homography().get() : GroundMapping.NONE;
  }

  public GroundMapping of(String scene) {
    return origins.getOrDefault(scene, shared);
  }

  /** Continues with the origin of an earlier run. */
  public void restore(String scene, Degrees origin) {
    if (degrees) {
      origins.put(scene, origin);
    }
  }

  /**
   * Overwrites a position with its place on the ground.
   *
   * @throws BadInputException if it has none
   */
  public void toGround(String scene, double[] position) {
    if (degrees && !origins.containsKey(scene)) {
      Limits.checkCount("the number of scenes in degrees", origins.size() + 1L, MOST_SCENES);
      origins.put(scene, Degrees.near(position));
    }
    of(scene).toGround(position);
  }

  /** The same for a row of {@code file}; false if the row had to be skipped. */
  public boolean toGround(Row row, Path file, SkippedRows skipped) {
    try {
      if (degrees || shared instanceof Homography) {
        toGround(row.scene, row.position);
      }
      return true;
    } catch (BadInputException fault) {
      skipped.bad(
          degrees ? SkippedRows.BROKEN : "above the horizon",
          BadInputException.at(file, row.line, fault.getMessage()));
      return false;
    }
  }
}
