package orl.internal.tracks.rows;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import orl.internal.support.BadInputException;
import orl.internal.text.Column;
import orl.internal.text.ColumnChoice;
import orl.internal.text.SmallTable;
import orl.internal.text.Table;

/**
 * Finds the tables beside a track file that hold its tracks' classes or its rate, as
 * 00_tracksMeta.csv and 00_recordingMeta.csv do for inD's 00_tracks.csv. Thread-safe.
 */
public final class SideTables {
  private static final int MOST_ROWS = 1_000_000;
  private static final Predicate<String> SIDE_WORD =
      Pattern.compile(
              "meta(data)?|info|class(es)?|(label|agent|object|type|attribute|participant)s?|categories|static|summary")
          .asMatchPredicate();
  private static final Predicate<String> GENERAL_WORD =
      SIDE_WORD.or(
          Pattern.compile("tracks?|traj(ectory|ectories)?|recordings?|csv|tsv|txt|gz")
              .asMatchPredicate());

  /**
   * What the side tables say of one file.
   *
   * @param classes by track, and by scene and track where a table has scenes
   */
  public record Facts(Map<List<String>, String> classes, Optional<Double> fps, List<Path> sources) {
    public static final Facts NONE = new Facts(Map.of(), Optional.empty(), List.of());

    String classOf(String scene, String track) {
      return classes.getOrDefault(List.of(scene, track), classes.getOrDefault(List.of(track), ""));
    }
  }

  private final Optional<Charset> encoding;
  private final Map<Path, List<Path>> byFolder = new ConcurrentHashMap<>();
  private final Map<Path, Facts> byTable = new ConcurrentHashMap<>();

  public SideTables(Optional<Charset> encoding) {
    this.encoding = encoding;
  }

  /** From the tables whose names, but for words such as "meta", are part of the file's. */
  public Facts of(Path file) {
    Path folder = file.toAbsolutePath().normalize().getParent();
    Facts all = Facts.NONE;
    for (Path table :
        folder == null ? List.<Path>of() : byFolder.computeIfAbsent(folder, SideTables::list)) {
      Facts facts =
          words(file).containsAll(words(table).stream().filter(GENERAL_WORD.negate()).toList())
              ? read(table)
              : Facts.NONE;
      boolean classes = all.classes().isEmpty() && !facts.classes().isEmpty();
      if (classes || (all.fps().isEmpty() && facts.fps().isPresent())) {
        all =
            new Facts(
                classes ? facts.classes() : all.classes(),
                all.fps().or(facts::fps),
                Stream.concat(all.sources().stream(), Stream.of(table)).toList());
      }
    }
    return all;
  }

  public boolean isSideTable(Path file) {
    return hasSideName(file) && !read(file.toAbsolutePath().normalize()).equals(Facts.NONE);
  }

  /** The most specific name comes first. */
  private static List<Path> list(Path folder) {
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .filter(file -> hasSideName(file) && Files.isRegularFile(file))
          .sorted(
              Comparator.<Path>comparingInt(file -> -words(file).size())
                  .thenComparing(Comparator.naturalOrder()))
          .toList();
    } catch (IOException | UncheckedIOException unlisted) {
      return List.of();
    }
  }

  private static boolean hasSideName(Path file) {
    return file.toString().matches("(?i).*\\.(csv|tsv|txt)(\\.gz)?")
        && words(file).stream().anyMatch(SIDE_WORD);
  }

  private static List<String> words(Path file) {
    return ClassNames.words(file.getFileName().toString());
  }

  private Facts read(Path table) {
    return byTable.computeIfAbsent(
        table,
        file -> {
          try {
            return facts(SmallTable.split(SmallTable.lines(file, encoding, 10))).equals(Facts.NONE)
                ? Facts.NONE
                : facts(SmallTable.split(SmallTable.lines(file, encoding, MOST_ROWS)));
          } catch (BadInputException notATable) {
            return Facts.NONE;
          }
        });
  }

  private static Facts facts(List<List<String>> lines) {
    int width = lines.stream().mapToInt(List::size).max().orElse(0);
    List<List<String>> rows = lines.stream().dropWhile(row -> row.size() < width).toList();
    List<String> header = rows.size() < 2 ? List.of() : rows.get(0);
    Map<Column, Integer> columns = ColumnChoice.detect(header);
    if (header.isEmpty()
        || columns.containsKey(Column.X)
        || columns.containsKey(Column.LEFT)
        || (columns.containsKey(Column.TRACK) && columns.containsKey(Column.TIME))) {
      return Facts.NONE;
    }
    int track = columns.getOrDefault(Column.TRACK, -1);
    int scene = columns.getOrDefault(Column.SCENE, columns.getOrDefault(Column.CASE, -1));
    int label =
        ClassColumns.byContent(rows.subList(1, rows.size()), List.of(track, scene))
            .orElse(columns.getOrDefault(Column.CLASS, -1));
    int rate =
        IntStream.range(0, width)
            .filter(at -> header.get(at).matches("(?i)(frame[ _]?rate|fps)\\b.*"))
            .findFirst()
            .orElse(-1);
    Map<List<String>, String> classes = new HashMap<>();
    Set<Double> rates = new HashSet<>();
    for (List<String> row : rows.subList(1, rows.size())) {
      IntFunction<String> cell =
          at -> at >= 0 && at < row.size() ? Table.canonical(row.get(at)) : "";
      if (track >= 0 && label >= 0) {
        classes.put(List.of(cell.apply(track)), cell.apply(label));
        classes.put(List.of(cell.apply(scene), cell.apply(track)), cell.apply(label));
      }
      rates.add(SmallTable.number(cell.apply(rate)));
    }
    return new Facts(
        classes, rates.stream().filter(fps -> rates.size() == 1 && fps > 0).findFirst(), List.of());
  }
}
