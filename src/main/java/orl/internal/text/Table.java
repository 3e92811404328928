package orl.internal.text;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import orl.internal.io.Csv;
import orl.internal.support.BadInputException;

/**
 * The data rows of a text file, as checked values. Every fault names the file and the line, and
 * reading can go on after it unless {@link Lines#hasFatalFault}.
 */
public final class Table {
  /** Frames up to this are exact as doubles, and so are their differences. */
  public static final double MOST_FRAME = 1e15;

  public static final double MOST_COORDINATE = 1e9;
  private static final int MOST_NAME_BYTES = 1000;
  private static final int ROWS_TO_COMPARE_DECIMALS = 10;

  /** A Markdown fence, or the rule under a heading. */
  private static final Pattern MARKDOWN = Pattern.compile("(```|~~~)\\w*|:?-{3,}:?|={3,}");

  private final Lines lines;
  private final Layout layout;
  private final Splitter splitter;
  private final Cells cells = new Cells();
  private final Numbers numbers = new Numbers();
  private final int width;
  private final int frameOrTime;
  private final byte[][] lastBytes;
  private final String[] lastName;
  private long rows;
  private final DecimalMark mark;
  private BadInputException doubt;
  private int fewestDecimals = Integer.MAX_VALUE;

  /** Reads on from where {@link Layout#detect} stopped. */
  public Table(Lines lines, Layout layout) {
    this.lines = lines;
    this.layout = layout;
    splitter = layout.splitter(lines);
    mark = new DecimalMark(layout);
    width = layout.cells().size();
    frameOrTime = layout.columns().getOrDefault(Column.FRAME, layout.indexOf(Column.TIME));
    lastBytes = new byte[width][];
    lastName = new String[width];
    if (layout.hasHeader()) {
      layout.cells().stream().filter(Column::isForecast).limit(1).forEach(lines::checkNoForecast);
    }
  }

  /** Moves to the next row, past empty ones, comments and repeated headers; false at the end. */
  public boolean next() {
    while (splitter.next(cells)) {
      int used = cells.used();
      if (used == 0 || isMarkup(used)) {
        continue;
      }
      if (used <= width && cells.count >= width) {
        rows++;
        return true;
      }
      if (!text(0).startsWith("#")) {
        throw fault("expected " + width + " columns but found " + used);
      }
    }
    if (mark.inDoubt()) {
      reportMisreading(doubt);
    }
    return false;
  }

  /** A fence, a rule or the header again. One byte rules out most rows. */
  private boolean isMarkup(int used) {
    byte last = cells.bytes[cells.ends[used - 1] - 1];
    if (last == '`' || last == '~' || last == '-' || last == ':' || last == '=') {
      return IntStream.range(0, used)
          .allMatch(at -> isEmpty(at) || MARKDOWN.matcher(text(at)).matches());
    }
    return frameOrTime >= 0
        && used == width
        && !isEmpty(frameOrTime)
        && cells.bytes[cells.starts[frameOrTime]] > '9'
        && IntStream.range(0, width).allMatch(at -> text(at).equals(layout.cells().get(at)));
  }

  /** Earlier rows may have been misread: that ends a file, and is a warning in a stream. */
  private void reportMisreading(BadInputException fault) {
    if (!lines.isLive()) {
      throw lines.fatal(fault);
    }
    lines.note("warning: " + fault.getMessage());
  }

  /** A scene's, track's or expert's name. Rows in a run with one name give one String. */
  public String name(int column, String what) {
    int from = cells.starts[column];
    int to = cells.ends[column];
    byte[] last = lastBytes[column];
    if (last == null || !Arrays.equals(last, 0, last.length, cells.bytes, from, to)) {
      if (from == to || to - from > MOST_NAME_BYTES) {
        String tooLong = " is longer than the limit of " + MOST_NAME_BYTES + " bytes";
        throw fault(what + (from == to ? " is empty" : tooLong));
      }
      lastBytes[column] = Arrays.copyOfRange(cells.bytes, from, to);
      double number = numbers.parse(cells.bytes, from, to);
      lastName[column] =
          !Double.isNaN(number) && mark.partsThousands(numbers)
              ? Long.toString(Math.round(1000 * number))
              : isDigits(from, to) ? text(column) : canonical(Csv.unguard(text(column)));
    }
    return lastName[column];
  }

  private boolean isDigits(int from, int to) {
    int at = from;
    while (at < to && cells.bytes[at] >= '0' && cells.bytes[at] <= '9') {
      at++;
    }
    return at == to;
  }

  /** One spelling for each name, wherever it is read: macOS decomposes accents, and 1.0 is 1. */
  public static String canonical(String name) {
    return Numbers.asId(Normalizer.normalize(name, Normalizer.Form.NFC));
  }

  public long whole(int column, String what) {
    double value = number(column, what, MOST_FRAME);
    if (value != Math.rint(value)) {
      throw badCell(column, what, "is not a whole number");
    }
    return (long) value;
  }

  public double coordinate(int column, String what) {
    double value = number(column, what, MOST_COORDINATE);
    if (numbers.mark == 0) {
      mark.sawWhole(value);
    }
    if (column == width - 1 && !layout.isJsonLines()) {
      checkNotCut(column, what);
    }
    return value;
  }

  /** The number in a cell that need not have one; NaN if it has none. */
  public double optional(int column) {
    return numbers.parse(cells.bytes, cells.starts[column], cells.ends[column]);
  }

  /**
   * A timestamp or a number, in seconds.
   *
   * @param perSecond how many of the column's unit make a second, if that is known, and else 1
   */
  public double seconds(int column, double perSecond) {
    if (Double.isNaN(optional(column))) {
      double stamp = Timestamps.seconds(text(column));
      if (Double.isNaN(stamp)) {
        throw badCell(column, "the time", "is neither a number nor like 2024-05-31 14:30:00.25");
      }
      return stamp;
    }
    double value = number(column, "the time", Timestamps.MOST_SECONDS * 1e9);
    return value / Timestamps.perSecond(value, perSecond);
  }

  public boolean isEmpty(int column) {
    return cells.starts[column] == cells.ends[column];
  }

  /** Whether this is the first row under the header. */
  public boolean isFirst() {
    return rows == 1;
  }

  /** Whether the cell is "?", which is how TrajNet hides a position. */
  public boolean isHidden(int column) {
    return cells.ends[column] == cells.starts[column] + 1
        && cells.bytes[cells.starts[column]] == '?';
  }

  private double number(int column, String what, double limit) {
    double value = numbers.parse(cells.bytes, cells.starts[column], cells.ends[column]);
    if (!(Math.abs(value) <= limit)) {
      String beyond = "is beyond the limit of " + (long) limit;
      throw badCell(column, what, Double.isNaN(value) ? "is not a finite number" : beyond);
    }
    return mark.isNew(numbers) ? withNewMark(value, column, what) : value;
  }

  private double withNewMark(double value, int column, String what) {
    if (mark.partsThousands(numbers)) {
      return Math.rint(1000 * value);
    }
    if (mark.contradicts(numbers)) {
      throw badCell(column, what, "has another decimal mark than the other numbers");
    }
    if (doubt == null && numbers.ambiguous) {
      doubt =
          badCell(
              column,
              what,
              "may have a decimal mark or a thousands separator; save the file with decimal points"
                  + " and without separators");
    }
    if (!mark.accept(numbers)) {
      reportMisreading(doubt);
    }
    return value;
  }

  /** A last line cut inside its last number still parses; only the missing decimals show it. */
  private void checkNotCut(int column, String what) {
    if (lines.unterminated()) {
      if (rows > ROWS_TO_COMPARE_DECIMALS && numbers.decimals < fewestDecimals) {
        throw badCell(column, what, "has fewer decimals than in any other row");
      }
      lines.note("line " + cells.line + " has no line ending, and was taken to be whole");
    }
    fewestDecimals = Math.min(fewestDecimals, numbers.decimals);
  }

  private BadInputException badCell(int column, String what, String cause) {
    String text = text(column);
    return fault(
        text.isEmpty() ? what + " is empty" : what + " \"" + Layout.shorten(text) + "\" " + cause);
  }

  public String text(int column) {
    return lines.decode(cells.bytes, cells.starts[column], cells.ends[column]);
  }

  public long line() {
    return cells.line;
  }

  public BadInputException fault(String cause) {
    return lines.fault(cells.line, cause);
  }
}
