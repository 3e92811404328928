package orl;

import java.util.List;

/** Where a track is expected to be at a later frame, in the data's unit. */
public interface Forecast {
  /** The frame that is predicted. */
  long frame();

  double x();

  double y();

  /** All coordinates, in a new array. */
  double[] position();

  /**
   * The distance within which the track is expected to be, at the coverage asked for. Infinite for
   * a method that gives no bound, as all but {@code orl-plus} are.
   */
  double radius();

  /**
   * The forecasts of every step up to this one, nearest first, if the whole path was asked for; and
   * otherwise this one alone.
   */
  default List<Forecast> path() {
    return List.of(this);
  }

  /**
   * The futures that were asked for with {@link Forecaster.Builder#futures}, most probable first.
   */
  default List<PossiblePath> futures() {
    return List.of();
  }
}
