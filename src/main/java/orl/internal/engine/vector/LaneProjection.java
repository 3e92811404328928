package orl.internal.engine.vector;

import static orl.internal.engine.vector.Block.BESIDE;
import static orl.internal.engine.vector.Block.COLUMNS;
import static orl.internal.engine.vector.Block.DIAGONAL;
import static orl.internal.engine.vector.Block.ROWS;
import static orl.internal.engine.vector.Lanes.WIDTH;

import orl.internal.engine.projection.Jacobi;
import orl.internal.engine.projection.NewtonProjection;

/**
 * {@link NewtonProjection}'s iteration across lanes, in the basis of {@link Tridiagonal}: where
 * that divides by s + lambda, this solves with P + lambda I. A lane's result is fixed when it
 * settles, and a block drops out when all its lanes have.
 */
abstract class LaneProjection {
  /** Where the multiplier starts, as a share of |z| |e - M z| / D, if nothing says it is larger. */
  static final double GUESS = 0.01;

  /**
   * A row has settled when its error, in P's norm and relative to P's size, is this small. Where P
   * is ill-conditioned, a row's length is not known well enough for a fixed tolerance.
   */
  static final double WEIGHTED_TOLERANCE = 2e-10;

  final double[] state;
  final Block layout;
  final int stride;
  final int column;
  final double bound;

  /** The blocks that are still at work. */
  final int[] open;

  LaneProjection(double[] state, Block layout, double bound) {
    this.state = state;
    this.layout = layout;
    this.bound = bound;
    stride = layout.stride();
    column = layout.column();
    open = new int[state.length / stride + 1];
  }

  static LaneProjection of(double[] state, Block layout, double bound) {
    return layout.rows() == 2
        ? new PlanarProjection(state, layout, bound)
        : new SpatialProjection(state, layout, bound);
  }

  /** Projects the first {@code size} columns of M in the blocks before {@code end}. */
  abstract void project(int end, int size);

  /**
   * The scalar projection, for a lane that does not settle.
   *
   * @param lane the start of its block plus its number
   */
  final void rescue(int lane, int size) {
    int rows = layout.rows();
    double[][] p = new double[size][size];
    double[][] basis = new double[size][size];
    double[][] m = new double[rows][size];
    for (int j = 0, at = lane + COLUMNS; j < size; j++, at += column) {
      p[j][j] = state[at + DIAGONAL];
      if (j + 1 < size) {
        p[j][j + 1] = p[j + 1][j] = state[at + BESIDE];
      }
      basis[j][j] = 1;
      for (int row = 0; row < rows; row++) {
        m[row][j] = state[at + ROWS + row * WIDTH];
      }
    }
    Jacobi.diagonalize(p, basis, 1e-14);
    double[] eigenvalues = new double[size];
    double[][] turned = new double[rows][size];
    for (int j = 0; j < size; j++) {
      eigenvalues[j] = p[j][j];
      for (int row = 0; row < rows; row++) {
        turned[row][j] = Jacobi.dot(m[row], basis[j]);
      }
    }
    new NewtonProjection(rows, size).project(turned, eigenvalues, bound);
    for (int row = 0; row < rows; row++) {
      for (int j = 0; j < size; j++) {
        double sum = 0;
        for (int k = 0; k < size; k++) {
          sum += turned[row][k] * basis[k][j];
        }
        state[lane + COLUMNS + j * column + ROWS + row * WIDTH] = sum;
      }
    }
  }
}
