package orl.internal.text;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import orl.internal.io.Csv;
import orl.internal.support.BadInputException;

/** The data rows of a text file, as checked values. Every fault names the file and the line. */
public final class Table {
  /** Frames up to this are exact as doubles, and so are their differences. */
  public static final double MOST_FRAME = 1e15;

  public static final double MOST_COORDINATE = 1e9;
  private static final int MOST_NAME_BYTES = 1000;
  private static final int ROWS_FOR_A_HABIT = 10;

  /** Spreadsheets elsewhere write one thousand two hundred and thirty-four like this. */
  private static final Pattern THOUSANDS = Pattern.compile("[+-]?[1-9][0-9]{0,2},[0-9]{3}");

  private final Lines lines;
  private final Layout layout;
  private final Splitter splitter;
  private final Cells cells = new Cells();
  private final Numbers numbers = new Numbers();
  private final int width;
  private final byte[][] lastBytes;
  private final String[] lastName;
  private long rows;
  private byte mark;
  private BadInputException doubt;
  private int fewestDecimals = Integer.MAX_VALUE;

  /** Reads on from where {@link Layout#detect} stopped. */
  public Table(Lines lines, Layout layout) {
    this.lines = lines;
    this.layout = layout;
    splitter = layout.splitter(lines);
    width = layout.cells().size();
    lastBytes = new byte[width][];
    lastName = new String[width];
  }

  /** Moves to the next row, past empty ones, comments and repeated headers; false at the end. */
  public boolean next() {
    while (splitter.next(cells)) {
      int used = cells.used();
      if (used == 0 || isRepeatedHeader(used)) {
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
    if (doubt != null) {
      throw doubt;
    }
    return false;
  }

  private boolean isRepeatedHeader(int used) {
    if (!layout.hasHeader() || used != width) {
      return false;
    }
    int frame = layout.columns().get(Column.FRAME);
    return cells.ends[frame] > cells.starts[frame]
        && cells.bytes[cells.starts[frame]] > '9'
        && IntStream.range(0, width).mapToObj(this::text).toList().equals(layout.cells());
  }

  /** A scene's, track's or expert's name. Rows in a run with one name give one String. */
  public String name(int column, String what) {
    int from = cells.starts[column];
    int to = cells.ends[column];
    if (!repeats(lastBytes[column], from, to)) {
      if (from == to || to - from > MOST_NAME_BYTES) {
        throw fault(
            what
                + (from == to
                    ? " is empty"
                    : " is longer than the limit of " + MOST_NAME_BYTES + " bytes"));
      }
      lastBytes[column] = Arrays.copyOfRange(cells.bytes, from, to);
      lastName[column] = canonical(Csv.unguard(text(column)));
    }
    return lastName[column];
  }

  /** One spelling for each name, wherever it is read: macOS decomposes accents, and 1.0 is 1. */
  public static String canonical(String name) {
    return Numbers.asId(Normalizer.normalize(name, Normalizer.Form.NFC));
  }

  private boolean repeats(byte[] last, int from, int to) {
    if (last == null || last.length != to - from) {
      return false;
    }
    for (int i = 0; i < last.length; i++) {
      if (last[i] != cells.bytes[from + i]) {
        return false;
      }
    }
    return true;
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
    if (column == width - 1) {
      checkNotCut(column, what);
    }
    return value;
  }

  /** Whether the cell is "?", which is how TrajNet hides a position. */
  public boolean isHidden(int column) {
    return cells.ends[column] == cells.starts[column] + 1
        && cells.bytes[cells.starts[column]] == '?';
  }

  private double number(int column, String what, double limit) {
    double value = numbers.parse(cells.bytes, cells.starts[column], cells.ends[column]);
    if (!(Math.abs(value) <= limit)) {
      throw badCell(
          column,
          what,
          Double.isNaN(value)
              ? "is not a finite number"
              : "is beyond the limit of " + (long) limit);
    }
    if (numbers.mark != 0 && (numbers.mark != mark || doubt != null)) {
      checkMark(column, what);
    }
    return value;
  }

  /** A file has one decimal mark. A comma is taken for it once something shows that it is. */
  private void checkMark(int column, String what) {
    if (mark != 0 && numbers.mark != mark) {
      throw badCell(
          column,
          what,
          "has another decimal mark than the numbers before it; save the file without thousands"
              + " separators");
    }
    if (numbers.mark == '.'
        || layout.delimiter() == ';'
        || !THOUSANDS.matcher(text(column)).matches()) {
      doubt = null;
    } else if (mark == 0) {
      doubt =
          badCell(
              column,
              what,
              "may have a decimal comma or a thousands separator; save the file with decimal"
                  + " points, or with semicolons");
    }
    mark = numbers.mark;
  }

  /** A last line cut inside its last number still parses; only the missing decimals show it. */
  private void checkNotCut(int column, String what) {
    if (lines.unterminated()) {
      if (rows > ROWS_FOR_A_HABIT && numbers.decimals < fewestDecimals) {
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

  private String text(int column) {
    return lines.decode(cells.bytes, cells.starts[column], cells.ends[column]);
  }

  public long line() {
    return cells.line;
  }

  public BadInputException fault(String cause) {
    return lines.fault(cells.line, cause);
  }
}
