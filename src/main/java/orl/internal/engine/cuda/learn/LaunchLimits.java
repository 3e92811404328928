package orl.internal.engine.cuda.learn;

import orl.internal.engine.Learning;

/**
 * How much one launch may do. A card that also drives a display ends a launch after two seconds or
 * more. These limits aim at half a second on the slowest card that CUDA 12 serves, by a rough count
 * of operations in doubles; they have not been timed.
 *
 * @param updates by all threads together
 * @param rounds by one thread
 */
public record LaunchLimits(int updates, int rounds) {
  private static final double CARD_OPERATIONS = 2e10;

  /** A lone thread waits for each result, and for memory. */
  private static final double THREAD_OPERATIONS = 5e6;

  public static LaunchLimits of(int dimension, Learning learning) {
    double width = (double) dimension * learning.memory();
    // The safeguard's rotations, or Jacobi's sweeps; above two rows, the barrier method too.
    double operations = 500 + (learning.bounded() ? 50 : 2) * Math.pow(width, 3);
    if (learning.bounded() && dimension > 2) {
      operations += 2000 * Math.pow(dimension, 3) * width;
    }
    return new LaunchLimits(
        (int) (CARD_OPERATIONS / operations), (int) Math.max(1, THREAD_OPERATIONS / operations));
  }

  /** How many rounds {@code threads} learners may take, at least one. */
  int roundsFor(int threads) {
    return Math.max(1, Math.min(rounds, updates / threads));
  }
}
