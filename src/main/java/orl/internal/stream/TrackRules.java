package orl.internal.stream;

import orl.internal.support.Limits;

/**
 * How a scene's rows are put together into walks.
 *
 * @param maxGap the most samples in a row that a walk may miss
 * @param quiet steps of silence after which a track is forgotten
 * @param scaleKnown whether positions come at the usual pixels to the metre
 */
public record TrackRules(int maxGap, int quiet, int maxTracks, boolean scaleKnown) {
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

  /** Five seconds, or what the longest gap needs. */
  public static int usualQuiet(double stepsPerSecond, int maxGap) {
    return (int) Math.max(maxGap + 1L, Math.round(QUIET_SECONDS * stepsPerSecond));
  }
}
