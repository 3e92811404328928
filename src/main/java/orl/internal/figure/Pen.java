package orl.internal.figure;

import java.awt.Shape;
import java.awt.geom.Path2D;
import java.util.List;

/**
 * How a shape is drawn.
 *
 * @param colour as 0xRRGGBB
 * @param width of the line; 0 fills the shape instead
 * @param dashes the lengths of dashes and gaps in turn; none for a solid line
 */
record Pen(int colour, double width, double opacity, List<Integer> dashes) {
  static final int BLACK = 0x1C1C1C;
  static final int GREY = 0x8C8C8C;

  /**
   * After Okabe and Ito's colours, for colour-blind readers. Dashes and a darker blue suit printing
   * in grey.
   */
  private static final List<Pen> SERIES =
      List.of(
          line(0xD55E00, 1.8),
          line(0x00456E, 1.2, 6, 3),
          line(0x009E73, 1.8, 2, 2),
          line(0xCC79A7, 1.6, 9, 2, 2, 2),
          line(0x555555, 1.2, 12, 4),
          line(0xE69F00, 1.6, 4, 4),
          line(0x56B4E9, 1.2),
          line(BLACK, 1, 1, 3));

  static Pen line(int colour, double width, Integer... dashes) {
    return new Pen(colour, width, 1, List.of(dashes));
  }

  static Pen fill(int colour) {
    return line(colour, 0);
  }

  /** The pen of a figure's n-th method or expert. */
  static Pen series(int n) {
    return SERIES.get(n % SERIES.size());
  }

  /**
   * The symbol that marks a point of this pen's line: a circle, a square, a triangle or a diamond.
   */
  Shape marker(double x, double y) {
    int kind = Math.max(0, SERIES.indexOf(this)) % 4;
    int corners = List.of(12, 4, 3, 4).get(kind);
    double radius = kind == 0 ? 2.5 : 3.4;
    Path2D marker = new Path2D.Double();
    for (int i = 0; i < corners; i++) {
      double angle = 2 * Math.PI * (i + (kind == 1 ? 0.5 : 0)) / corners;
      if (i == 0) {
        marker.moveTo(x + radius * Math.sin(angle), y - radius * Math.cos(angle));
      } else {
        marker.lineTo(x + radius * Math.sin(angle), y - radius * Math.cos(angle));
      }
    }
    marker.closePath();
    return marker;
  }

  /** The pen of a future: the more probable it is, the darker and the wider. */
  static Pen future(double probability) {
    return new Pen(
        0x5B2A86,
        Math.round(7 + 25 * probability) / 10.0,
        Math.round(20 + 80 * Math.sqrt(probability)) / 100.0,
        List.of());
  }

  Pen withOpacity(double other) {
    return new Pen(colour, width, other, dashes);
  }
}
