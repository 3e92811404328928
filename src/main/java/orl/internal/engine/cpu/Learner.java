package orl.internal.engine.cpu;

import static orl.internal.engine.projection.Jacobi.dot;

import java.util.Arrays;
import orl.internal.engine.Learning;
import orl.internal.engine.projection.Jacobi;
import orl.internal.engine.projection.NewtonProjection;

/**
 * Algorithm 1 in plain loops, for any n and p, without allocation.
 *
 * <p>P is kept as its eigendecomposition, which the projection needs anyway. In the old eigenbasis
 * the update is a diagonal plus rank one, which a few Jacobi sweeps diagonalise again, and the
 * solve becomes a division.
 */
public final class Learner {
  /** Off-diagonal entries of P below this, relative to the diagonal, are dropped. */
  private static final double JACOBI_TOLERANCE = 1e-10;

  private final Workspace work;
  private final double[][] m;
  private final double[][] eigenvectors;
  private final double[] eigenvalues;
  private double ridge;

  /** Scratch space that all the learners of one thread can share. */
  public static final class Workspace {
    private final Learning learning;
    private final double[][] p;
    private final double[][] turned;
    private final double[] y;
    private final double[] safe;
    private final NewtonProjection projection;

    public Workspace(int dimension, Learning learning) {
      int size = dimension * learning.memory();
      this.learning = learning;
      p = new double[size][size];
      turned = new double[dimension][size];
      y = new double[size];
      safe = new double[size];
      projection = new NewtonProjection(dimension, size);
    }
  }

  public Learner(Workspace work) {
    int size = work.y.length;
    this.work = work;
    m = new double[work.turned.length][size];
    eigenvectors = new double[size][size];
    eigenvalues = new double[size];
    reset();
  }

  /** Forgets everything learned. */
  public void reset() {
    int size = eigenvalues.length;
    ridge = work.learning.regularizer();
    Arrays.fill(eigenvalues, ridge);
    for (int j = 0; j < size; j++) {
      Arrays.fill(eigenvectors[j], 0);
      eigenvectors[j][j] = 1;
    }
    for (int d = 0; d < m.length; d++) {
      Arrays.fill(m[d], 0);
      m[d][size - m.length + d] = work.learning.initial();
    }
  }

  /** Coordinate {@code d} of M z. */
  public double predict(double[] z, int d) {
    return dot(m[d], z);
  }

  /** Learns that the regressor {@code z} was followed by the residual {@code e}. */
  public void update(double[] z, double[] e) {
    Learning learning = work.learning;
    int size = z.length;
    updateCovariance(z);
    double trace = 0;
    for (double eigenvalue : eigenvalues) {
      trace += eigenvalue;
    }
    double loading = learning.loading(trace, ridge);
    for (int j = 0; j < size; j++) {
      work.safe[j] = eigenvalues[j] + loading;
      work.y[j] = dot(eigenvectors[j], z) / work.safe[j];
    }
    for (int d = 0; d < m.length; d++) {
      double miss = e[d] - predict(z, d);
      for (int j = 0; j < size; j++) {
        work.turned[d][j] = dot(m[d], eigenvectors[j]) + miss * work.y[j];
      }
    }
    if (learning.bounded()) {
      work.projection.project(work.turned, work.safe, learning.normBound());
    }
    for (int d = 0; d < m.length; d++) {
      Arrays.fill(m[d], 0);
      for (int j = 0; j < size; j++) {
        for (int c = 0; c < size; c++) {
          m[d][c] += work.turned[d][j] * eigenvectors[j][c];
        }
      }
    }
  }

  private void updateCovariance(double[] z) {
    double forgetting = work.learning.forgetting();
    for (int i = 0; i < z.length; i++) {
      work.y[i] = dot(eigenvectors[i], z);
      for (int j = 0; j <= i; j++) {
        work.p[i][j] = work.y[i] * work.y[j];
        work.p[j][i] = work.p[i][j];
      }
      work.p[i][i] += forgetting * eigenvalues[i];
    }
    Jacobi.diagonalize(work.p, eigenvectors, JACOBI_TOLERANCE);
    for (int j = 0; j < z.length; j++) {
      eigenvalues[j] = work.p[j][j];
    }
    ridge *= forgetting;
  }
}
