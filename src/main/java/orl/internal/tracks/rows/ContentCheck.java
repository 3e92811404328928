package orl.internal.tracks.rows;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import orl.internal.text.Column;
import orl.internal.text.Layout;
import orl.internal.text.Lines;
import orl.internal.text.SmallTable;
import orl.internal.tracks.Format;
import orl.internal.tracks.ReadOptions;

/**
 * Checks the format that was guessed for a table without a header against its first rows: ids
 * persist, frames advance, and positions change smoothly.
 */
final class ContentCheck {
  private static final int MOST_ROWS = 1500;
  private static final int ENOUGH_ROWS = 20;

  /** A usual step of more than this share of the scene's extent is a jump. */
  private static final double JUMP = 0.2;

  /** Columns, from 0, and the usual step between a track's positions as a share of their extent. */
  private record Reading(int track, int frame, int x, int y, double step) {}

  private final List<List<String>> cells;
  private final double[][] rows;
  private final int width;

  private ContentCheck(List<List<String>> cells) {
    this.cells = cells;
    rows =
        cells.stream()
            .map(row -> row.stream().mapToDouble(SmallTable::number).toArray())
            .toArray(double[][]::new);
    width = rows[0].length;
  }

  /** Why the rows are not in this format, and the {@code --columns} that would read them. */
  static Optional<String> fault(Format format, Layout layout, Lines lines, ReadOptions options) {
    Map<Column, Integer> columns = format.columns(layout.cells().size());
    int track = columns.get(Column.TRACK);
    List<List<String>> linked =
        layout.preview(lines, MOST_ROWS).stream()
            .filter(row -> !(SmallTable.number(row.get(track)) < 0))
            .toList();
    if (linked.size() < ENOUGH_ROWS) {
      return Optional.empty();
    }
    ContentCheck check = new ContentCheck(linked);
    Optional<Reading> best = check.bestReading();
    boolean metric =
        options.unit().filter(unit -> unit.matches("[cm]?m")).isPresent()
            && options.homography().isEmpty();
    return check
        .cause(columns, best, metric)
        .map(
            cause ->
                "it has no header, and is not %s: %s; %s"
                    .formatted(format.title(), cause, check.advice(best)));
  }

  /** The advice alone, for rows in no known format. */
  static String advice(Layout layout, Lines lines) {
    List<List<String>> rows = layout.preview(lines, MOST_ROWS);
    ContentCheck check = new ContentCheck(rows.isEmpty() ? List.of(layout.cells()) : rows);
    return check.advice(check.width <= 40 ? check.bestReading() : Optional.empty());
  }

  private Optional<String> cause(
      Map<Column, Integer> columns, Optional<Reading> best, boolean metric) {
    boolean box = columns.containsKey(Column.LEFT);
    int track = columns.get(Column.TRACK);
    int frame = columns.get(Column.FRAME);
    int x = columns.get(box ? Column.LEFT : Column.X);
    int y = columns.get(box ? Column.TOP : Column.Y);
    List<double[][]> steps = steps(track, frame, true);
    double step =
        steps.size() < ENOUGH_ROWS / 2 ? Double.NaN : usualStep(shortest(steps, frame), x, y);
    boolean persists = 10 * steps.size() >= rows.length && isUnique(track, frame, 0.5);
    String cause = "";
    if (share(row -> row[frame] != Math.rint(row[frame]) || row[frame] > 1e9) > 0.5) {
      cause = "column " + (frame + 1) + " does not hold frame numbers";
    } else if (share(row -> Math.abs(row[track] - Math.rint(row[track])) > 0) > 0.5) {
      cause = "column " + (track + 1) + " does not hold ids";
    } else if ((step > JUMP && steps.size() >= 2 * ENOUGH_ROWS)
        || best.filter(b -> b.track() != track && (!persists || 4 * b.step() < step)).isPresent()) {
      cause = "the ids in column " + (track + 1) + " do not follow anyone from frame to frame";
    } else if (best.filter(b -> b.x() != x).isPresent() && isClass(steps, x) && moves(steps, y)) {
      cause = "column " + (x + 1) + " never changes within a track, so it is no position";
    } else if (box
        && share(
                row ->
                    (row[4] < 2.5 || row[5] < 2.5)
                        && !(row[4] > 0 && Math.abs(row[2]) + Math.abs(row[3]) < 2))
            > 0.5) {
      cause = "columns 5 and 6 are too small for a box's size in pixels";
    } else if (box && metric && share(row -> row[width - 1] == -1) < 0.5) {
      cause = "boxes are in pixels, and --unit says otherwise";
    }
    return Optional.of(cause).filter(text -> !text.isEmpty());
  }

  private String advice(Optional<Reading> best) {
    if (best.isEmpty()) {
      return "add a header such as track,frame,x,y, or say which column is which with --columns";
    }
    Reading b = best.get();
    boolean time =
        share(row -> row[b.frame()] != Math.rint(row[b.frame()]) || row[b.frame()] > 1e9) > 0.25;
    boolean labelled =
        b.x() > 0
            && !List.of(b.track(), b.frame()).contains(b.x() - 1)
            && isClass(steps(b.track(), b.frame(), true), b.x() - 1);
    return "it seems to be --columns %s=%s,track=%s,%sx=%s,y=%s; check that, and give --unit%s too"
        .formatted(
            time ? "time" : "frame",
            b.frame() + 1,
            b.track() + 1,
            labelled ? "class=" + b.x() + "," : "",
            b.x() + 1,
            b.y() + 1,
            time ? "" : " and --fps");
  }

  /** The earliest columns that make tracks, unless later ones make much smoother tracks. */
  private Optional<Reading> bestReading() {
    Optional<Reading> best = Optional.empty();
    for (int track = 0; track < width; track++) {
      Optional<Reading> next = readingWith(track);
      if (next.isPresent() && (best.isEmpty() || 2 * next.get().step() < best.get().step())) {
        best = next;
      }
    }
    return best;
  }

  private Optional<Reading> readingWith(int track) {
    List<double[][]> steps = steps(track, 0, false);
    if (steps.size() < Math.max(ENOUGH_ROWS, rows.length) / 2
        || share(row -> Math.abs(row[track] - Math.rint(row[track])) > 0) > 0) {
      return Optional.empty();
    }
    int frame =
        IntStream.range(0, width)
            .filter(
                c ->
                    c != track
                        && steps.stream().filter(s -> s[1][c] > s[0][c]).count()
                            >= 0.9 * steps.size()
                        && isUnique(track, c, 0.95))
            .boxed()
            // Tracks share their frames, and not their positions.
            .min(
                Comparator.comparingLong(
                    c -> cells.stream().map(row -> row.get(c)).distinct().count()))
            .orElse(-1);
    int[] smooth =
        IntStream.range(0, width)
            .filter(
                c -> c != track && c != frame && moves(steps, c) && usualStep(steps, c, c) <= JUMP)
            .limit(2)
            .toArray();
    return frame < 0 || smooth.length < 2
        ? Optional.empty()
        : Optional.of(
            new Reading(
                track, frame, smooth[0], smooth[1], usualStep(steps, smooth[0], smooth[1])));
  }

  /** Each row with the one before it in its track, by frame or in the file's order. */
  private List<double[][]> steps(int track, int frame, boolean byFrame) {
    Map<String, double[]> latest = new HashMap<>();
    List<double[][]> steps = new ArrayList<>();
    for (int i :
        IntStream.range(0, rows.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> byFrame ? rows[i][frame] : 0))
            .toList()) {
      double[] before = latest.put(cells.get(i).get(track), rows[i]);
      if (before != null) {
        steps.add(new double[][] {before, rows[i]});
      }
    }
    return steps;
  }

  /** In a file that is not sorted, the first rows of a track may be far apart in time. */
  private static List<double[][]> shortest(List<double[][]> steps, int frame) {
    double[] intervals =
        steps.stream().mapToDouble(s -> s[1][frame] - s[0][frame]).sorted().toArray();
    return steps.stream()
        .filter(
            s -> Double.compare(s[1][frame] - s[0][frame], intervals[intervals.length / 4]) <= 0)
        .toList();
  }

  private double usualStep(List<double[][]> steps, int x, int y) {
    double[] lengths =
        steps.stream()
            .mapToDouble(s -> Math.hypot(s[1][x] - s[0][x], s[1][y] - s[0][y]))
            .sorted()
            .toArray();
    return lengths[lengths.length / 2] / Math.hypot(extent(x), extent(y));
  }

  private double extent(int column) {
    DoubleSummaryStatistics values =
        Stream.of(rows)
            .mapToDouble(row -> row[column])
            .filter(Double::isFinite)
            .summaryStatistics();
    return values.getMax() - values.getMin();
  }

  private static boolean moves(List<double[][]> steps, int column) {
    return 4 * steps.stream().filter(s -> Math.abs(s[1][column] - s[0][column]) > 0).count()
        > steps.size();
  }

  private boolean isClass(List<double[][]> steps, int column) {
    return !moves(steps, column)
        && share(row -> Math.abs(row[column] - Math.rint(row[column])) > 0 || row[column] >= 100)
            == 0;
  }

  /** Whether at least a share of the rows differ in their track or their frame. */
  private boolean isUnique(int track, int frame, double share) {
    return (double)
            cells.stream().map(row -> List.of(row.get(track), row.get(frame))).distinct().count()
        >= share * rows.length;
  }

  private double share(Predicate<double[]> test) {
    return (double) Stream.of(rows).filter(test).count() / rows.length;
  }
}
