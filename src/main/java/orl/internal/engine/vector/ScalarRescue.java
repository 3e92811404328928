package orl.internal.engine.vector;

import static orl.internal.engine.vector.Block.COLUMN;
import static orl.internal.engine.vector.Block.COLUMNS;
import static orl.internal.engine.vector.Block.LOADING;
import static orl.internal.engine.vector.Lanes.WIDTH;
import static orl.internal.engine.vector.Lanes.packed;

import orl.internal.engine.projection.Jacobi;
import orl.internal.engine.projection.NewtonProjection;

/** The scalar projection for one lane, where {@link LaneProjection} does not settle. */
final class ScalarRescue {
  private final double[] state;
  private final Block layout;
  private final double bound;
  private final NewtonProjection projection;

  ScalarRescue(double[] state, Block layout, double bound) {
    this.state = state;
    this.layout = layout;
    this.bound = bound;
    projection = new NewtonProjection(2, layout.size());
  }

  private static int entry(int lane, int row, int column) {
    return lane + COLUMNS + column * COLUMN + row * WIDTH;
  }

  /** {@code lane} is the start of its block plus its number. */
  void project(int lane) {
    int size = layout.size();
    double[][] p = new double[size][size];
    double[][] basis = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        p[i][j] = state[lane + layout.covariance() + packed(i, j)];
      }
      p[i][i] += state[lane + LOADING];
      basis[i][i] = 1;
    }
    Jacobi.diagonalize(p, basis, 1e-14);
    double[] eigenvalues = new double[size];
    double[][] turned = new double[2][size];
    for (int j = 0; j < size; j++) {
      eigenvalues[j] = p[j][j];
      for (int at = 0; at < 2 * size; at++) {
        turned[at / size][j] += state[entry(lane, at / size, at % size)] * basis[j][at % size];
      }
    }
    projection.project(turned, eigenvalues, bound);
    for (int at = 0; at < 2 * size; at++) {
      state[entry(lane, at / size, at % size)] = 0;
      for (int j = 0; j < size; j++) {
        state[entry(lane, at / size, at % size)] += turned[at / size][j] * basis[j][at % size];
      }
    }
  }
}
