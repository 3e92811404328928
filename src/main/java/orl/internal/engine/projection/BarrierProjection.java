package orl.internal.engine.projection;

import static orl.internal.engine.projection.Jacobi.dot;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/**
 * The P-weighted projection onto the spectral-norm ball for any number of rows, in P's eigenbasis:
 * minimises tr((M - A) S (M - A)') subject to |M| &le; D, where S is diagonal.
 *
 * <p>The optimum has M S + L M = A S for a multiplier L &ge; 0. In L's eigenbasis that gives each
 * entry as m(i, j) = a(i, j) s(j) / (s(j) + lambda(i)). With D scaled to 1, L is found by following
 * the central path I - M M' = mu L^-1 with Newton steps as mu falls to nothing. That is slow, but
 * it needs no guess at which singular values end on the bound, and equal ones are no special case.
 *
 * <p>An instance is scratch space for one thread.
 */
public final class BarrierProjection {
  private static final double PATH_STEP = 0.05;
  private static final double PATH_END = 1e-16;
  private static final int MOST_STEPS = 1000;

  private final int rows;
  private final int columns;
  private final double[] lambda;
  private final double[][] basis;
  private final double[][] target;
  private final double[][] shrunk;
  private final double[][] change;
  private final double[][] scratch;
  private final DMatrixRMaj hessian;
  private final DMatrixRMaj gradient;
  private final DMatrixRMaj step;
  private final LinearSolverDense<DMatrixRMaj> solver;

  public BarrierProjection(int rows, int columns) {
    this.rows = rows;
    this.columns = columns;
    int unknowns = rows * (rows + 1) / 2;
    lambda = new double[rows];
    basis = new double[rows][rows];
    target = new double[rows][columns];
    shrunk = new double[rows][columns];
    change = new double[rows][rows];
    scratch = new double[rows][rows];
    hessian = new DMatrixRMaj(unknowns, unknowns);
    gradient = new DMatrixRMaj(unknowns, 1);
    step = new DMatrixRMaj(unknowns, 1);
    solver = LinearSolverFactory_DDRM.lu(unknowns);
  }

  /** Overwrites {@code a} with its projection; {@code s} holds P's eigenvalues, all positive. */
  public void project(double[][] a, double[] s, double bound) {
    if (isInside(a, bound)) {
      return;
    }
    double least = Double.POSITIVE_INFINITY;
    double squares = 0;
    for (int j = 0; j < columns; j++) {
      least = Math.min(least, s[j]);
      for (int i = 0; i < rows; i++) {
        target[i][j] = a[i][j] * s[j] / bound;
        squares += target[i][j] * target[i][j];
      }
    }
    // A multiplier this large puts M well inside the ball, close to the path.
    double mu = 2 * Math.sqrt(squares);
    for (int i = 0; i < rows; i++) {
      lambda[i] = mu;
      Arrays.fill(basis[i], 0);
      basis[i][i] = 1;
    }
    double moved = 1;
    for (int count = 0; count < MOST_STEPS; count++) {
      double before = mu;
      if (mu > PATH_END * least) {
        mu *= moved < 0.25 ? PATH_STEP : 1;
      } else if (moved < 1e-7) {
        break;
      }
      shrink(a, s, bound);
      newtonStep(s, mu, before);
      moved = advance();
    }
    orthonormalize();
    shrink(a, s, bound);
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        a[i][j] = 0;
        for (int k = 0; k < rows; k++) {
          a[i][j] += bound * basis[k][i] * shrunk[k][j];
        }
      }
    }
  }

  /** Dozens of steps' rotations leave the basis off by as many ulps, which a stiff P magnifies. */
  private void orthonormalize() {
    for (int i = 0; i < rows; i++) {
      for (int k = 0; k <= i; k++) {
        double overlap = dot(basis[i], basis[k]);
        double excess = k < i ? overlap : (overlap - 1) / 2;
        for (int c = 0; c < rows; c++) {
          basis[i][c] -= excess * basis[k][c];
        }
      }
    }
  }

  private boolean isInside(double[][] a, double bound) {
    for (int i = 0; i < rows; i++) {
      for (int k = 0; k < rows; k++) {
        change[i][k] = dot(a[i], a[k]);
      }
    }
    Jacobi.diagonalize(change, scratch, 1e-15);
    for (int i = 0; i < rows; i++) {
      if (change[i][i] > bound * bound * (1 + 1e-12)) {
        return false;
      }
    }
    return true;
  }

  /** M / D for the present multiplier, in its eigenbasis. */
  private void shrink(double[][] a, double[] s, double bound) {
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        double turned = 0;
        for (int k = 0; k < rows; k++) {
          turned += basis[i][k] * a[k][j];
        }
        shrunk[i][j] = turned * s[j] / (bound * (s[j] + lambda[i]));
      }
    }
  }

  /**
   * Linearises M M' - I + mu L^-1 = 0 in the upper triangle of L and solves it. Taking the
   * barrier's curvature from the previous mu makes the first step after a cut follow the path's
   * tangent.
   */
  private void newtonStep(double[] s, double mu, double previousMu) {
    hessian.zero();
    for (int i = 0; i < rows; i++) {
      for (int k = i; k < rows; k++) {
        int row = index(i, k);
        // Unknowns are changes relative to sqrt(lambda(i) lambda(k)), which span many decades.
        double scale = size(i, k);
        gradient.set(row, scale * (dot(shrunk[i], shrunk[k]) + (i == k ? mu / lambda[i] - 1 : 0)));
        hessian.add(row, row, previousMu);
        for (int c = 0; c < rows; c++) {
          hessian.add(row, index(i, c), scale * size(i, c) * weightedDot(c, k, s, lambda[i]));
          hessian.add(row, index(k, c), scale * size(k, c) * weightedDot(c, i, s, lambda[k]));
        }
      }
    }
    // Rows scaled to a unit diagonal, so that pivoting is not misled by their sizes.
    for (int row = 0; row < hessian.numRows; row++) {
      double diagonal = hessian.get(row, row);
      gradient.set(row, gradient.get(row) / diagonal);
      for (int column = 0; column < hessian.numCols; column++) {
        hessian.set(row, column, hessian.get(row, column) / diagonal);
      }
    }
    solver.setA(hessian);
    solver.solve(gradient, step);
  }

  /** Takes as much of the step as keeps L positive definite; returns the step's relative size. */
  private double advance() {
    for (int i = 0; i < rows; i++) {
      for (int k = 0; k < rows; k++) {
        change[i][k] = step.get(index(i, k));
      }
    }
    Jacobi.diagonalize(change, scratch, 1e-6);
    double length = 1;
    double moved = 0;
    for (int i = 0; i < rows; i++) {
      moved = Math.max(moved, Math.abs(change[i][i]));
      if (change[i][i] < 0) {
        length = Math.min(length, -0.96 / change[i][i]);
      }
    }
    for (int i = 0; i < rows; i++) {
      for (int k = 0; k < rows; k++) {
        change[i][k] = (i == k ? lambda[i] : 0) + length * size(i, k) * step.get(index(i, k));
      }
    }
    Jacobi.diagonalize(change, basis, 1e-15);
    for (int i = 0; i < rows; i++) {
      lambda[i] = change[i][i];
    }
    return moved;
  }

  private double size(int i, int k) {
    return Math.sqrt(lambda[i] * lambda[k]);
  }

  private static int index(int i, int k) {
    return i > k ? index(k, i) : k * (k + 1) / 2 + i;
  }

  private double weightedDot(int i, int k, double[] s, double shift) {
    double sum = 0;
    for (int j = 0; j < columns; j++) {
      sum += shrunk[i][j] * shrunk[k][j] / (s[j] + shift);
    }
    return sum;
  }
}
