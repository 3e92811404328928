package orl.internal.engine.projection;

/**
 * Cyclic Jacobi rotations. Unlike QR iteration they find the small eigenvalues of a graded positive
 * definite matrix to high relative accuracy, and they finish early on a nearly diagonal one.
 */
public final class Jacobi {
  /** Sweeps converge quadratically; no finite input comes near this many. */
  public static final int MOST_SWEEPS = 40;

  private Jacobi() {}

  /**
   * Rotates the symmetric {@code a} until no |a(i, j)| exceeds {@code tolerance} sqrt(a(i, i) a(j,
   * j)), and applies each rotation to the rows of {@code basis} too. Overwrites both.
   */
  public static void diagonalize(double[][] a, double[][] basis, double tolerance) {
    boolean turned = true;
    for (int sweep = 0; turned && sweep < MOST_SWEEPS; sweep++) {
      turned = false;
      for (int i = 0; i < a.length; i++) {
        for (int j = i + 1; j < a.length; j++) {
          if (a[i][j] * a[i][j] > tolerance * tolerance * Math.abs(a[i][i] * a[j][j]) + 1e-280) {
            rotate(a, basis, i, j);
            turned = true;
          }
        }
      }
    }
  }

  private static void rotate(double[][] a, double[][] basis, int i, int j) {
    double off = a[i][j];
    double gap = a[j][j] - a[i][i];
    double tan = 2 * off / (gap + Math.copySign(Math.sqrt(gap * gap + 4 * off * off), gap));
    double cos = 1 / Math.sqrt(1 + tan * tan);
    double sin = tan * cos;
    double first = a[i][i] - tan * off;
    double second = a[j][j] + tan * off;
    turn(a[i], a[j], cos, sin);
    turn(basis[i], basis[j], cos, sin);
    a[i][i] = first;
    a[j][j] = second;
    a[i][j] = 0;
    a[j][i] = 0;
    for (int k = 0; k < a.length; k++) {
      a[k][i] = a[i][k];
      a[k][j] = a[j][k];
    }
  }

  /** The inner product. */
  public static double dot(double[] x, double[] y) {
    double sum = 0;
    for (int j = 0; j < x.length; j++) {
      sum += x[j] * y[j];
    }
    return sum;
  }

  static void turn(double[] x, double[] y, double cos, double sin) {
    for (int k = 0; k < x.length; k++) {
      double old = x[k];
      x[k] = cos * old - sin * y[k];
      y[k] = sin * old + cos * y[k];
    }
  }
}
