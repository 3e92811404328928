package orl.internal.live;

import orl.internal.experts.GivenPaths;

/**
 * One track's position in one frame.
 *
 * @param position in pixels; nobody may write to it afterwards
 * @param given what the user's model forecast from it, unless that comes from a file
 * @param wanted false to learn from it without making a forecast
 */
@SuppressWarnings("ArrayRecordComponent") // Never written to.
public record Observation(
    String track, long frame, double[] position, GivenPaths given, boolean wanted) {
  public Observation(String track, long frame, double[] position) {
    this(track, frame, position, GivenPaths.NONE, true);
  }
}
