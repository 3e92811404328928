package orl.internal.method.paper;

import java.util.Arrays;
import orl.internal.engine.Learning;
import orl.internal.engine.Problem;
import orl.internal.engine.projection.BarrierProjection;
import orl.internal.engine.projection.Jacobi;

/**
 * The static comparator of Theorem 1: the best expert with the best fixed M in the ball, in
 * hindsight. The loss is quadratic in M, so that M is the least-squares solution, projected in the
 * metric of the regressors' Gram matrix.
 */
public final class BestFixed {
  private BestFixed() {}

  /** Its squared error, summed over the scored steps. */
  public static double loss(Problem problem, OrlSettings settings) {
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < problem.experts(); i++) {
      least =
          Math.min(
              least,
              loss(residuals(problem, i, settings.memory() - 1), problem.dimension(), settings));
    }
    return least;
  }

  /** The length of the longest residual, which Theorem 1 calls D_r. */
  public static double largestResidual(Problem problem) {
    double most = 0;
    for (int at = 0; at < problem.advice()[0].length; at++) {
      double square = 0;
      for (int d = 0; d < problem.dimension(); d++) {
        double e = problem.truth()[d][at / problem.experts()] - problem.advice()[d][at];
        square += e * e;
      }
      most = Math.max(most, square);
    }
    return Math.sqrt(most);
  }

  /** Step after step, behind {@code padding} steps of zeros, so that z(t) starts at t * n. */
  private static double[] residuals(Problem problem, int expert, int padding) {
    int n = problem.dimension();
    double[] e = new double[(padding + problem.steps()) * n];
    for (int t = 0; t < problem.steps(); t++) {
      for (int d = 0; d < n; d++) {
        e[(padding + t) * n + d] =
            problem.truth()[d][t] - problem.advice()[d][t * problem.experts() + expert];
      }
    }
    return e;
  }

  private static double loss(double[] e, int n, OrlSettings settings) {
    int size = n * settings.memory();
    int ahead = size - n + settings.horizon() * n;
    double[][] gram = new double[size][size];
    double[][] cross = new double[n][size];
    for (int z = 0; z + ahead < e.length; z += n) {
      for (int j = 0; j < size; j++) {
        for (int c = 0; c < size; c++) {
          gram[j][c] += e[z + j] * e[z + c];
        }
        for (int d = 0; d < n; d++) {
          cross[d][j] += e[z + ahead + d] * e[z + j];
        }
      }
    }
    double[][] m = solve(gram, cross, settings.normBound());
    double loss = 0;
    for (int z = 0; z + ahead < e.length; z += n) {
      for (int d = 0; d < n; d++) {
        double miss = e[z + ahead + d] - dot(m[d], e, z);
        loss += miss * miss;
      }
    }
    return loss;
  }

  private static double[][] solve(double[][] gram, double[][] cross, double bound) {
    int size = gram.length;
    double[][] basis = new double[size][size];
    double trace = 0;
    for (int j = 0; j < size; j++) {
      basis[j][j] = 1;
      trace += gram[j][j];
    }
    Jacobi.diagonalize(gram, basis, 1e-14);
    double floor = Learning.CONDITION_FLOOR * Math.max(1, trace);
    double[] eigenvalues = new double[size];
    Arrays.setAll(eigenvalues, j -> Math.max(gram[j][j], floor));
    double[][] turned = new double[cross.length][size];
    for (int d = 0; d < cross.length; d++) {
      double[] row = cross[d];
      Arrays.setAll(turned[d], j -> dot(basis[j], row, 0) / eigenvalues[j]);
    }
    new BarrierProjection(cross.length, size).project(turned, eigenvalues, bound);
    double[][] m = new double[cross.length][size];
    for (int d = 0; d < cross.length; d++) {
      for (int j = 0; j < size; j++) {
        for (int c = 0; c < size; c++) {
          m[d][c] += turned[d][j] * basis[j][c];
        }
      }
    }
    return m;
  }

  private static double dot(double[] x, double[] y, int offset) {
    double sum = 0;
    for (int j = 0; j < x.length; j++) {
      sum += x[j] * y[offset + j];
    }
    return sum;
  }
}
