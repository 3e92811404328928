package orl;

import java.util.Arrays;
import java.util.List;

/** A forecast, as handed to the user. */
final class PointForecast implements Forecast {
  private final long frame;
  private final double[] position;
  private final double radius;
  private final List<Forecast> path;
  private final int steps;

  /** It joins the end of {@code path}, which holds the forecasts of the steps before it. */
  private PointForecast(long frame, double[] position, double radius, List<Forecast> path) {
    this.frame = frame;
    this.position = position;
    this.radius = radius;
    this.path = path;
    steps = path.size() + 1;
  }

  /** From pixels, {@code scale} of which make a unit. */
  static Forecast of(
      long frame, double[] pixels, double radius, double scale, List<Forecast> path) {
    path.add(
        new PointForecast(
            frame,
            Arrays.stream(pixels).map(value -> value / scale).toArray(),
            radius / scale,
            path));
    return path.get(path.size() - 1);
  }

  @Override
  public long frame() {
    return frame;
  }

  @Override
  public double x() {
    return position[0];
  }

  @Override
  public double y() {
    return position[1];
  }

  @Override
  public double[] position() {
    return position.clone();
  }

  @Override
  public double radius() {
    return radius;
  }

  @Override
  public List<Forecast> path() {
    return List.copyOf(path.subList(0, steps));
  }

  @Override
  public String toString() {
    return "frame " + frame + ": " + Arrays.toString(position) + " within " + radius;
  }
}
