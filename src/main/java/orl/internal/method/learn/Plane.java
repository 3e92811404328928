package orl.internal.method.learn;

/** Small sums in the plane. */
public final class Plane {
  private Plane() {}

  public static double length(double x, double y) {
    return Math.sqrt(x * x + y * y);
  }

  /** A kernel with the shape of exp(-square) near zero, which is exactly 0 from square = 8 on. */
  public static double kernel(double square) {
    double root = Math.max(0, 1 - square / 8);
    root *= root;
    root *= root;
    return root * root;
  }

  /**
   * Names the grid cell that holds a place, which is given in cells. Places far apart may share a
   * key, harmlessly. States hold these keys, so the formula must stay.
   */
  public static long cellKey(double column, double row, int layer) {
    return (((long) Math.floor(column) * 0x9E3779B1L + (long) Math.floor(row)) * 8 + layer)
        * 0x9E3779B97F4A7C15L;
  }
}
