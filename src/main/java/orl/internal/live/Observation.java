package orl.internal.live;

import java.util.Arrays;
import java.util.Optional;
import orl.internal.experts.GivenPaths;
import orl.internal.tracks.Conventions;
import orl.internal.tracks.Row;

/**
 * One track's position in one frame.
 *
 * @param position in pixels; nobody may write to it afterwards
 * @param given what the user's model forecast from it, unless that comes from a file
 * @param wanted false to learn from it without making a forecast
 * @param time if the input has times in place of frames; {@code frame} is then the nearest
 */
@SuppressWarnings("ArrayRecordComponent") // Never written to.
public record Observation(
    String track,
    long frame,
    double[] position,
    GivenPaths given,
    boolean wanted,
    Optional<Time> time) {

  /** A row's true time, and the seconds that its last digit stands for. */
  public record Time(double seconds, double resolution) {
    public static Time of(double seconds, String text, Conventions conventions) {
      return new Time(seconds, conventions.times().orElseThrow().resolution(text));
    }
  }

  public Observation(
      String track, long frame, double[] position, GivenPaths given, boolean wanted) {
    this(track, frame, position, given, wanted, Optional.empty());
  }

  public Observation(String track, long frame, double[] position) {
    this(track, frame, position, GivenPaths.NONE, true);
  }

  /** From a row that a reader has put on the ground. */
  public static Observation of(Row row, Conventions conventions) {
    double[] pixels = new double[row.position.length];
    Arrays.setAll(pixels, d -> row.position[d] * conventions.units().scale());
    return new Observation(
        row.track,
        row.frame,
        pixels,
        GivenPaths.NONE,
        true,
        conventions.isTimed()
            ? Optional.of(Time.of(row.time, row.timeText, conventions))
            : Optional.empty());
  }
}
