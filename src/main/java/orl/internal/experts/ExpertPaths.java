package orl.internal.experts;

import orl.internal.engine.Knots;

/**
 * One episode's offline paths, in pixels, as evenly spaced knots from t = 0 joined by lines.
 *
 * @param knots {@code knots[d][j * experts + i]} is coordinate d of expert i at knot j
 */
@SuppressWarnings("ArrayRecordComponent") // Bulk data, never written to.
public record ExpertPaths(int experts, double stepsPerKnot, double[][] knots) {
  private static final int MOST_STEPS = 1 << 30;

  /** The last step that {@code knots} knots cover. */
  public static int reach(int knots, double stepsPerKnot) {
    return (int) Math.min(MOST_STEPS, Math.floor((knots - 1) * stepsPerKnot + 1e-9));
  }

  public int reach() {
    return reach(knots[0].length / experts, stepsPerKnot);
  }

  /** Steps 0 up to {@code steps}, laid out as a {@link orl.internal.engine.Problem}'s advice. */
  public double[][] expand(int steps) {
    return forEngine().expand(steps);
  }

  public Knots forEngine() {
    return new Knots(experts, stepsPerKnot, knots);
  }

  /** One step, as {@code [expert][coordinate]}. */
  public double[][] at(int step) {
    double[][] points = new double[experts][knots.length];
    double[] values = new double[experts];
    for (int d = 0; d < knots.length; d++) {
      forEngine().write(d, step, step + 1, values, 0);
      for (int i = 0; i < experts; i++) {
        points[i][d] = values[i];
      }
    }
    return points;
  }
}
