package orl.internal.engine.projection;

/**
 * The projection of {@link BarrierProjection} in a few cheap steps.
 *
 * <p>Let b(j) be column j of A S / D, and let two rows have the multiplier's eigenvalues high &ge;
 * low &ge; 0. The best eigenvectors in their plane are known in closed form: those of the 2 x 2
 * matrix sum b(j) b(j)' / ((s(j) + high) (s(j) + low)), in whose basis the shrunk rows are
 * orthogonal. What remains is a joint Newton iteration on 1 / |row| = 1 in the eigenvalues, which
 * is nearly linear in them. More than two rows are turned pair by pair, as in Jacobi's method. The
 * few problems that do not settle go to the barrier method.
 *
 * <p>An instance is scratch space for one thread.
 */
public final class NewtonProjection {
  /** How far the squared length of a row may be from D^2, relatively. */
  public static final double TOLERANCE = 1e-9;

  /** The most that the correction for curvature may lengthen or shorten a step. */
  public static final double MOST_STRETCH = 2.5;

  /** Keeps 0 / 0 away when a row or a gap is zero; its square is still a normal number. */
  public static final double TINY = 1e-140;

  private static final int MOST_STEPS = 56;

  private final BarrierProjection fallback;
  private final int rows;
  private final int columns;

  /** The multiplier's eigenvalues, largest first, and its eigenvectors as rows. */
  private final double[] lambda;

  private final double[][] basis;

  /** A S / D in that basis, 1 / (s + lambda), and their product M / D. */
  private final double[][] target;

  private final double[][] inverse;
  private final double[][] shrunk;

  private final double[][] gap;
  private final double[] square;

  /** Newton's equations, with the right side as the last column. */
  private final double[][] system;

  public NewtonProjection(int rows, int columns) {
    this.rows = rows;
    this.columns = columns;
    fallback = new BarrierProjection(rows, columns);
    lambda = new double[rows];
    basis = new double[rows][rows];
    target = new double[rows][columns];
    inverse = new double[rows][columns];
    shrunk = new double[rows][columns];
    gap = new double[rows][rows];
    square = new double[rows];
    system = new double[rows][rows + 1];
  }

  /** The length of Newton step number {@code step}. Late steps are halved, which breaks cycles. */
  public static double damping(int step) {
    return step < 16 ? 1 : 0.5;
  }

  /** Overwrites {@code a} with its projection; {@code s} holds P's eigenvalues, all positive. */
  public void project(double[][] a, double[] s, double bound) {
    start(a, s, bound);
    for (int step = 0; step < MOST_STEPS; step++) {
      for (int i = 0; i < rows; i++) {
        for (int j = 0; j < columns; j++) {
          inverse[i][j] = 1 / (s[j] + lambda[i]);
        }
      }
      for (int i = 0; i < rows; i++) {
        for (int k = i + 1; k < rows; k++) {
          orient(i, k);
        }
      }
      if (shrink()) {
        finish(a, bound);
        return;
      }
      linearize(damping(step));
      advance();
    }
    fallback.project(a, s, bound);
  }

  /** No column of M is longer than D, so the largest eigenvalue is at least |b(j)| - s(j). */
  private void start(double[][] a, double[] s, double bound) {
    for (int i = 0; i < rows; i++) {
      lambda[i] = 0;
      for (int k = 0; k < rows; k++) {
        basis[i][k] = i == k ? 1 : 0;
      }
    }
    for (int j = 0; j < columns; j++) {
      double scale = s[j] / bound;
      double length = 0;
      for (int i = 0; i < rows; i++) {
        target[i][j] = a[i][j] * scale;
        length += target[i][j] * target[i][j];
      }
      lambda[0] = Math.max(lambda[0], Math.sqrt(length) - s[j]);
    }
  }

  /** Turns two rows so that they shrink to orthogonal ones, the first to the longer. */
  private void orient(int i, int k) {
    double difference = 0;
    double cross = 0;
    for (int j = 0; j < columns; j++) {
      double weight = inverse[i][j] * inverse[k][j];
      difference += weight * (target[i][j] + target[k][j]) * (target[i][j] - target[k][j]);
      cross += 2 * weight * target[i][j] * target[k][j];
    }
    double leg = Math.abs(difference) + TINY;
    double spread = Math.sqrt(leg * leg + cross * cross);
    double scale = 1 / Math.sqrt(2 * spread * (spread + leg));
    double cos = scale * (difference >= 0 ? spread + leg : cross);
    double sin = scale * (difference >= 0 ? cross : spread + leg);
    Jacobi.turn(target[i], target[k], cos, -sin);
    Jacobi.turn(basis[i], basis[k], cos, -sin);
    gap[i][k] = spread;
  }

  /** Returns whether the shrunk rows are orthogonal, and as long as their eigenvalues demand. */
  private boolean shrink() {
    boolean settled = true;
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        shrunk[i][j] = target[i][j] * inverse[i][j];
      }
      square[i] = Jacobi.dot(shrunk[i], shrunk[i]);
      settled &= (lambda[i] > 0 ? Math.abs(square[i] - 1) : square[i] - 1) < TOLERANCE;
      for (int k = 0; settled && k < i; k++) {
        settled = Math.abs(Jacobi.dot(shrunk[i], shrunk[k])) < TOLERANCE;
      }
    }
    return settled;
  }

  private void linearize(double damping) {
    for (int i = 0; i < rows; i++) {
      double slope = TINY;
      double curvature = 0;
      for (int j = 0; j < columns; j++) {
        double solved = shrunk[i][j] * inverse[i][j];
        slope += solved * shrunk[i][j];
        curvature += solved * solved;
      }
      // Halley's correction, within limits.
      double excess = Math.sqrt(square[i]) - 1;
      double bend = 1 - 1.5 * excess * (square[i] * curvature / (slope * slope) - 1);
      system[i][i] = slope;
      system[i][rows] =
          damping * square[i] * excess / Math.max(1 / MOST_STRETCH, Math.min(MOST_STRETCH, bend));
    }
    // The basis turns as the eigenvalues move. Its share of the Hessian is a Schur complement,
    // which the max keeps positive definite far from the optimum.
    for (int i = 0; i < rows; i++) {
      for (int k = i + 1; k < rows; k++) {
        double first = 0;
        double second = 0;
        for (int j = 0; j < columns; j++) {
          first += shrunk[i][j] * shrunk[k][j] * inverse[i][j];
          second += shrunk[i][j] * shrunk[k][j] * inverse[k][j];
        }
        double give = (lambda[i] - lambda[k]) / (gap[i][k] + Math.max(0, square[k] - square[i]));
        system[i][i] -= give * first * first;
        system[k][k] -= give * second * second;
        system[i][k] = -give * first * second;
      }
    }
  }

  /** Solves the symmetric system, smallest eigenvalue first, and lets none fall below zero. */
  private void advance() {
    for (int i = 0; i < rows; i++) {
      for (int k = i + 1; k < rows; k++) {
        double share = system[i][k] / system[i][i];
        for (int c = k; c <= rows; c++) {
          system[k][c] -= share * system[i][c];
        }
      }
    }
    for (int i = rows - 1; i >= 0; i--) {
      double move = system[i][rows] / system[i][i];
      move = move > -lambda[i] ? move : -lambda[i];
      for (int k = 0; k < i; k++) {
        system[k][rows] -= system[k][i] * move;
      }
      double next = lambda[i] + move;
      int at = i;
      for (; at + 1 < rows && lambda[at + 1] > next; at++) {
        lambda[at] = lambda[at + 1];
      }
      lambda[at] = next;
    }
  }

  private void finish(double[][] a, double bound) {
    for (int i = 0; lambda[0] > 0 && i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        double sum = 0;
        for (int k = 0; k < rows; k++) {
          sum += basis[k][i] * shrunk[k][j];
        }
        a[i][j] = bound * sum;
      }
    }
  }
}
