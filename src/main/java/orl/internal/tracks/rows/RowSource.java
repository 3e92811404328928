package orl.internal.tracks.rows;

import java.util.List;
import java.util.Optional;
import orl.internal.tracks.Row;
import orl.internal.tracks.TrajnetScene;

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

  /** The frames a second that a time column beside the frames suggests. */
  default Optional<Double> impliedFps() {
    return Optional.empty();
  }

  /** Why the rows so far, taken together, cannot mean what they were taken to. */
  default Optional<String> misreading() {
    return Optional.empty();
  }

  default List<TrajnetScene> queries() {
    return List.of();
  }
}
