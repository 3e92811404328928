package orl.internal.tracks.rows;

import java.util.Map;
import java.util.Optional;
import orl.internal.text.Column;
import orl.internal.text.Table;

/**
 * Reads a box's centre or foot, and watches for sizes that are corners and corners that are sizes.
 */
final class Boxes {
  private static final int ENOUGH_ROWS = 10;

  private final int left;
  private final int top;
  private final int farX;
  private final int farY;
  private final boolean sized;
  private final boolean foot;

  /** The variances of the last two columns, as they are and less the first two. */
  private final Spread asWritten = new Spread();

  private final Spread lessNearCorner = new Spread();
  private long rows;
  private long beyond;

  Boxes(Map<Column, Integer> columns, boolean foot) {
    this.foot = foot;
    sized = !columns.containsKey(Column.RIGHT) || !columns.containsKey(Column.BOTTOM);
    left = columns.get(Column.LEFT);
    top = columns.get(Column.TOP);
    farX = columns.get(sized ? Column.WIDTH : Column.RIGHT);
    farY = columns.get(sized ? Column.HEIGHT : Column.BOTTOM);
  }

  void positionOf(Table table, double[] position) {
    double x = table.coordinate(left, "the left edge");
    double y = table.coordinate(top, "the top edge");
    double u = table.coordinate(farX, sized ? "the width" : "the right edge");
    double v = table.coordinate(farY, sized ? "the height" : "the bottom edge");
    if (sized) {
      if (u < 0 || v < 0) {
        throw table.fault("a box cannot have a negative size; if this is no box, give --columns");
      }
      asWritten.add(u, v);
      lessNearCorner.add(u - x, v - y);
    }
    position[0] = sized ? x + u / 2 : (x + u) / 2;
    position[1] = foot ? (sized ? y + v : Math.max(y, v)) : sized ? y + v / 2 : (y + v) / 2;
    rows++;
    beyond += u >= x && (v >= y || !sized) ? 1 : 0;
  }

  Optional<String> misreading() {
    String near = "--columns left=" + (left + 1) + ",top=" + (top + 1);
    String asCorner = near + ",right=" + (farX + 1) + ",bottom=" + (farY + 1);
    String asSize = near + ",width=" + (farX + 1) + ",height=" + (farY + 1);
    if (rows < ENOUGH_ROWS) {
      return Optional.empty();
    }
    if (sized && 100 * beyond >= 95 * rows && lessNearCorner.sum < asWritten.sum) {
      return Optional.of(
          "each box's width and height move with its left and top, so they seem to be the far"
              + (" corner; if they are, give " + asCorner + ", and if not, " + asSize));
    }
    return !sized && 2 * beyond < rows
        ? Optional.of(
            "most boxes end to the left of where they start, so the far corner seems to be a size;"
                + (" if it is, give " + asSize + ", and if not, " + asCorner))
        : Optional.empty();
  }

  /** The sum of squared distances of points from their mean, by Welford's update. */
  private static final class Spread {
    private double count;
    private double meanX;
    private double meanY;
    double sum;

    void add(double x, double y) {
      double dx = x - meanX;
      double dy = y - meanY;
      count++;
      meanX += dx / count;
      meanY += dy / count;
      sum += dx * (x - meanX) + dy * (y - meanY);
    }
  }
}
