package orl.internal.tracks.rows;

import java.text.Normalizer;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import orl.internal.support.BadInputException;
import orl.internal.text.Column;
import orl.internal.text.ColumnChoice;
import orl.internal.text.Layout;
import orl.internal.text.Lines;
import orl.internal.text.Table;
import orl.internal.text.UnitWords;
import orl.internal.tracks.Format;
import orl.internal.tracks.Names;
import orl.internal.tracks.ReadOptions;
import orl.internal.tracks.Row;
import orl.internal.tracks.time.Clock;
import orl.internal.tracks.time.FrameRate;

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

  /** The height of a box whose centre is x and y, if its foot is wanted; else -1. */
  private final int height;

  private final long[] hiddenRows;
  private final long[] lostRows;
  private final long[] unlinkedRows;
  private final Points points;
  private final boolean cases;
  private final boolean kitti;
  private final String onlyTrack;
  private final FrameRate rate = new FrameRate();
  private Boxes boxes;
  private boolean undecided;
  private boolean degrees;
  private Optional<String> unit;
  private Optional<Double> timeUnit = Optional.empty();

  TableRows(
      Lines lines,
      Layout layout,
      Format format,
      ReadOptions options,
      SideTables.Facts side,
      Selection selection,
      SkippedRows skipped) {
    this.lines = lines;
    this.layout = layout;
    ColumnChoice choice = options.columns();
    kitti = format == Format.KITTI;
    classFirst = format == Format.SDD && !options.strict();
    Map<Column, Integer> columns = columns(format, choice);
    cases = !columns.containsKey(Column.SCENE) && columns.containsKey(Column.CASE);
    degrees = options.degrees();
    if (!(columns.containsKey(Column.X) && columns.containsKey(Column.Y))
        && !ColumnChoice.hasBox(columns.keySet())) {
      degrees = true;
      columns.putAll(
          Map.of(Column.X, columns.get(Column.LONGITUDE), Column.Y, columns.get(Column.LATITUDE)));
    }
    ToIntFunction<Column> at = column -> columns.getOrDefault(column, -1);
    boolean box = ColumnChoice.hasBox(columns.keySet());
    boolean point = columns.containsKey(Column.X) && columns.containsKey(Column.Y);
    boolean sized = columns.containsKey(Column.WIDTH) && columns.containsKey(Column.HEIGHT);
    frame = at.applyAsInt(Column.FRAME);
    time = at.applyAsInt(Column.TIME);
    lost = box ? at.applyAsInt(Column.LOST) : -1;
    x = at.applyAsInt(point ? Column.X : Column.LEFT);
    String heading = layout.hasHeader() ? layout.cells().get(x) : "";
    degrees |= options.unit().isEmpty() && UnitWords.isDegrees(heading);
    // PeTrack's z is a person's height.
    boolean planar =
        box
            || degrees
            || options.homography().isPresent()
            || (format == Format.PETRACK && !choice.has(Column.Z));
    points =
        new Points(
            at.applyAsInt(cases ? Column.CASE : Column.SCENE),
            at.applyAsInt(Column.TRACK),
            frame,
            Stream.of(Column.X, Column.Y, Column.Z)
                .limit(planar || !columns.containsKey(Column.Z) ? 2 : 3)
                .mapToInt(at)
                .toArray());
    onlyTrack = Names.ofFile(lines.file());
    boolean foot = options.footAnchor();
    height =
        foot && sized && !box && !heading.toLowerCase(Locale.ROOT).contains("foot")
            ? at.applyAsInt(Column.HEIGHT)
            : -1;
    boxes = box ? new Boxes(columns, foot) : null;
    boxesChosen = choice.has(Column.WIDTH) || choice.has(Column.RIGHT);
    // MOT's header ends in a point of the world, which is used no more than without the header.
    undecided = box && point && !foot && !(sized && columns.containsKey(Column.Z));
    detections =
        format != Format.SDD && (kitti || box || sized || columns.containsKey(Column.CONFIDENCE));
    classes = new ClassColumns(format, layout, columns, detections, side, selection);
    unit =
        kitti && !box
            ? Optional.of("m")
            : Statements.unit(format, layout, box && !undecided ? at.applyAsInt(Column.LEFT) : x);
    if (time >= 0 && layout.hasHeader()) {
      timeUnit = UnitWords.perSecond(layout.cells().get(time));
    }
    if (sized && !box && !choice.has(Column.X) && heading.equalsIgnoreCase("x")) {
      lines.note(
          "x and y are taken as the box's centre; for its corner, give --columns left=x,top=y");
    }
    table = new Table(lines, layout);
    hiddenRows = skipped.counter("hidden by a ?");
    lostRows = skipped.counter("marked lost");
    unlinkedRows = skipped.counter(UNLINKED);
  }

  private Map<Column, Integer> columns(Format format, ColumnChoice choice) {
    Map<Column, Integer> columns = new EnumMap<>(Column.class);
    columns.putAll(
        layout.hasHeader()
            ? layout.columns()
            : choice.over(
                kitti ? Kitti.columns(layout) : format.columns(layout.cells().size()),
                layout.cells()));
    List<Column> missing = choice.missing(columns.keySet());
    if (!missing.isEmpty()) {
      throw lines.fault("--columns must also say which column is the " + missing.get(0));
    }
    // A column with any heading holds the class if it names people or vehicles and no other does.
    List<List<String>> rows = layout.sample().stream().skip(1).toList();
    List<Integer> taken =
        columns.entrySet().stream()
            .filter(c -> c.getKey() != Column.LABEL && c.getKey() != Column.CLASS)
            .map(Map.Entry::getValue)
            .toList();
    List<Integer> others =
        IntStream.range(0, layout.cells().size())
            .filter(at -> !columns.containsValue(at) || taken.contains(at))
            .boxed()
            .toList();
    if (!rows.isEmpty()
        && ClassColumns.byContent(rows, others).isEmpty()
        && !lines.isLive()
        && !choice.has(Column.LABEL)
        && !choice.has(Column.CLASS)
        && format == Format.TABLE) {
      ClassColumns.byContent(rows, taken).stream()
          .filter(at -> at < layout.cells().size() && !columns.containsValue(at))
          .forEach(
              at -> {
                columns.put(Column.LABEL, at);
                lines.note(
                    "column "
                        + (at + 1)
                        + " is taken as the class; --columns label=NUMBER picks another");
              });
    }
    return columns;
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
    if (classFirst && !classes.keepsClass(table, row)) {
      return false;
    }
    if (frame >= 0) {
      row.frame = points.frameOf(table);
    } else {
      readTime(row);
    }
    if (undecided) {
      choosePointOrBox();
    }
    if (boxes == null && points.isHidden(table)) {
      hiddenRows[0]++;
      return false;
    }
    if (detections
        && points.track() >= 0
        && (table.isEmpty(points.track()) || NO_ID.contains(points.trackOf(table)))) {
      unlinkedRows[0]++;
      return false;
    }
    if (boxes == null) {
      points.positionOf(table, row.position);
      row.position[1] += height < 0 ? 0 : table.coordinate(height, "the height") / 2;
    } else {
      boxes.positionOf(table, row.position);
    }
    row.scene = points.sceneOf(table);
    row.track = points.track() < 0 ? onlyTrack : points.trackOf(table);
    if (isTotal(points.track() == 0 ? row.track : row.scene)) {
      throw table.fault("this is a total, and not a position");
    }
    row.line = table.line();
    long flag = lost < 0 ? 0 : table.whole(lost, "the lost flag");
    if (flag != 0 && flag != 1) {
      throw table.fault("the lost flag must be 0 or 1, not " + flag);
    }
    if (time >= 0 && frame >= 0) {
      readTimeBesideFrame(row);
    }
    if (!classFirst && !classes.keepsClass(table, row)) {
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
    timeUnit = time < 0 ? timeUnit : UnitWords.perSecond(table.text(time)).or(() -> timeUnit);
    lines.note("line " + table.line() + " is a row of units, which gives x in " + table.text(x));
    return true;
  }

  private void readTime(Row row) {
    row.time = table.seconds(time, timeUnit.orElse(1.0));
    row.timeText = Normalizer.normalize(table.text(time), Normalizer.Form.NFKC);
    // A date, a time of day or a count since 1970 shows its own unit.
    if (timeUnit.isEmpty() && (row.timeText.contains(":") || (row.time > 1e9 && row.time < 4e9))) {
      timeUnit = Optional.of(1.0);
    }
  }

  private void readTimeBesideFrame(Row row) {
    try {
      readTime(row);
      if (!rate.isFull()) {
        rate.add(row.scene, row.track, row.frame, row.time);
      }
    } catch (BadInputException notATime) {
      row.timeText = ""; // The frame is enough.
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
    return degrees ? Optional.of("m") : unit;
  }

  @Override
  public Optional<Clock> impliedClock() {
    return rate.clock(timeUnit.isPresent());
  }

  @Override
  public boolean hasTimes() {
    return time >= 0;
  }

  @Override
  public Optional<Double> timeUnit() {
    return timeUnit;
  }

  @Override
  public boolean isInDegrees() {
    return degrees;
  }

  @Override
  public boolean hasCases() {
    return cases;
  }

  @Override
  public Optional<Double> sampleRate() {
    return kitti ? Optional.of(Kitti.samplesPerSecond(layout)) : Optional.empty();
  }

  boolean usesSideTable() {
    return classes.usesSideTable();
  }

  @Override
  public Optional<String> misreading() {
    return boxes == null || boxesChosen ? Optional.empty() : boxes.misreading();
  }
}
