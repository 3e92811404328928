package orl.internal.text;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import orl.internal.support.BadInputException;
import orl.internal.support.Decimals;

/**
 * How a text file is laid out, judged from its header or, if it has none, its first row.
 *
 * @param delimiter a space stands for any run of blanks
 * @param cells the header, or the first row
 * @param columns where the header has each column; empty if there is no header
 * @param strangeHeader the fault to report if a header was seen but not understood, and the rows do
 *     not speak for themselves
 */
public record Layout(
    char delimiter,
    List<String> cells,
    Map<Column, Integer> columns,
    Optional<BadInputException> strangeHeader) {
  private static final List<Column> NEEDED =
      List.of(Column.TRACK, Column.FRAME, Column.X, Column.Y);
  private static final int MOST_TITLE_LINES = 1000;
  private static final Pattern METRES = Pattern.compile(".*[ _(\\[](m|meters?|metres?)[)\\]]?");

  /** Commas come last, since they may be decimal marks. */
  private static final String DELIMITERS = ";\t| ,";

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

  /** Reads past any title and the header, so that the next line is the first row. */
  public static Layout detect(Lines lines) {
    List<String> titles = new ArrayList<>();
    long lastTitle = 0;
    while (titles.size() < MOST_TITLE_LINES && lines.next()) {
      String line = lines.text();
      if (line.indexOf(0) >= 0) {
        throw lines.fault("this is binary data, not text");
      }
      Optional<Layout> found = asHeader(lines, line);
      if (found.isEmpty() && !line.stripLeading().startsWith("#")) {
        found =
            asRow(lines, line, titles.isEmpty() ? "" : titles.get(titles.size() - 1), lastTitle);
      }
      if (found.isPresent()) {
        if (!titles.isEmpty()) {
          lines.note(
              "skipped "
                  + Decimals.count(titles.size(), "line")
                  + " above the data, from \""
                  + shorten(titles.get(0))
                  + "\"");
        }
        return found.get();
      }
      if (!line.matches("[\\s,;|\"]*")) {
        titles.add(line);
        lastTitle = lines.number();
      }
    }
    throw titles.isEmpty()
        ? new BadInputException(lines.file() + " is empty")
        : notAHeader(lines, titles.get(0), 1);
  }

  private static Optional<Layout> asHeader(Lines lines, String line) {
    for (char delimiter : ",;\t| ".toCharArray()) {
      List<String> cells =
          split(delimiter == ' ' ? line.replaceFirst("^\\s*#", "") : line, delimiter);
      Map<Column, Integer> columns = find(cells);
      if (columns.keySet().containsAll(NEEDED)) {
        columns.forEach((column, at) -> checkOnlyOne(lines, cells, column, at));
        return Optional.of(new Layout(delimiter, cells, columns, Optional.empty()));
      }
    }
    return Optional.empty();
  }

  private static void checkOnlyOne(Lines lines, List<String> cells, Column column, int chosen) {
    for (int at = 0; at < cells.size(); at++) {
      int rank = column.rank(cells.get(at));
      if (at != chosen && rank == column.rank(cells.get(chosen))) {
        throw lines.fault("two columns are named \"" + shorten(cells.get(at)) + "\"");
      }
      if (at != chosen && rank >= 0 && column != Column.LABEL) {
        lines.note(
            "column \""
                + cells.get(chosen)
                + "\" is the "
                + column
                + ", and \""
                + cells.get(at)
                + "\" is not used");
      }
    }
  }

  /** A line that is half numbers is data, even if broken: it must not pass for a title. */
  private static Optional<Layout> asRow(Lines lines, String line, String above, long aboveLine) {
    for (int i = 0; i < DELIMITERS.length(); i++) {
      char delimiter = DELIMITERS.charAt(i);
      List<String> cells = split(line, delimiter);
      long numeric = cells.stream().filter(Numbers::isNumber).count();
      // In "1, 2, 3" the commas part the cells, and are not decimal marks.
      if (numeric >= 2 && 2 * numeric >= cells.size() && !cells.get(0).endsWith(",")) {
        List<String> headings = split(above, delimiter);
        int known = find(headings).size();
        boolean header =
            known >= 2 || (headings.size() == cells.size() && (delimiter != ' ' || known > 0));
        lines.repeat();
        return Optional.of(
            new Layout(
                delimiter,
                cells,
                Map.of(),
                header ? Optional.of(notAHeader(lines, above, aboveLine)) : Optional.empty()));
      }
    }
    return Optional.empty();
  }

  private static BadInputException notAHeader(Lines lines, String line, long number) {
    Map<Column, Integer> known = find(List.of(line.split("[,;| \t]", -1)));
    List<String> missing =
        NEEDED.stream().filter(c -> !known.containsKey(c)).map(Column::toString).toList();
    return lines.fault(
        number,
        "\""
            + shorten(line)
            + "\" is neither a row of a known format nor a header with the columns track, frame, x"
            + " and y"
            + (missing.isEmpty() ? "" : " (missing: " + String.join(", ", missing) + ")"));
  }

  private static Map<Column, Integer> find(List<String> headings) {
    Map<Column, Integer> columns = new EnumMap<>(Column.class);
    for (Column column : Column.values()) {
      int best = Integer.MAX_VALUE;
      for (int at = 0; at < headings.size(); at++) {
        int rank = column.rank(headings.get(at));
        if (rank >= 0 && rank < best) {
          best = rank;
          columns.put(column, at);
        }
      }
    }
    return columns;
  }

  /** A rough split, for judging one line. It drops quotation marks and empty cells at the end. */
  private static List<String> split(String line, char delimiter) {
    List<String> cells = new ArrayList<>();
    StringBuilder cell = new StringBuilder();
    boolean quoted = false;
    String text =
        (delimiter == ' ' ? line.replace('\t', ' ') : line).replace('\u00a0', ' ') + delimiter;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '"') {
        quoted = !quoted;
      } else if (c != delimiter || (quoted && i < text.length() - 1)) {
        cell.append(c);
      } else if (delimiter != ' ' || !cell.isEmpty()) {
        cells.add(cell.toString().strip());
        cell.setLength(0);
      }
    }
    while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    return cells;
  }

  public boolean hasHeader() {
    return !columns.isEmpty();
  }

  /** The column's position, or -1. */
  public int indexOf(Column column) {
    return columns.getOrDefault(column, -1);
  }

  /** Whether the heading of x says that it is in metres, as "x (m)" does. */
  public boolean saysMetres() {
    return hasHeader()
        && METRES.matcher(cells.get(indexOf(Column.X)).toLowerCase(Locale.ROOT)).matches();
  }

  public boolean isNumber(int column) {
    return Numbers.isNumber(cells.get(column));
  }

  Splitter splitter(Lines lines) {
    // Headerless files mix tabs and spaces freely, and have no empty cells.
    boolean blanks = delimiter == ' ' || (delimiter == '\t' && !hasHeader());
    return blanks ? new BlankSplitter(lines) : new CsvSplitter(lines, delimiter);
  }

  static String shorten(String text) {
    return text.length() <= 60 ? text : text.substring(0, 57) + "...";
  }
}
