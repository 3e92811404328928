package orl.internal.tracks.ground;

/** Maps a scene's input coordinates to the ground, where forecasts are made, and back. */
public sealed interface GroundMapping permits GroundMapping.None, Degrees, Homography {
  GroundMapping NONE = new None();

  /**
   * Overwrites the first two coordinates with metres on the ground.
   *
   * @throws orl.internal.support.BadInputException if the position has no place on the ground
   */
  void toGround(double[] position);

  /** The reverse; NaN for a place that is behind the camera. */
  void toInput(double[] position);

  /** The input is used as it is. */
  record None() implements GroundMapping {
    @Override
    public void toGround(double[] position) {}

    @Override
    public void toInput(double[] position) {}
  }
}
