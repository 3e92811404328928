package orl.internal.tracks.rows;

import java.util.Map;
import orl.internal.text.Column;
import orl.internal.text.Layout;
import orl.internal.tracks.Format;

/** The columns of KITTI's tracking labels, in which AgentFormer also ships ETH and UCY. */
final class Kitti {
  private static final int LEFT = 6;
  private static final int X = 13;
  private static final int Z = 15;

  private Kitti() {}

  static boolean matches(Layout layout) {
    int width = layout.cells().size();
    return (width == 17 || width == 18)
        && layout.mostRows(row -> Double.isNaN(row[2]) && !Double.isNaN(row[Z]));
  }

  /** The place on the ground, or the box in the image where a tracker gave no place. */
  static Map<Column, Integer> columns(Layout layout) {
    Map<Column, Integer> columns = Format.KITTI.columns(layout.cells().size());
    // DontCare rows, whose id is -1, never have a place.
    boolean placed = layout.mostRows(row -> row[1] == -1 || (row[X] != row[Z] || row[X] > -1));
    columns.putAll(
        placed
            ? Map.of(Column.X, X, Column.Y, Z)
            : Map.of(
                Column.LEFT,
                LEFT,
                Column.TOP,
                LEFT + 1,
                Column.RIGHT,
                LEFT + 2,
                Column.BOTTOM,
                LEFT + 3));
    return columns;
  }

  /** KITTI's own rate, or that of ETH and UCY, which have no boxes. */
  static double samplesPerSecond(Layout layout) {
    return layout.mostRows(row -> row[LEFT] == -1 && row[LEFT + 2] == -1) ? 2.5 : 10;
  }
}
