package orl.internal.tracks.rows;

import java.util.List;
import java.util.Map;
import orl.internal.text.Column;
import orl.internal.text.Layout;
import orl.internal.text.Table;
import orl.internal.tracks.Format;

/** Reads a row's class and confidence, and asks the {@link Selection} about them. */
final class ClassColumns {
  /** The classes of MOT16 and later, from 1. */
  private static final List<String> MOT_CLASSES =
      List.of(
          ("Pedestrian PersonOnVehicle Car Bicycle Motorbike NonMotorizedVehicle StaticPerson"
                  + " Distractor Occluder OccluderOnGround OccluderFull Reflection Crowd")
              .split(" ", -1));

  private final Selection selection;
  private final int name;
  private final int number;
  private final int confidence;
  private final boolean groundTruth;

  ClassColumns(
      Format format,
      Layout layout,
      Map<Column, Integer> columns,
      boolean detections,
      Selection selection) {
    this.selection = selection;
    name = columns.getOrDefault(Column.LABEL, -1);
    confidence = columns.getOrDefault(Column.CONFIDENCE, -1);
    boolean mot = format == Format.MOT && !layout.hasHeader();
    int width = layout.cells().size();
    // Ground truth ends in a class and a visibility; results in a class or a point, or -1 for none.
    groundTruth = mot && width == 9 && layout.mostRows(row -> row[7] >= 1 && row[8] >= 0);
    boolean noClass =
        mot
            && width >= 8
            && !groundTruth
            && !layout.mostRows(
                row -> row[7] >= 0 && row[7] == Math.rint(row[7]) && (width < 10 || row[8] == -1));
    int stated = columns.getOrDefault(Column.CLASS, -1);
    number = noClass && stated == 7 ? -1 : stated;
    selection.use(
        format == Format.SDD || groundTruth
            ? Selection.Scheme.FIXED
            : detections ? Selection.Scheme.DETECTOR : Selection.Scheme.FREE);
  }

  boolean keepsClass(Table table) {
    if (name < 0 && number < 0) {
      return true;
    }
    String alias = word(table, number);
    double id = groundTruth && number >= 0 ? table.optional(number) : 0;
    return selection.keepsClass(
        id >= 1 && id <= MOT_CLASSES.size() ? MOT_CLASSES.get((int) id - 1) : word(table, name),
        alias);
  }

  private static String word(Table table, int column) {
    return column < 0 || table.isEmpty(column) ? "" : table.name(column, "the label");
  }

  /** In MOT's ground truth every class but the first has a confidence of 0, which is ignored. */
  boolean keepsConfidence(Table table) {
    boolean none = confidence < 0 || (groundTruth && number >= 0 && table.optional(number) > 1);
    return selection.keepsConfidence(none ? Double.NaN : table.optional(confidence));
  }
}
