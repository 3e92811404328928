package orl.internal.method.live;

import java.util.Arrays;
import java.util.List;

/**
 * One forecast in pixels. It is known at some steps ahead, the last of which is the horizon, and
 * runs straight from the walk's position through those.
 *
 * @param steps ascending
 * @param points for each of those steps, its coordinates and then its radius, which is infinite for
 *     no bound
 * @param futures alternative paths, the most probable first; none unless they were asked for
 */
@SuppressWarnings("ArrayRecordComponent") // Never written to.
public record Prediction(double[] origin, int[] steps, double[] points, List<Future> futures) {

  /** A whole path, and the chance that of all the futures it will lie nearest to the true path. */
  public record Future(double probability, Prediction path) {}

  public Prediction(double[] origin, int[] steps, double[] points) {
    this(origin, steps, points, List.of());
  }

  public Prediction with(List<Future> alternatives) {
    return new Prediction(origin, steps, points, alternatives);
  }

  /** From {@code positions[i]} at {@code steps[i]}, with no radius. */
  public static Prediction unbounded(double[] origin, int[] steps, double[]... positions) {
    int width = origin.length + 1;
    double[] points = new double[steps.length * width];
    for (int i = 0; i < steps.length; i++) {
      System.arraycopy(positions[i], 0, points, i * width, origin.length);
      points[i * width + origin.length] = Double.POSITIVE_INFINITY;
    }
    return new Prediction(origin, steps, points);
  }

  /**
   * The same forecast from so many steps later. Beyond its horizon it keeps the velocity of its
   * second half, and its radius goes on growing a little faster than the time ahead.
   */
  public Prediction later(int missed) {
    if (missed == 0) {
      return this;
    }
    int width = origin.length + 1;
    double[] start = new double[origin.length];
    double[] all = new double[points.length];
    Arrays.setAll(start, d -> extended(missed, d));
    Arrays.setAll(all, at -> extended(steps[at / width] + missed, at % width));
    return new Prediction(
        start,
        steps,
        all,
        futures.stream()
            .map(future -> new Future(future.probability(), future.path().later(missed)))
            .toList());
  }

  private double extended(int step, int d) {
    int horizon = horizon();
    double end = coordinate(Math.min(step, horizon), d);
    if (step <= horizon) {
      return end;
    }
    return d == origin.length
        ? end * StrictMath.pow((double) step / horizon, 1.3)
        : end + (end - coordinate(horizon / 2, d)) * (step - horizon) / (horizon - horizon / 2);
  }

  /** The same forecast, shifted as from one position to another. */
  public Prediction moved(double[] from, double[] to) {
    if (Arrays.equals(from, to)) {
      return this;
    }
    double[] start = origin.clone();
    double[] all = points.clone();
    for (int d = 0; d < start.length; d++) {
      start[d] += to[d] - from[d];
      for (int at = d; at < all.length; at += start.length + 1) {
        all[at] += to[d] - from[d];
      }
    }
    return new Prediction(
        start,
        steps,
        all,
        futures.stream()
            .map(future -> new Future(future.probability(), future.path().moved(from, to)))
            .toList());
  }

  public int dimension() {
    return origin.length;
  }

  public int horizon() {
    return steps[steps.length - 1];
  }

  /**
   * Coordinate {@code d} at a step from 1 to the horizon. After the last coordinate comes the
   * radius.
   */
  public double coordinate(int step, int d) {
    int width = origin.length + 1;
    int next = steps.length - 1;
    while (next > 0 && steps[next - 1] >= step) {
      next--;
    }
    double to = points[next * width + d];
    if (steps[next] == step || Double.isInfinite(to)) {
      return to;
    }
    int before = next == 0 ? 0 : steps[next - 1];
    double from = next > 0 ? points[(next - 1) * width + d] : d < origin.length ? origin[d] : 0;
    return from + (double) (step - before) / (steps[next] - before) * (to - from);
  }

  public double[] position(int step) {
    double[] position = new double[origin.length];
    for (int d = 0; d < position.length; d++) {
      position[d] = coordinate(step, d);
    }
    return position;
  }

  public double radius(int step) {
    return coordinate(step, origin.length);
  }

  /** How far a step is from the truth, which is {@code [coordinate][step]}. */
  public double distance(int step, double[][] truth) {
    double square = 0;
    for (int d = 0; d < origin.length; d++) {
      double error = coordinate(step, d) - truth[d][step];
      square += error * error;
    }
    return Math.sqrt(square);
  }
}
