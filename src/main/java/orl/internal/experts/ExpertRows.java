package orl.internal.experts;

import static orl.internal.tracks.walks.RowGroups.FRAME;
import static orl.internal.tracks.walks.RowGroups.LINE;
import static orl.internal.tracks.walks.RowGroups.VALUES;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import orl.internal.io.Spool;
import orl.internal.support.BadInputException;
import orl.internal.support.Decimals;
import orl.internal.support.Limits;
import orl.internal.text.Column;
import orl.internal.text.Layout;
import orl.internal.text.Lines;
import orl.internal.text.Table;
import orl.internal.tracks.Names;
import orl.internal.tracks.TrajnetScene;
import orl.internal.tracks.Video;
import orl.internal.tracks.rows.Points;
import orl.internal.tracks.rows.TrajnetRow;
import orl.internal.tracks.walks.RowGroups;

/**
 * Gathers the rows of an experts file, in any order, into sets of paths. An episode must have every
 * point once. A rolling forecast may skip some, which are interpolated.
 */
public final class ExpertRows {
  private static final int MOST_NAMES = 100_000;

  // A row's values are the expert's number, made_at, and the coordinates.
  private static final int EXPERT = VALUES;
  private static final int MADE_AT = VALUES + 1;
  private static final int POSITION = VALUES + 2;

  /** The episode is empty for rolling forecasts, which are kept track by track. */
  private record Key(String scene, String track, String episode) {}

  private final Lines lines;
  private final boolean rolling;
  private final int dimension;
  private final RowGroups<Key> groups;
  private final Map<String, Integer> numbers = new HashMap<>();
  private final List<String> names = new ArrayList<>();
  private final double[] values;

  private ExpertRows(Lines lines, boolean rolling, int dimension, Spool scratch) {
    this.lines = lines;
    this.rolling = rolling;
    this.dimension = dimension;
    values = new double[2 + dimension];
    groups = new RowGroups<>(scratch, values.length);
  }

  /** Reads the rest of a table. With a made_at column, it holds rolling forecasts. */
  static ExpertFile ofTable(Lines lines, Layout layout, double scale, Spool spool) {
    int madeAt = layout.indexOf(Column.MADE_AT);
    int expert = layout.indexOf(Column.EXPERT);
    int episode = madeAt < 0 ? layout.indexOf(Column.EPISODE) : -1;
    if (expert < 0 && madeAt < 0) {
      throw layout
          .unknownHeader()
          .orElseGet(
              () ->
                  lines.fault(
                      "an experts table needs a header with the columns track, expert, frame, x and"
                          + " y"
                          + (layout.hasHeader()
                              ? " (missing: expert; rolling forecasts have made_at instead)"
                              : "")));
    }
    try (Spool scratch = new Spool()) {
      Points points = Points.of(layout);
      ExpertRows rows = new ExpertRows(lines, madeAt >= 0, points.dimension(), scratch);
      double[] position = new double[points.dimension()];
      for (Table table = new Table(lines, layout); table.next(); ) {
        long made = madeAt < 0 ? 0 : table.whole(madeAt, "made_at");
        long frame = points.frameOf(table);
        if (madeAt >= 0 && frame < made) {
          throw table.fault(
              "frame " + frame + " is before made_at; it must be the frame that is predicted");
        }
        points.positionOf(table, position);
        rows.add(
            new Key(
                points.sceneOf(table),
                points.trackOf(table),
                episode < 0 ? "" : table.name(episode, "the episode")),
            expert < 0 ? "" : table.name(expert, "the expert"),
            made,
            frame,
            table.line(),
            position);
      }
      return rows.assemble(scale, spool);
    }
  }

  /** Reads TrajNet++ predictions as episodes. */
  static ExpertFile ofPredictions(Lines lines, double scale, Spool spool) {
    return ofPredictions(
        lines,
        false,
        scale,
        spool,
        (row, rows) -> {
          if (!row.lacksPosition()) {
            rows.add(row, row.has("scene_id") ? row.name("scene_id") : "", 0);
          }
        });
  }

  /**
   * Reads TrajNet++ predictions of each scene's primary pedestrian, taken to be made {@code steps}
   * before its end. Those of the neighbours are passed over, whatever they hold.
   */
  public static ExpertFile ofPrimaries(Lines lines, Video video, int steps, Spool spool) {
    Map<String, TrajnetScene> scenes = new HashMap<>();
    video.queries().forEach(scene -> scenes.put(Long.toString(scene.id()), scene));
    return ofPredictions(
        lines,
        true,
        video.conventions().units().scale(),
        spool,
        (row, rows) -> {
          TrajnetScene scene = scenes.get(row.name("scene_id"));
          if (scene != null && scene.track().equals(row.name("p"))) {
            rows.add(row, "", scene.lastFrame() - steps * video.conventions().frameStep());
          }
        });
  }

  private static ExpertFile ofPredictions(
      Lines lines,
      boolean rolling,
      double scale,
      Spool spool,
      BiConsumer<TrajnetRow, ExpertRows> adder) {
    try (Spool scratch = new Spool()) {
      ExpertRows rows = new ExpertRows(lines, rolling, 2, scratch);
      for (Optional<TrajnetRow> row = TrajnetRow.next(lines);
          row.isPresent();
          row = TrajnetRow.next(lines)) {
        row.filter(TrajnetRow::isPrediction)
            .ifPresent(prediction -> adder.accept(prediction, rows));
      }
      return rows.assemble(scale, spool);
    }
  }

  private void add(TrajnetRow row, String episode, long madeAt) {
    add(
        new Key("", row.name("p"), episode),
        row.name("prediction_number"),
        madeAt,
        row.whole("f"),
        lines.number(),
        row.coordinate("x"),
        row.coordinate("y"));
  }

  private void add(Key key, String expert, long madeAt, long frame, long line, double... position) {
    if (numbers.putIfAbsent(expert, names.size()) == null) {
      names.add(expert);
    }
    values[0] = numbers.get(expert);
    values[1] = (double) madeAt;
    System.arraycopy(position, 0, values, 2, dimension);
    RowGroups<Key>.Group group = groups.group(key);
    group.add(frame, line, values);
    if (rolling
        ? names.size() > Limits.EXPERTS
        : names.size() > MOST_NAMES || group.rows() > Limits.EXPERT_STEPS) {
      throw tooLarge(line);
    }
  }

  private BadInputException tooLarge(long line) {
    return BadInputException.at(
        lines.file(),
        line,
        Decimals.format(
            "a forecast is limited to %d experts and %,d rows",
            Limits.EXPERTS, Limits.EXPERT_STEPS));
  }

  private ExpertFile assemble(double scale, Spool spool) {
    List<StoredPaths> all = new ArrayList<>();
    for (Key key : groups.keys()) {
      double[] rows = groups.group(key).load();
      Map<Double, IntStream.Builder> byMadeAt = new TreeMap<>();
      for (int at = 0; at < rows.length; at += groups.width()) {
        byMadeAt.computeIfAbsent(rows[at + MADE_AT], made -> IntStream.builder()).add(at);
      }
      List<Grid> grids =
          byMadeAt.values().stream()
              .map(own -> new Grid(key, rows, own.build().toArray()))
              .toList();
      Spool.Kept kept =
          spool.keep(
              grids.stream()
                  .flatMapToDouble(grid -> Arrays.stream(grid.knots))
                  .map(value -> value * scale)
                  .toArray());
      int from = 0;
      for (Grid grid : grids) {
        int count = grid.experts.size();
        all.add(
            new StoredPaths(
                key.scene,
                key.track,
                rolling ? grid.madeAt : grid.first,
                grid.first,
                grid.spacing,
                count,
                grid.lineOf.length / count,
                dimension,
                grid.firstLine,
                kept,
                from,
                grid.skipped));
        from += grid.knots.length;
      }
    }
    return new ExpertFile(lines.file(), lines.sha256(), rolling, all, lines.notes());
  }

  /** One set of paths on evenly spaced frames. A cell is one expert at one frame. */
  private final class Grid {
    final String name;
    final long madeAt;
    final long firstLine;
    final long first;
    final long last;
    final List<Integer> experts;
    final double[] knots;
    final long[] lineOf;
    final BitSet skipped = new BitSet(0);
    long spacing;

    /** {@code own} are the places in {@code rows} of its rows. */
    Grid(Key key, double[] rows, int[] own) {
      name = Names.ofTrack(key.scene, key.track);
      madeAt = (long) rows[own[0] + MADE_AT];
      firstLine = (long) rows[own[0] + LINE];
      LongSummaryStatistics frames =
          Arrays.stream(own).mapToLong(at -> (long) rows[at + FRAME]).summaryStatistics();
      first = frames.getMin();
      last = frames.getMax();
      // An expert of rolling forecasts keeps its place from one forecast to the next.
      BitSet present = new BitSet();
      present.set(0, rolling ? names.size() : 0);
      for (int at : own) {
        present.set((int) rows[at + EXPERT]);
        spacing = spacing == 1 ? 1 : gcd(spacing, (long) rows[at + FRAME] - first);
      }
      experts =
          present.stream().boxed().sorted(Comparator.comparing(names::get, Names.ORDER)).toList();
      if (experts.size() > Limits.EXPERTS) {
        throw BadInputException.at(
            lines.file(),
            firstLine,
            name + " has " + experts.size() + " experts, and the limit is " + Limits.EXPERTS);
      }
      long cells = ((last - first) / Math.max(1, spacing) + 1) * experts.size();
      if (rolling && cells > Limits.EXPERT_STEPS) {
        throw tooLarge(firstLine);
      }
      // Frames may be two billion apart. One cell more than the rows is enough to show a hole.
      lineOf = new long[(int) (rolling ? cells : Math.min(cells, own.length + 1))];
      knots = new double[dimension * lineOf.length];
      Arrays.fill(knots, Double.NaN);
      int[] slots = new int[present.length()];
      IntStream.range(0, experts.size()).forEach(i -> slots[experts.get(i)] = i);
      for (int at : own) {
        long cell =
            ((long) rows[at + FRAME] - first) / Math.max(1, spacing) * experts.size()
                + slots[(int) rows[at + EXPERT]];
        if (cell < lineOf.length) {
          put((int) cell, rows, at);
        }
      }
      for (int cell = 0; cell < lineOf.length; cell++) {
        if (rolling) {
          skipped.set(cell, lineOf[cell] == 0);
          fillBefore(cell);
        } else if (lineOf[cell] == 0) {
          throw missing(cell);
        }
      }
    }

    private void put(int cell, double[] rows, int at) {
      for (int d = 0; d < dimension; d++) {
        if (lineOf[cell] != 0 && knots[d * lineOf.length + cell] != rows[at + POSITION + d]) {
          throw BadInputException.at(
              lines.file(),
              (long) rows[at + LINE],
              rolling
                  ? Decimals.format(
                      "%s has two forecasts of frame %.0f made at %d; the other is on line %d. An"
                          + " expert column tells several apart",
                      name, rows[at + FRAME], madeAt, lineOf[cell])
                  : Decimals.format(
                      "expert %s of %s has two positions for frame %.0f; the other is on line %d",
                      names.get((int) rows[at + EXPERT]), name, rows[at + FRAME], lineOf[cell]));
        }
        knots[d * lineOf.length + cell] = rows[at + POSITION + d];
      }
      lineOf[cell] = (long) rows[at + LINE];
    }

    /** If this cell was given, interpolates back to the one before it that its expert gave. */
    private void fillBefore(int cell) {
      int count = experts.size();
      int before = lineOf[cell] == 0 ? -1 : cell - count;
      while (before >= 0 && lineOf[before] == 0) {
        before -= count;
      }
      for (int between = before + count; before >= 0 && between < cell; between += count) {
        double share = (double) (between - before) / (cell - before);
        for (int at = 0; at < knots.length; at += lineOf.length) {
          knots[at + between] = (1 - share) * knots[at + before] + share * knots[at + cell];
        }
      }
    }

    private BadInputException missing(int cell) {
      int count = experts.size();
      return BadInputException.at(
          lines.file(),
          cell >= count ? lineOf[cell - count] : firstLine,
          Decimals.format(
              "expert %s of %s has no position for frame %d; every expert must cover frames %d to"
                  + " %d",
              names.get(experts.get(cell % count)),
              name,
              first + cell / count * spacing,
              first,
              last));
    }
  }

  private static long gcd(long a, long b) {
    return b == 0 ? a : gcd(b, a % b);
  }
}
