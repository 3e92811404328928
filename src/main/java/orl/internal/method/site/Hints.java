package orl.internal.method.site;

/** The regressors of one forecast: vectors, each of which gets one coefficient. */
final class Hints {
  final double[] x;
  final double[] y;
  int count;

  Hints(int capacity) {
    x = new double[capacity];
    y = new double[capacity];
  }

  void add(double hintX, double hintY) {
    x[count] = hintX;
    y[count++] = hintY;
  }

  /** Adds the hint at {@code index} again, scaled. */
  void addScaled(int index, double factor) {
    add(factor * x[index], factor * y[index]);
  }

  /** Adds the part of the hint at {@code index} that lies along a heading no longer than 1. */
  void addAlong(int index, double headingX, double headingY) {
    double along = x[index] * headingX + y[index] * headingY;
    add(along * headingX, along * headingY);
  }

  static double length(double x, double y) {
    return Math.sqrt(x * x + y * y);
  }

  /** A bell with the shape of exp(-square) near zero, which is exactly 0 from square = 8 on. */
  static double bell(double square) {
    double root = Math.max(0, 1 - square / 8);
    root *= root;
    root *= root;
    return root * root;
  }

  /** Names the cell that holds a place, in cells. Places far apart may share a key, harmlessly. */
  static long cellKey(double column, double row, int layer) {
    return (((long) Math.floor(column) * 0x9E3779B1L + (long) Math.floor(row)) * 8 + layer)
        * 0x9E3779B97F4A7C15L;
  }

  /** Adds the hints whose x and y alternate in {@code pairs}. */
  void addAll(double[] pairs) {
    for (int i = 0; i < pairs.length; i += 2) {
      add(pairs[i], pairs[i + 1]);
    }
  }
}
