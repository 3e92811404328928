package orl.internal.engine.vector;

import static orl.internal.engine.vector.Block.COLUMNS;
import static orl.internal.engine.vector.Block.FIELDS;
import static orl.internal.engine.vector.Block.MISS;
import static orl.internal.engine.vector.Block.ROWS;
import static orl.internal.engine.vector.Lanes.WIDTH;
import static orl.internal.engine.vector.Lanes.packed;

import orl.internal.support.Limits;

/**
 * Where one vector of learners keeps its state, as offsets. Fields of a fixed size come first, so
 * that their offsets are constants; then a column for each entry of the regressor; then triangles.
 *
 * @param rows n, the rows of M
 * @param size n p, the regressor's length
 */
record Block(int rows, int size, boolean bounded) {
  /** {@link orl.internal.engine.Learning#loading}. */
  static final int LOADING = 0;

  /** P's trace. */
  static final int TRACE = WIDTH;

  /** M z, and then e - M z, for each row. */
  static final int MISS = 2 * WIDTH;

  /** The projection's own fields. */
  static final int FIELDS = MISS + Limits.DIMENSION * WIDTH;

  static final int COLUMNS = FIELDS + 15 * WIDTH;

  // Within a column: P's tridiagonal form, with the entry between this column and the next.
  static final int DIAGONAL = 0;
  static final int BESIDE = WIDTH;

  // Scratch: the pivots of a factorisation, and any other vector.
  static final int PIVOT = 2 * WIDTH;
  static final int SCRATCH = 3 * WIDTH;

  // z, then the rows of M, and then the projection's own vectors.
  static final int REGRESSOR = 4 * WIDTH;
  static final int ROWS = 5 * WIDTH;

  /** The distance between columns. */
  int column() {
    int own = rows == 2 ? PlanarProjection.VECTORS : SpatialProjection.vectors(rows);
    return ROWS + (rows + (bounded ? own : 0)) * WIDTH;
  }

  /** P, packed. The columns end here. */
  int covariance() {
    return COLUMNS + size * column();
  }

  /** A copy of P, which {@link Tridiagonal} turns into its reflections. */
  int reduced() {
    return covariance() + packed(size, 0);
  }

  /** The reflections that lead to the basis of {@link LaneLearners}. */
  int basis() {
    return reduced() + packed(size, 0);
  }

  /** The small matrices of {@link SpatialProjection}. */
  int matrices() {
    return basis() + packed(size + 1, 0);
  }

  /** The distance between blocks. It is an odd number of vectors, to spread them over the cache. */
  int stride() {
    return (matrices() + (bounded && rows != 2 ? SpatialProjection.fields(rows) * WIDTH : 0))
        | WIDTH;
  }
}
