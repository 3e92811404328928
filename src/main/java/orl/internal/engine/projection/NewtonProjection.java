package orl.internal.engine.projection;

import java.util.Arrays;

/**
 * The projection of {@link BarrierProjection} in a few cheap steps.
 *
 * <p>Let b(j) be column j of A S / D, and let two rows have the multiplier's eigenvalues high &ge;
 * low &ge; 0. The best eigenvectors in their plane are known in closed form: those of the 2 x 2
 * matrix sum b(j) b(j)' / ((s(j) + high) (s(j) + low)), in whose basis the shrunk rows are
 * orthogonal. What remains is a joint Newton iteration on 1 / |row| = 1 in the eigenvalues, which
 * is nearly linear in them. More than two rows are turned pair by pair, as in Jacobi's method. That
 * alone converges slowly, so Newton's equations have an unknown for each pair too, and turn it
 * further. The few problems that do not settle go to the barrier method.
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

  /** Added to a row's squared length, so that the eigenvalue of a row of zeros falls to zero. */
  public static final double LEAST_SQUARE = 1e-100;

  /**
   * Added to the difference of two squared lengths: rows with equal eigenvalues need no turning.
   */
  public static final double LEAST_GAP = 1e-30;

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

    square = new double[rows];
    system = new double[unknowns(rows)][unknowns(rows) + 1];
  }

  /** The entries of the symmetric multiplier, which are the unknowns of Newton's equations. */
  public static int unknowns(int rows) {
    return rows * (rows + 1) / 2;
  }

  /** The number of entry (i, k) among them. The diagonal comes last. */
  public static int unknown(int rows, int i, int k) {
    return i == k ? unknowns(rows - 1) + i : unknowns(Math.max(i, k) - 1) + Math.min(i, k);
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
    turn(i, k, cos, sin);
  }

  private void turn(int i, int k, double cos, double sin) {
    Jacobi.turn(target[i], target[k], cos, -sin);
    Jacobi.turn(basis[i], basis[k], cos, -sin);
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

  /**
   * The upper triangle. Row a of M moves with row a of the multiplier, through 1 / (s + lambda).
   */
  private void linearize(double damping) {
    int side = system.length;
    for (double[] equation : system) {
      Arrays.fill(equation, 0);
    }
    for (int a = 0; a < rows; a++) {
      for (int b = 0; b < rows; b++) {
        for (int c = 0; c <= b; c++) {
          double sum = 0;
          for (int j = 0; j < columns; j++) {
            sum += shrunk[b][j] * shrunk[c][j] * inverse[a][j];
          }
          int one = unknown(rows, a, b);
          int other = unknown(rows, a, c);
          system[Math.min(one, other)][Math.max(one, other)] += sum;
        }
      }
    }
    for (int i = 0; i < rows; i++) {
      int own = unknown(rows, i, i);
      double slope = system[own][own] += TINY;
      double curvature = 0;
      for (int j = 0; j < columns; j++) {
        double solved = shrunk[i][j] * inverse[i][j];
        curvature += solved * solved;
      }
      // Halley's correction, within limits.
      double excess = Math.sqrt(square[i]) - 1;
      double bend = 1 - 1.5 * excess * (square[i] * curvature / (slope * slope) - 1);
      system[own][side] =
          damping
              * (square[i] + LEAST_SQUARE)
              * excess
              / Math.max(1 / MOST_STRETCH, Math.min(MOST_STRETCH, bend));
      for (int k = i + 1; k < rows; k++) {
        // Turning has a curvature of its own, which the max keeps positive far from the optimum.
        int pair = unknown(rows, i, k);
        system[pair][pair] +=
            (Math.max(0, square[i] - square[k]) + LEAST_GAP)
                / (lambda[i] - lambda[k] + LEAST_SQUARE);
        system[pair][side] = damping * Jacobi.dot(shrunk[i], shrunk[k]);
      }
    }
  }

  /** Solves the symmetric system, smallest eigenvalue first, and lets none fall below zero. */
  private void advance() {
    int side = system.length;
    for (int i = 0; i < side; i++) {
      for (int k = i + 1; k < side; k++) {
        double share = system[i][k] / system[i][i];
        for (int c = k; c <= side; c++) {
          system[k][c] -= share * system[i][c];
        }
      }
    }
    for (int i = side - 1, row = rows - 1; i >= 0; i--, row--) {
      double move = system[i][side] / system[i][i];
      if (row >= 0) {
        move = move > -lambda[row] ? move : -lambda[row];
        lambda[row] += move;
      }
      system[i][side] = move;
      for (int k = 0; k < i; k++) {
        system[k][side] -= system[k][i] * move;
      }
    }
    for (int i = 0; i < rows; i++) {
      for (int k = i + 1; k < rows; k++) {
        // To first order the tangent is the entry over the gap. This keeps it below 1.
        double entry = system[unknown(rows, i, k)][side];
        double gap = lambda[i] - lambda[k];
        double tan = entry / (gap + Math.copySign(Math.abs(entry) + LEAST_SQUARE, gap));
        double cos = 1 / Math.sqrt(1 + tan * tan);
        turn(i, k, cos, tan * cos);
      }
    }
    Arrays.sort(lambda);
    for (int i = 0, k = rows - 1; i < k; i++, k--) {
      double least = lambda[i];
      lambda[i] = lambda[k];
      lambda[k] = least;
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
