package orl.internal.tracks.rows;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import orl.internal.text.Column;
import orl.internal.text.Layout;
import orl.internal.text.Table;
import orl.internal.tracks.Format;
import orl.internal.tracks.Row;

/** Reads a row's class and confidence, and asks the {@link Selection} about them. */
final class ClassColumns {
  /** The classes of MOT16 and later, from 1. */
  private static final List<String> MOT_CLASSES =
      List.of(
          ("Pedestrian PersonOnVehicle Car Bicycle Motorbike NonMotorizedVehicle StaticPerson"
                  + " Distractor Occluder OccluderOnGround OccluderFull Reflection Crowd")
              .split(" ", -1));

  private static final Pattern GENERAL =
      Pattern.compile("(?iu)ped|pers|people|human|pi[eé]ton|peat|fu(ß|ss)g|voet|人|者");

  private final Selection selection;
  private final SideTables.Facts side;
  private final int name;
  private final int number;
  private final int confidence;
  private final boolean groundTruth;

  ClassColumns(
      Format format,
      Layout layout,
      Map<Column, Integer> columns,
      boolean detections,
      SideTables.Facts side,
      Selection selection) {
    this.side = side;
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

  /**
   * The first column, not among {@code taken}, in which a quarter of the rows name people or
   * vehicles.
   */
  static OptionalInt byContent(List<List<String>> rows, Collection<Integer> taken) {
    List<List<String>> some = rows.subList(0, Math.min(rows.size(), 200));
    return IntStream.range(0, some.stream().mapToInt(List::size).max().orElse(0))
        .filter(at -> !taken.contains(at))
        .filter(
            at ->
                4 * some.stream().filter(row -> at < row.size() && isClass(row.get(at))).count()
                    >= some.size())
        .findFirst();
  }

  /**
   * A name with a number in it, such as ped_7, is an id. Words such as "adult" or "female" suggest
   * some other column.
   */
  private static boolean isClass(String cell) {
    return cell.chars().noneMatch(Character::isDigit)
        && ((ClassNames.isPerson(cell) && GENERAL.matcher(cell).find())
            || ClassNames.isVehicle(cell));
  }

  /** Whether the class comes from a side table. */
  boolean usesSideTable() {
    return name < 0 && number < 0 && !side.classes().isEmpty();
  }

  boolean keepsClass(Table table, Row row) {
    if (name < 0 && number < 0) {
      return !usesSideTable() || selection.keepsClass(side.classOf(row.scene, row.track), "");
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
