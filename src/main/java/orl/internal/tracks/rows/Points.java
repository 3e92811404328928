package orl.internal.tracks.rows;

import java.util.stream.Stream;
import orl.internal.text.Column;
import orl.internal.text.Layout;
import orl.internal.text.Table;

/**
 * Where the columns are in a table that gives a point per frame; -1 for those that it lacks.
 *
 * @param coordinates the columns of x, y and perhaps z
 */
@SuppressWarnings("ArrayRecordComponent") // Read once a row.
public record Points(int scene, int track, int frame, int[] coordinates) {
  private static final String[] AXES = {"x", "y", "z"};

  public static Points of(Layout layout) {
    return new Points(
        layout.indexOf(Column.SCENE),
        layout.indexOf(Column.TRACK),
        layout.indexOf(Column.FRAME),
        Stream.of(Column.X, Column.Y, Column.Z)
            .mapToInt(layout::indexOf)
            .filter(at -> at >= 0)
            .toArray());
  }

  public int dimension() {
    return coordinates.length;
  }

  /** The row's scene; empty if the table has no such column. */
  public String sceneOf(Table table) {
    return scene < 0 ? "" : table.name(scene, "the scene");
  }

  public String trackOf(Table table) {
    return table.name(track, "the track");
  }

  public long frameOf(Table table) {
    return table.whole(frame, "the frame");
  }

  public boolean isHidden(Table table) {
    return table.isHidden(coordinates[0]) && table.isHidden(coordinates[1]);
  }

  /** Overwrites the start of {@code position} with the row's. */
  public void positionOf(Table table, double[] position) {
    for (int d = 0; d < coordinates.length; d++) {
      position[d] = table.coordinate(coordinates[d], AXES[d]);
    }
  }
}
