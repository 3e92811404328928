package orl.internal.text;

import static orl.internal.text.Column.BOTTOM;
import static orl.internal.text.Column.FRAME;
import static orl.internal.text.Column.HEIGHT;
import static orl.internal.text.Column.LEFT;
import static orl.internal.text.Column.RIGHT;
import static orl.internal.text.Column.TIME;
import static orl.internal.text.Column.TOP;
import static orl.internal.text.Column.TRACK;
import static orl.internal.text.Column.WIDTH;
import static orl.internal.text.Column.X;
import static orl.internal.text.Column.Y;
import static orl.internal.text.Column.Z;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import orl.internal.support.BadInputException;

/**
 * What {@code --columns} says. The columns that it leaves open are found by their headings.
 *
 * @param given a heading, or a number from 1
 * @param trackOptional whether a table without a track column is one track
 */
public record ColumnChoice(Map<Column, String> given, boolean trackOptional) {
  public static final ColumnChoice NONE = new ColumnChoice(Map.of(), false);

  private static final Set<Column> KEYS =
      EnumSet.complementOf(EnumSet.of(Column.CASE, Column.EXPERT, Column.EPISODE, Column.MADE_AT));

  /** Reads text such as {@code track=NO,time=1,x=East,y=North}. */
  public static ColumnChoice parse(String text) {
    Map<Column, String> given = new EnumMap<>(Column.class);
    for (String pair : text.split(",", -1)) {
      String[] sides = pair.split("=", 2);
      String key = Column.plain(sides[0]);
      Optional<Column> column = KEYS.stream().filter(c -> c.rank(key) >= 0).findFirst();
      if (column.isEmpty() || sides.length < 2 || sides[1].strip().matches("0*")) {
        throw new BadInputException(
            "--columns takes KEY=HEADING or KEY=NUMBER (from 1), not \"%s\"; the keys are %s"
                .formatted(pair, Column.list(KEYS)));
      }
      if (given.put(column.get(), sides[1].strip()) != null) {
        throw new BadInputException("--columns gives " + column.get() + " twice");
      }
    }
    return new ColumnChoice(given, false);
  }

  public boolean has(Column column) {
    return given.containsKey(column);
  }

  /** Whether any column is given by its heading. */
  boolean needsHeader() {
    return !given.values().stream().allMatch(ColumnChoice::isNumber);
  }

  private static boolean isNumber(String reference) {
    return reference.matches("[0-9]{1,6}");
  }

  /** The first choice that these headings cannot meet, as the user wrote it. */
  public Optional<String> unmet(List<String> headings) {
    return given.entrySet().stream()
        .filter(choice -> locate(choice.getValue(), headings) < 0)
        .map(choice -> choice.getKey() + "=" + choice.getValue())
        .findFirst();
  }

  private static int locate(String reference, List<String> headings) {
    if (isNumber(reference)) {
      int number = Integer.parseInt(reference);
      return number <= headings.size() ? number - 1 : -1;
    }
    List<String> plain = headings.stream().map(Column::plain).toList();
    String wanted = Column.plain(reference);
    return headings.contains(reference)
        ? headings.indexOf(reference)
        : Collections.frequency(plain, wanted) == 1 ? plain.indexOf(wanted) : -1;
  }

  /** The chosen columns, and those of {@code detected} that do not clash with them. */
  public Map<Column, Integer> over(Map<Column, Integer> detected, List<String> headings) {
    Map<Column, Integer> chosen = new EnumMap<>(Column.class);
    given.forEach((column, reference) -> chosen.put(column, locate(reference, headings)));
    chosen.values().removeIf(at -> at < 0);
    Map<Column, Integer> columns = new EnumMap<>(Column.class);
    columns.putAll(detected);
    columns.values().removeAll(chosen.values());
    chosen.keySet().forEach(c -> replacedBy(c).forEach(columns::remove));
    columns.putAll(chosen);
    return columns;
  }

  /** The detected columns that are ignored when the user chooses this one. */
  private static List<Column> replacedBy(Column chosen) {
    return switch (chosen) {
      case TIME -> List.of(FRAME);
      case X -> List.of(Z, LEFT, TOP);
      case LONGITUDE, LATITUDE -> List.of(X, Y, Z, LEFT, TOP);
      case LEFT -> List.of(X, Y, Z);
      case RIGHT -> List.of(X, Y, Z, WIDTH, HEIGHT);
      case WIDTH -> List.of(RIGHT, BOTTOM);
      case LABEL, CLASS -> List.of(Column.LABEL, Column.CLASS);
      default -> List.of();
    };
  }

  /** The columns that these headings name, each by its best name. */
  public static Map<Column, Integer> detect(List<String> headings) {
    Map<Column, Integer> columns = new EnumMap<>(Column.class);
    List<String> plain = headings.stream().map(Column::plain).toList();
    for (Column column : Column.values()) {
      IntStream.range(0, plain.size())
          .filter(at -> column.rank(plain.get(at)) >= 0)
          .boxed()
          .min(Comparator.comparingInt(at -> column.rank(plain.get(at))))
          .ifPresent(at -> columns.put(column, at));
    }
    if (isMotHeader(plain)) {
      columns.keySet().removeAll(List.of(X, Y, Z));
      columns.putAll(Map.of(LEFT, 2, TOP, 3));
    }
    return columns;
  }

  /** Whether these are MOT's nine or ten columns, with the box's corner headed x and y. */
  private static boolean isMotHeader(List<String> plain) {
    List<Column> order = List.of(FRAME, TRACK, X, Y, WIDTH, HEIGHT, Column.CONFIDENCE);
    return (plain.size() == 9 || plain.size() == 10)
        && plain.subList(2, 4).equals(List.of("x", "y"))
        && IntStream.range(0, order.size()).allMatch(at -> order.get(at).rank(plain.get(at)) >= 0)
        && plain.stream().allMatch(heading -> Column.LABEL.rank(heading) < 0);
  }

  /**
   * Which of track, frame, x and y are lacking. A time stands for a frame, a box or degrees for x
   * and y.
   */
  public List<Column> missing(Set<Column> found) {
    List<Column> missing = new ArrayList<>(List.of(TRACK, FRAME, X, Y));
    missing.removeAll(found);
    if (found.contains(TIME)) {
      missing.remove(FRAME);
    }
    if (trackOptional) {
      missing.remove(TRACK);
    }
    if (hasBox(found) || found.containsAll(List.of(Column.LONGITUDE, Column.LATITUDE))) {
      missing.removeAll(List.of(X, Y));
    }
    return missing;
  }

  public static boolean hasBox(Set<Column> found) {
    return found.containsAll(List.of(LEFT, TOP, RIGHT, BOTTOM))
        || found.containsAll(List.of(LEFT, TOP, WIDTH, HEIGHT));
  }
}
