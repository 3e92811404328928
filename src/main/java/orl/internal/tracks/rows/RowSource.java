package orl.internal.tracks.rows;

import java.util.List;
import java.util.Optional;
import orl.internal.tracks.Row;
import orl.internal.tracks.TrajnetScene;
import orl.internal.tracks.time.Clock;

/** Turns the lines of one family of formats into rows. */
public interface RowSource {
  int dimension();

  /**
   * Overwrites {@code row} with the next one that is wanted; false at the end.
   *
   * @throws orl.internal.support.BadInputException for a bad row, after which it can go on
   */
  boolean next(Row row);

  /** Whether rows have a time in place of a frame. */
  default boolean isTimed() {
    return false;
  }

  /** The unit that the input has stated so far. */
  default Optional<String> unit() {
    return Optional.empty();
  }

  /** The samples a second that the input has stated so far. */
  default Optional<Double> sampleRate() {
    return Optional.empty();
  }

  /** The rate that a time column beside the frames has given so far. */
  default Optional<Clock> impliedClock() {
    return Optional.empty();
  }

  /** Whether rows have a time, with or without a frame. */
  default boolean hasTimes() {
    return false;
  }

  /** How many units of the times make a second, if the input has shown it. */
  default Optional<Double> timeUnit() {
    return Optional.empty();
  }

  /** Whether positions are longitude and latitude. */
  default boolean isInDegrees() {
    return false;
  }

  /** Whether the scenes are numbered cases, whose numbers start again in each file. */
  default boolean hasCases() {
    return false;
  }

  /** Why the rows so far, taken together, cannot mean what they were taken to. */
  default Optional<String> misreading() {
    return Optional.empty();
  }

  default List<TrajnetScene> queries() {
    return List.of();
  }
}
