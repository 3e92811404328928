package orl.internal.method.live;

/** Follows one walk for a {@link SceneForecaster}. Positions are in pixels. */
public interface Follower {
  /**
   * Takes the walk's next sample, and does not keep the array.
   *
   * @param seen false for a sample that fills a gap; the one that closed the gap comes right after
   */
  void extend(long frame, double[] position, boolean seen);

  /**
   * Forecasts from the latest sample, which was seen. Whether this is called changes nothing that
   * comes later.
   *
   * @return false if there is no forecast
   */
  boolean forecast(Prediction out);

  /** Saves or loads the walk's state. */
  void transfer(StateCodec state);
}
