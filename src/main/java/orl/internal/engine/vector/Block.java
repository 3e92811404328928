package orl.internal.engine.vector;

import static orl.internal.engine.vector.Lanes.WIDTH;
import static orl.internal.engine.vector.Lanes.packed;

/**
 * Where one vector of learners keeps its state, as offsets. Fields of a fixed size come first, so
 * that their offsets are constants; then a column for each entry of the regressor; then P, and its
 * factors.
 *
 * @param size the regressor's length, 2 p
 */
record Block(int size, boolean bounded) {
  /** M z, and then e - M z, for x and y. */
  static final int MISS = 0;

  /** {@link orl.internal.engine.Learning#loading}. */
  static final int LOADING = 2 * WIDTH;

  /** P's trace, or the regulariser if that is larger. */
  static final int TRACE = 3 * WIDTH;

  /** Always zero. */
  static final int ZERO = 4 * WIDTH;

  /** {@link LaneProjection}'s fields. */
  static final int MULTIPLIER = 5 * WIDTH;

  static final int COLUMNS = MULTIPLIER + 15 * WIDTH;

  // Within a column: M's two rows, and four vectors of scratch.
  static final int X = 0;
  static final int Y = WIDTH;
  static final int SCRATCH = 2 * WIDTH;
  static final int COLUMN = 6 * WIDTH;

  // What an update leaves in that scratch: z, and -P^-1 z.
  static final int REGRESSOR = SCRATCH;
  static final int GAIN = SCRATCH + WIDTH;

  /** P, packed. The columns end here. */
  int covariance() {
    return COLUMNS + size * COLUMN;
  }

  /** The update needs factor 0, and the projection factor 1 too. */
  int factor(int number) {
    return covariance() + (1 + number) * packed(size, 0);
  }

  /** The distance between blocks. It is an odd number of vectors, to spread them over the cache. */
  int stride() {
    return factor(bounded ? 2 : 1) | WIDTH;
  }
}
