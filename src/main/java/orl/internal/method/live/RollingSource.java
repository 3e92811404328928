package orl.internal.method.live;

/** Another model's forecasts, made anew at each step. */
@FunctionalInterface
public interface RollingSource {
  /**
   * Writes where the track was expected, at frame {@code madeAt}, to be {@code steps} later, in
   * pixels.
   *
   * @return false if there is no such forecast
   */
  boolean forecast(String track, long madeAt, int steps, double[] out);
}
