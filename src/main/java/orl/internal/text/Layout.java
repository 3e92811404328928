package orl.internal.text;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import orl.internal.support.BadInputException;

/**
 * How a text file is laid out, judged from its header or, if it has none, its first rows.
 *
 * @param delimiter a space stands for any run of blanks, and a brace for JSON Lines
 * @param cells the header, the keys of JSON Lines, or a typical row
 * @param columns where the header has each column; empty if there is no header
 * @param titles the lines above the rows, and a header that is a comment
 * @param sample the first rows, roughly split; empty for JSON
 * @param unknownHeader the fault to report if a header was seen but not understood, and the rows
 *     match no known format
 */
public record Layout(
    char delimiter,
    List<String> cells,
    Map<Column, Integer> columns,
    List<String> titles,
    List<List<String>> sample,
    Optional<BadInputException> unknownHeader) {
  static final char JSON = '{';

  /** Moves past empty lines, and tells whether the next one opens a JSON object. */
  public static boolean isJson(Lines lines) {
    while (lines.next()) {
      String line = lines.text().strip();
      if (!line.isEmpty()) {
        lines.repeat();
        return line.startsWith("{");
      }
    }
    throw new BadInputException(lines.file() + " is empty");
  }

  /** For a table of experts, which must have track, frame, x and y, and no bad row. */
  public static Layout detect(Lines lines) {
    Layout layout =
        detect(
            lines,
            ColumnChoice.NONE,
            fault -> {
              throw fault;
            });
    for (Column needed : List.of(Column.FRAME, Column.X, Column.Y)) {
      if (layout.hasHeader() && layout.indexOf(needed) < 0) {
        throw lines.fault("the header must have track, frame, x and y (missing: " + needed + ")");
      }
    }
    return layout;
  }

  /**
   * Reads past any title and the header, so that the next line is the first row.
   *
   * @param badRows takes the faults of rows that come before the first valid one
   */
  public static Layout detect(
      Lines lines, ColumnChoice choice, Consumer<BadInputException> badRows) {
    return new LayoutFinder(lines, choice, badRows).find();
  }

  public boolean hasHeader() {
    return !columns.isEmpty();
  }

  /** Whether the header is a line such as "# id frame x y". */
  public boolean headerIsComment() {
    return hasHeader()
        && titles.stream()
            .anyMatch(title -> title.contains(cells.get(0)) && title.contains(cells.get(1)));
  }

  public boolean isJsonLines() {
    return delimiter == JSON;
  }

  /** The column's position, or -1. */
  public int indexOf(Column column) {
    return columns.getOrDefault(column, -1);
  }

  /** Whether more than three quarters of the first complete rows pass a test. Text is NaN. */
  public boolean mostRows(Predicate<double[]> test) {
    List<double[]> rows =
        sample.stream()
            .filter(row -> row.size() == cells.size())
            .map(row -> row.stream().mapToDouble(Numbers::roughly).toArray())
            .toList();
    return 4 * rows.stream().filter(test).count() > 3L * rows.size();
  }

  /** Up to {@code most} complete rows from the current one on, as far as they are at hand. */
  public List<List<String>> preview(Lines lines, int most) {
    return lines.preview(most).stream()
        .map(line -> LayoutFinder.split(line, delimiter))
        .filter(row -> row.size() == cells.size())
        .toList();
  }

  Splitter splitter(Lines lines) {
    if (isJsonLines()) {
      return new JsonSplitter(lines, cells);
    }
    return delimiter == ' ' ? new BlankSplitter(lines) : new CsvSplitter(lines, delimiter);
  }

  static String shorten(String text) {
    String shown = text.length() <= 60 ? text : text.substring(0, 57) + "...";
    return shown.replaceAll("[\\p{Cc}&&[^\t]]", "?");
  }
}
