package orl.internal.tracks.rows;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import orl.internal.support.BadInputException;
import orl.internal.text.Column;
import orl.internal.text.ColumnChoice;
import orl.internal.text.Layout;
import orl.internal.text.Lines;
import orl.internal.text.Table;
import orl.internal.text.UnitWords;
import orl.internal.tracks.Format;
import orl.internal.tracks.ReadOptions;
import orl.internal.tracks.Row;

/** The rows of every format that has columns, whether a header or the format says what they are. */
public final class TableRows implements RowSource {
  public static final String UNLINKED = "that no tracker has linked (id -1 or none)";
  private static final Set<String> NO_ID = Set.of("-1", "(1)", "1-", "nan", "NaN", "None", "null");
  private static final Set<String> TOTALS =
      Set.of("total", "total:", "totals", "grand total", "subtotal", "sum");
  private static final Pattern UNIT_CELL =
      Pattern.compile("[(\\[]?(?!(?i:na|nan|inf|null|none)$)\\p{L}+[)\\]]?");

  private final Lines lines;
  private final Layout layout;
  private final Table table;
  private final ClassColumns classes;
  private final boolean boxesChosen;
  private final boolean detections;

  /** A third of SDD's rows are of other classes, and need no parsing unless --strict is given. */
  private final boolean classFirst;

  private final int frame;
  private final int time;
  private final int lost;
  private final int x;
  private final long[] hiddenRows;
  private final long[] lostRows;
  private final long[] unlinkedRows;
  private final Points points;
  private Boxes boxes;
  private boolean undecided;
  private Optional<String> unit;
  private double perSecond = 1;

  /** The frame and time of the first row and of the latest frame, where a table has both. */
  private final double[] span = {Double.NaN, 0, Double.NEGATIVE_INFINITY, 0};

  TableRows(
      Lines lines,
      Layout layout,
      Format format,
      ReadOptions options,
      Selection selection,
      SkippedRows skipped) {
    this.lines = lines;
    this.layout = layout;
    ColumnChoice choice = options.columns();
    classFirst = format == Format.SDD && !options.strict();
    Map<Column, Integer> columns =
        layout.hasHeader()
            ? layout.columns()
            : choice.over(format.columns(layout.cells().size()), layout.cells());
    List<Column> missing = ColumnChoice.missing(columns.keySet());
    if (!missing.isEmpty()) {
      throw lines.fault("--columns must also say which column is the " + missing.get(0));
    }
    ToIntFunction<Column> at = column -> columns.getOrDefault(column, -1);
    boolean box = ColumnChoice.hasBox(columns.keySet());
    boolean point = columns.containsKey(Column.X) && columns.containsKey(Column.Y);
    boolean sized = columns.containsKey(Column.WIDTH) && columns.containsKey(Column.HEIGHT);
    // PeTrack's z is a person's height.
    boolean planar = box || (format == Format.PETRACK && !choice.has(Column.Z));
    frame = at.applyAsInt(Column.FRAME);
    time = at.applyAsInt(Column.TIME);
    lost = box ? at.applyAsInt(Column.LOST) : -1;
    x = at.applyAsInt(point ? Column.X : Column.LEFT);
    points =
        new Points(
            at.applyAsInt(Column.SCENE),
            at.applyAsInt(Column.TRACK),
            frame,
            Stream.of(Column.X, Column.Y, Column.Z)
                .limit(planar || !columns.containsKey(Column.Z) ? 2 : 3)
                .mapToInt(at)
                .toArray());
    boxes = box ? new Boxes(columns) : null;
    boxesChosen = choice.has(Column.WIDTH) || choice.has(Column.RIGHT);
    // MOT's header ends in a point of the world, which is used no more than without the header.
    undecided = box && point && !(sized && columns.containsKey(Column.Z));
    detections = format != Format.SDD && (box || sized || columns.containsKey(Column.CONFIDENCE));
    classes = new ClassColumns(format, layout, columns, detections, selection);
    unit = Statements.unit(format, layout, box && !undecided ? at.applyAsInt(Column.LEFT) : x);
    if (time >= 0 && layout.hasHeader()) {
      perSecond = UnitWords.perSecond(layout.cells().get(time)).orElse(1.0);
    }
    if (sized
        && !box
        && !choice.has(Column.X)
        && layout.hasHeader()
        && layout.cells().get(x).equalsIgnoreCase("x")) {
      lines.note(
          "x and y are taken as the box's centre; for its corner, give --columns left=x,top=y");
    }
    table = new Table(lines, layout);
    hiddenRows = skipped.counter("hidden by a ?");
    lostRows = skipped.counter("marked lost");
    unlinkedRows = skipped.counter(UNLINKED);
  }

  @Override
  public boolean next(Row row) {
    while (table.next()) {
      if (!(table.isFirst() && isRowOfUnits()) && read(row)) {
        return true;
      }
    }
    return false;
  }

  private boolean read(Row row) {
    if (classFirst && !classes.keepsClass(table)) {
      return false;
    }
    if (frame >= 0) {
      row.frame = points.frameOf(table);
    } else {
      row.time = table.seconds(time, perSecond);
    }
    if (undecided) {
      choosePointOrBox();
    }
    if (boxes == null && points.isHidden(table)) {
      hiddenRows[0]++;
      return false;
    }
    if (detections && (table.isEmpty(points.track()) || NO_ID.contains(points.trackOf(table)))) {
      unlinkedRows[0]++;
      return false;
    }
    if (boxes == null) {
      points.positionOf(table, row.position);
    } else {
      boxes.centreOf(table, row.position);
    }
    row.scene = points.sceneOf(table);
    row.track = points.trackOf(table);
    if (isTotal(points.track() == 0 ? row.track : row.scene)) {
      throw table.fault("this is a total, and not a position");
    }
    row.line = table.line();
    long flag = lost < 0 ? 0 : table.whole(lost, "the lost flag");
    if (flag != 0 && flag != 1) {
      throw table.fault("the lost flag must be 0 or 1, not " + flag);
    }
    if (time >= 0 && frame >= 0 && (double) row.frame > span[2]) {
      extendSpan(row.frame);
    }
    if (!classFirst && !classes.keepsClass(table)) {
      return false;
    }
    lostRows[0] += flag;
    return flag == 0 && classes.keepsConfidence(table);
  }

  /** A spreadsheet's sums can pass for a frame and a position. */
  private static boolean isTotal(String name) {
    return !name.isEmpty()
        && name.charAt(0) > '9'
        && TOTALS.contains(name.toLowerCase(Locale.ROOT));
  }

  /** A table with both has its point used, unless that is only a placeholder. */
  private void choosePointOrBox() {
    undecided = false;
    double first = table.optional(x);
    boolean placeholder =
        table.isEmpty(x) || (first == -1 && table.optional(points.coordinates()[1]) == -1);
    boxes = placeholder ? boxes : null;
  }

  private boolean isRowOfUnits() {
    int clock = frame >= 0 ? frame : time;
    if (layout.isJsonLines()
        || !UNIT_CELL.matcher(table.text(x)).matches()
        || table.text(clock).matches(".*[0-9].*")) {
      return false;
    }
    unit = UnitWords.length(table.text(x)).filter(word -> !word.equals("px")).or(() -> unit);
    perSecond = time < 0 ? 1 : UnitWords.perSecond(table.text(time)).orElse(perSecond);
    lines.note("line " + table.line() + " is a row of units, which gives x in " + table.text(x));
    return true;
  }

  private void extendSpan(long latest) {
    try {
      span[3] = table.isEmpty(time) ? Double.NaN : table.seconds(time, perSecond);
    } catch (BadInputException notATime) {
      span[3] = Double.NaN; // The frames are what counts.
    }
    span[2] = Double.isNaN(span[3]) ? Double.POSITIVE_INFINITY : (double) latest;
    if (Double.isNaN(span[0])) {
      System.arraycopy(span, 2, span, 0, 2);
    }
  }

  @Override
  public int dimension() {
    return points.dimension();
  }

  @Override
  public boolean isTimed() {
    return frame < 0;
  }

  @Override
  public Optional<String> unit() {
    return unit;
  }

  @Override
  public Optional<Double> impliedFps() {
    return Optional.of((span[2] - span[0]) / (span[3] - span[1]))
        .filter(fps -> fps >= 0.5 && fps <= 1000 && span[3] - span[1] >= 1);
  }

  @Override
  public Optional<String> misreading() {
    return boxes == null || boxesChosen ? Optional.empty() : boxes.misreading();
  }
}
