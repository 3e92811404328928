package orl.internal.live;

import java.util.OptionalInt;
import orl.internal.support.Limits;
import orl.internal.tracks.Conventions;

/**
 * How a scene's rows are put together into walks.
 *
 * @param maxGap the most samples in a row that a walk may miss
 * @param quiet steps of silence after which a track is forgotten
 * @param pixelsPerUnit what the data's positions are multiplied by
 * @param scaleKnown whether that brings them to the usual pixels to the metre
 */
public record TrackRules(
    int maxGap, int quiet, int maxTracks, double pixelsPerUnit, boolean scaleKnown) {
  public static final double MAX_GAP_SECONDS = 1;
  private static final double QUIET_SECONDS = 5;

  public TrackRules {
    Limits.check(
        maxGap >= 0 && maxGap <= Limits.HORIZON,
        "the longest gap",
        "between 0 and " + Limits.HORIZON + " steps",
        maxGap);
    Limits.checkCount("the time until a track is quiet", quiet, Integer.MAX_VALUE);
    Limits.checkCount("the most tracks", maxTracks, Integer.MAX_VALUE);
  }

  /** The rules by which a file is cut into walks. */
  public static TrackRules of(Conventions data) {
    return new TrackRules(
        data.maxGap(),
        usualQuiet(data.stepsPerSecond(), data.maxGap()),
        Integer.MAX_VALUE,
        data.units().scale(),
        data.scaleKnown());
  }

  public TrackRules limitedTo(OptionalInt quietSteps, int tracks) {
    return new TrackRules(maxGap, quietSteps.orElse(quiet), tracks, pixelsPerUnit, scaleKnown);
  }

  /** Five seconds, or what the longest gap needs. */
  public static int usualQuiet(double stepsPerSecond, int maxGap) {
    return (int) Math.max(maxGap + 1L, Math.round(QUIET_SECONDS * stepsPerSecond));
  }
}
