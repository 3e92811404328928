package orl.internal.engine;

/**
 * Experts' paths as evenly spaced knots from step 0, joined by lines. The kernel {@code
 * interpolate} in score.cu does the same on a card.
 *
 * @param values {@code values[d][j * experts + i]} is coordinate d of expert i at knot j
 */
@SuppressWarnings("ArrayRecordComponent") // Bulk data, never written to.
public record Knots(int experts, double stepsPerKnot, double[][] values) {
  /** How many knots the first {@code steps} steps depend on. */
  public int needed(int steps) {
    return Math.min(values[0].length / experts, (int) Math.ceil((steps - 1) / stepsPerKnot) + 1);
  }

  /** The first {@code steps} steps, with a knot for each. */
  public double[][] expand(int steps) {
    double[][] paths = new double[values.length][steps * experts];
    for (int d = 0; d < values.length; d++) {
      write(d, 0, steps, paths[d], 0);
    }
    return paths;
  }

  /**
   * Writes coordinate d of the steps {@code from} to before {@code to}, from {@code out[at]} on.
   */
  public void write(int d, int from, int to, double[] out, int at) {
    double[] own = values[d];
    if (stepsPerKnot == 1) {
      System.arraycopy(own, from * experts, out, at, (to - from) * experts);
      return;
    }
    for (int step = from; step < to; step++, at += experts) {
      int knot = (int) (step / stepsPerKnot);
      double share = step / stepsPerKnot - knot;
      int before = knot * experts;
      int after = Math.min(before + experts, own.length - experts);
      for (int i = 0; i < experts; i++) {
        out[at + i] = own[before + i] + share * (own[after + i] - own[before + i]);
      }
    }
  }
}
