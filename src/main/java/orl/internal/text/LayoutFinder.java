package orl.internal.text;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import orl.internal.support.BadInputException;
import orl.internal.support.Decimals;

/** Reads the top of a file until it meets a header or a row. */
final class LayoutFinder {
  private static final int MOST_TITLE_LINES = 1000;
  private static final int MOST_UNKNOWN_OBJECTS = 5;
  private static final int SAMPLE_ROWS = 50;
  private static final Pattern EMPTY = Pattern.compile("[\\s,;|\"]*|\\s*(```|~~~)\\w*\\s*");
  private static final Pattern NESTED = Pattern.compile("\\s*\\{\\s*\"(track|scene)\"\\s*:\\s*\\{");

  /** The user is told if two headings could be one of these columns. */
  private static final List<Column> MAIN =
      List.of(
          Column.SCENE, Column.TRACK, Column.EXPERT, Column.FRAME, Column.X, Column.Y, Column.Z);

  private final Lines lines;
  private final ColumnChoice choice;
  private final Consumer<BadInputException> badRows;
  private final List<String> titles = new ArrayList<>();
  private final List<BadInputException> unknownObjects = new ArrayList<>();
  private long firstTitleLine;
  private long lastTitleLine;

  LayoutFinder(Lines lines, ColumnChoice choice, Consumer<BadInputException> badRows) {
    this.lines = lines;
    this.choice = choice;
    this.badRows = badRows;
  }

  Layout find() {
    while (titles.size() < MOST_TITLE_LINES
        && unknownObjects.size() < MOST_UNKNOWN_OBJECTS
        && nextLine()) {
      String line = lines.text();
      if (line.indexOf(0) >= 0) {
        throw lines.fault("this is binary data, not text");
      }
      boolean json = line.stripLeading().startsWith("{");
      Optional<Layout> found = json ? asJson(line) : asHeader(line).or(() -> asRow(line));
      if (found.isPresent()) {
        unknownObjects.forEach(badRows);
        noteTitles();
        return found.get();
      }
      if (!json && !EMPTY.matcher(line).matches()) {
        firstTitleLine = titles.isEmpty() ? lines.number() : firstTitleLine;
        lastTitleLine = lines.number();
        titles.add(line);
      }
    }
    if (!unknownObjects.isEmpty()) {
      throw unknownObjects.get(0);
    }
    throw titles.isEmpty()
        ? new BadInputException(lines.file() + " is empty")
        : notAHeader(titles.get(0), firstTitleLine);
  }

  private boolean nextLine() {
    while (true) {
      try {
        return lines.next();
      } catch (BadInputException fault) {
        if (!lines.isLive() || lines.hasFatalFault()) {
          throw fault;
        }
        badRows.accept(fault);
      }
    }
  }

  private void noteTitles() {
    if (!titles.stream().allMatch(LayoutFinder::isComment)) {
      lines.note(
          "skipped %s above the data, from \"%s\""
              .formatted(Decimals.count(titles.size(), "line"), Layout.shorten(titles.get(0))));
    }
  }

  private static boolean isComment(String line) {
    return line.stripLeading().startsWith("#");
  }

  /** TrajNet++ nests its rows, and gets a layout without columns. */
  private Optional<Layout> asJson(String line) {
    boolean nested = NESTED.matcher(line).lookingAt();
    Optional<List<String>> keys =
        nested
            ? Optional.of(List.of())
            : JsonSplitter.members(line).map(m -> List.copyOf(m.keySet()));
    Optional<Map<Column, Integer>> columns =
        nested ? Optional.of(Map.of()) : keys.flatMap(this::columnsOf);
    if (columns.isEmpty()) {
      unknownObjects.add(
          keys.map(k -> notAHeader(String.join(",", k), lines.number()))
              .orElseGet(() -> lines.fault(JsonSplitter.BROKEN)));
      return Optional.empty();
    }
    lines.repeat();
    return Optional.of(
        new Layout(Layout.JSON, keys.get(), columns.get(), titles, List.of(), Optional.empty()));
  }

  private Optional<Map<Column, Integer>> columnsOf(List<String> headings) {
    Map<Column, Integer> detected = ColumnChoice.detect(headings);
    Map<Column, Integer> columns = choice.over(detected, headings);
    if (choice.unmet(headings).isPresent()
        || !choice.missing(columns.keySet()).isEmpty()
        || (detected.size() < 2 && !choice.needsHeader() && isComplete(headings))) {
      return Optional.empty();
    }
    for (Column column : MAIN) {
      if (columns.containsKey(column) && !choice.has(column)) {
        checkOnlyOne(headings, column, columns);
      }
    }
    return Optional.of(columns);
  }

  /** Whether the numbers of {@code --columns} alone say all that is needed. */
  private boolean isComplete(List<String> cells) {
    return choice.missing(choice.over(Map.of(), cells).keySet()).isEmpty();
  }

  private void checkOnlyOne(List<String> headings, Column column, Map<Column, Integer> columns) {
    String chosen = headings.get(columns.get(column));
    for (int at = 0; at < headings.size(); at++) {
      String other = headings.get(at);
      int rank = columns.containsValue(at) ? -1 : column.rank(Column.plain(other));
      if (rank == column.rank(Column.plain(chosen))) {
        throw lines.fault(
            "two columns, \"%s\" and \"%s\", are named as the %s; --columns %s=%s picks the first"
                .formatted(
                    Layout.shorten(chosen),
                    Layout.shorten(other),
                    column,
                    column,
                    columns.get(column) + 1));
      }
      if (rank >= 0) {
        lines.note(
            "column \"%s\" is the %s, and \"%s\" is not used".formatted(chosen, column, other));
      }
    }
  }

  private Optional<Layout> asHeader(String line) {
    for (char delimiter : ",;\t| ".toCharArray()) {
      List<String> cells =
          split(delimiter == ' ' ? line.replaceAll("^\\s*#|\\s+(?=[(\\[])", "") : line, delimiter);
      Optional<Map<Column, Integer>> columns = columnsOf(cells);
      if (columns.isPresent()) {
        return Optional.of(
            isComment(line) && (delimiter == ' ' || delimiter == '\t')
                ? afterComments(line, delimiter, cells, columns.get())
                : new Layout(
                    delimiter, cells, columns.get(), titles, sample(delimiter), Optional.empty()));
      }
    }
    return Optional.empty();
  }

  /** A header in a comment may have more comments after it, and need not name the last columns. */
  private Layout afterComments(
      String header, char delimiter, List<String> headings, Map<Column, Integer> columns) {
    titles.add(header);
    while (nextLine()) {
      String line = lines.text();
      if (!isComment(line) && !line.isBlank()) {
        lines.repeat();
        // The rows need not be parted as the comment is, nor have a z.
        int needed =
            columns.entrySet().stream()
                .filter(column -> column.getKey() != Column.Z)
                .mapToInt(column -> column.getValue() + 1)
                .max()
                .orElseThrow();
        char actual =
            Stream.of(delimiter, ' ', ';', ',')
                .filter(
                    d -> split(line, d).size() >= needed && !split(line, d).get(0).endsWith(","))
                .findFirst()
                .orElse(delimiter);
        List<List<String>> sample = sample(actual);
        int width = Math.max(needed, typical(sample).size());
        List<String> cells =
            Stream.concat(headings.stream(), Stream.generate(() -> "")).limit(width).toList();
        columns.values().removeIf(at -> at >= width);
        return new Layout(actual, cells, columns, titles, sample, Optional.empty());
      }
      if (titles.size() < MOST_TITLE_LINES && !line.isBlank()) {
        titles.add(line);
      }
    }
    return new Layout(delimiter, headings, columns, titles, List.of(), Optional.empty());
  }

  /** A line that is half numbers is data, even if broken: it must not pass for a title. */
  private Optional<Layout> asRow(String line) {
    if (isComment(line)) {
      return Optional.empty();
    }
    // Commas come last, since they may be decimal marks.
    for (char delimiter : ";\t| ,".toCharArray()) {
      List<String> cells = split(line, delimiter);
      long numeric = cells.stream().filter(cell -> !Double.isNaN(Numbers.roughly(cell))).count();
      boolean enough = 2 * numeric >= cells.size() || isComplete(cells);
      // In "1, 2, 3" the commas part the cells, and are not decimal marks.
      if (numeric >= 2 && enough && !cells.get(0).endsWith(",")) {
        lines.repeat();
        // Files without a header mix tabs and spaces freely.
        char actual = delimiter == '\t' && cells.equals(split(line, ' ')) ? ' ' : delimiter;
        List<List<String>> sample = sample(actual);
        List<String> row = typical(sample);
        return Optional.of(
            new Layout(actual, row, Map.of(), titles, sample, unknownHeader(delimiter, row)));
      }
    }
    return Optional.empty();
  }

  private Optional<BadInputException> unknownHeader(char delimiter, List<String> row) {
    if (titles.isEmpty()) {
      return choice.needsHeader()
          ? Optional.of(lines.fault("there is no header, so --columns must give numbers"))
          : Optional.empty();
    }
    String above = titles.get(titles.size() - 1);
    List<String> headings = split(above, delimiter);
    int known = ColumnChoice.detect(headings).size();
    boolean header =
        known >= 2 || (headings.size() == row.size() && (delimiter != ' ' || known > 0));
    return choice.needsHeader() || (header && !isComplete(row))
        ? Optional.of(notAHeader(above, lastTitleLine))
        : Optional.empty();
  }

  private List<List<String>> sample(char delimiter) {
    return lines.preview(SAMPLE_ROWS).stream().map(line -> split(line, delimiter)).toList();
  }

  /** The first row of the commonest width, or of the greatest in a tie: a row may be cut short. */
  private static List<String> typical(List<List<String>> sample) {
    List<Integer> widths = sample.stream().map(List::size).toList();
    int width =
        Collections.max(
            widths,
            Comparator.<Integer>comparingInt(w -> w < 2 ? 0 : Collections.frequency(widths, w))
                .thenComparing(Comparator.naturalOrder()));
    return sample.get(widths.indexOf(width));
  }

  private BadInputException notAHeader(String line, long number) {
    List<String> headings =
        Stream.of(',', ';', '\t', '|')
            .map(delimiter -> split(line, delimiter))
            .filter(cells -> cells.size() > 1)
            .max(Comparator.comparingInt(List::size))
            .orElseGet(() -> split(line, ' '));
    String shown = "\"" + Layout.shorten(line) + "\"";
    Optional<String> unmet = choice.unmet(headings);
    if (unmet.isPresent()) {
      return lines.fault(number, "--columns says " + unmet.get() + ", which is not in " + shown);
    }
    List<Column> missing =
        choice.missing(choice.over(ColumnChoice.detect(headings), headings).keySet());
    String which = missing.isEmpty() ? "" : " (missing: " + Column.list(missing) + ")";
    return lines.fault(
        number,
        "%s is neither a row of a known format nor a header with the columns track, frame, x and y%s; --columns says which column is which"
            .formatted(shown, which));
  }

  /** A rough split, for judging one line. It drops quotation marks and empty cells at the end. */
  static List<String> split(String line, char delimiter) {
    List<String> cells = new ArrayList<>();
    StringBuilder cell = new StringBuilder();
    boolean quoted = false;
    String text = (delimiter == ' ' ? line.replace('\t', ' ') : line) + delimiter;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '"') {
        quoted = !quoted;
      } else if (c != delimiter || (quoted && i < text.length() - 1)) {
        cell.append(c);
      } else if (delimiter != ' ' || !cell.isEmpty()) {
        cells.add(cell.toString().replace('\u00a0', ' ').strip());
        cell.setLength(0);
      }
    }
    while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    return cells;
  }
}
