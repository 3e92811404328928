package orl.internal.experts;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The K paths that the user's model made from one position, in pixels. They are known at evenly
 * spaced knots, and run straight between those. NaN marks a point that an expert did not give.
 *
 * @param firstStep how many steps ahead the first knot is
 * @param knots {@code knots[d][j * experts + i]} is coordinate d of expert i at knot j
 */
@SuppressWarnings("ArrayRecordComponent") // Bulk data, never written to.
public record GivenPaths(int experts, double firstStep, double stepsPerKnot, double[][] knots) {
  public static final GivenPaths NONE = new GivenPaths(0, 1, 1, new double[2][0]);

  /** From {@code paths[expert][step - 1][coordinate]} times {@code scale}; a point may be null. */
  public static GivenPaths of(double[][][] paths, double scale) {
    int steps = Arrays.stream(paths).mapToInt(path -> path.length).max().orElse(0);
    double[][] knots = new double[2][steps * paths.length];
    for (int at = 0; at < knots[0].length; at++) {
      double[][] path = paths[at % paths.length];
      double[] point = at / paths.length < path.length ? path[at / paths.length] : null;
      for (int d = 0; d < 2; d++) {
        knots[d][at] = point == null ? Double.NaN : point[d] * scale;
      }
    }
    return new GivenPaths(paths.length, 1, 1, knots);
  }

  /** Coordinate {@code d} of an expert so many steps ahead; NaN if it gave none. */
  public double at(int step, int expert, int d) {
    double place = (step - firstStep) / stepsPerKnot;
    int knot = (int) Math.floor(place + 1e-9);
    int at = knot * experts + expert;
    boolean exact = place - knot < 1e-9;
    if (knot < 0 || d >= knots.length || at + (exact ? 0 : experts) >= knots[d].length) {
      return Double.NaN;
    }
    return exact
        ? knots[d][at]
        : knots[d][at] + (place - knot) * (knots[d][at + experts] - knots[d][at]);
  }

  /** Whether any expert gave this step. */
  public boolean covers(int step) {
    for (int i = 0; i < experts; i++) {
      if (!Double.isNaN(at(step, i, 0))) {
        return true;
      }
    }
    return false;
  }

  /**
   * The mean of the experts that gave this step; {@code otherwise}'s where none gave a coordinate.
   */
  public double[] mean(int step, double[] otherwise) {
    double[] mean = new double[otherwise.length];
    for (int d = 0; d < mean.length; d++) {
      double sum = 0;
      int count = 0;
      for (int i = 0; i < experts; i++) {
        double value = at(step, i, d);
        sum += Double.isNaN(value) ? 0 : value;
        count += Double.isNaN(value) ? 0 : 1;
      }
      mean[d] = count == 0 ? otherwise[d] : sum / count;
    }
    return mean;
  }

  /** The paths from {@code origin} of the experts that gave all of the next steps, if any did. */
  public Optional<ExpertPaths> from(double[] origin, int steps) {
    int[] whole =
        IntStream.range(0, experts)
            .filter(
                i ->
                    IntStream.rangeClosed(1, steps).noneMatch(step -> Double.isNaN(at(step, i, 0))))
            .toArray();
    double[][] points = new double[origin.length][(steps + 1) * whole.length];
    for (int d = 0; d < origin.length; d++) {
      for (int at = 0; at < points[d].length; at++) {
        int step = at / whole.length;
        points[d][at] =
            step == 0 || d >= knots.length ? origin[d] : at(step, whole[at % whole.length], d);
      }
    }
    return whole.length == 0
        ? Optional.empty()
        : Optional.of(new ExpertPaths(whole.length, 1, points));
  }
}
