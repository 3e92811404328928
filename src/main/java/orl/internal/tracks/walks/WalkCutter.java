package orl.internal.tracks.walks;

import static orl.internal.tracks.walks.RowGroups.FRAME;
import static orl.internal.tracks.walks.RowGroups.LINE;
import static orl.internal.tracks.walks.RowGroups.VALUES;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import orl.internal.io.Spool;
import orl.internal.support.BadInputException;
import orl.internal.support.Decimals;
import orl.internal.tracks.Conventions;
import orl.internal.tracks.Names;
import orl.internal.tracks.Row;
import orl.internal.tracks.TimedRows;
import orl.internal.tracks.Walk;
import orl.internal.tracks.rows.SkippedRows;
import orl.internal.tracks.time.Clock;
import orl.internal.tracks.time.FrameSteps;
import orl.internal.tracks.time.Resampler;

/** Gathers rows by track, orders them, fills short gaps and splits the tracks at long ones. */
public final class WalkCutter {
  private static final int MOST_TRACK_SAMPLES = 10_000_000;

  private record Key(String scene, String track) {
    @Override
    public String toString() {
      return Names.ofTrack(scene, track);
    }
  }

  private final Path file;
  private final SkippedRows skipped;

  private final int dimension;
  private final int width;
  private final boolean timed;
  private final boolean hasTimes;

  /** A row's position, and then the text of its time if it has one. */
  private final double[] values;

  private final RowGroups<Key> groups;
  private Key key;
  private RowGroups<Key>.Group group;
  private Optional<Clock> clock = Optional.empty();
  private long used;

  public WalkCutter(
      Path file,
      int dimension,
      boolean timed,
      boolean hasTimes,
      SkippedRows skipped,
      Spool scratch) {
    this.file = file;
    this.dimension = dimension;
    this.timed = timed;
    this.skipped = skipped;

    this.hasTimes = hasTimes;
    values = new double[dimension + (hasTimes ? TimedRows.TEXT : 0)];
    width = VALUES + values.length;
    groups = new RowGroups<>(scratch, values.length);
  }

  public void add(Row row) {
    if (group == null || !row.track.equals(key.track()) || !row.scene.equals(key.scene())) {
      key = new Key(row.scene, row.track);
      group = groups.group(key);
    }
    if (hasTimes) {
      System.arraycopy(row.position, 0, values, 0, dimension);
      TimedRows.pack(row.timeText, values, dimension);
    }
    group.addAt(timed ? row.time : (double) row.frame, row.line, hasTimes ? values : row.position);
  }

  /**
   * Starts the rows of a file, whose tracks must be its own. The result forgets that file's rows so
   * far.
   */
  public Runnable startPart() {
    int earlier = groups.size();
    return () -> {
      groups.keepFirst(earlier);
      group = null;
    };
  }

  /** Settles how times become frames, if the rows have times. Call it after the last row. */
  public Optional<Clock> setClock(Optional<Double> fps, boolean inSeconds, Consumer<String> notes) {
    if (timed) {
      Clock.Finder finder = new Clock.Finder();
      for (Key each : keysByName()) {
        double[] rows = load(each);
        finder.add(
            IntStream.range(0, rows.length / width)
                .mapToDouble(i -> rows[i * width + FRAME])
                .toArray());
      }
      clock = Optional.of(finder.clock(fps, inSeconds, notes));
    }
    return clock;
  }

  public FrameSteps steps() {
    FrameSteps steps = new FrameSteps();
    for (Key each : timed ? List.<Key>of() : groups.keys()) {
      double[] rows = load(each);
      for (int at = width; at < rows.length; at += width) {
        steps.add(frame(rows, at) - frame(rows, at - width));
      }
    }
    return steps;
  }

  /** Each scene's walks, in pixels. */
  public Map<String, List<Walk>> cut(Conventions conventions, Spool spool) {
    Map<String, List<Walk>> scenes = new TreeMap<>(Names.ORDER);
    long step = conventions.frameStep();
    for (Key each : keysByName()) {
      List<Walk> walks = scenes.computeIfAbsent(each.scene(), s -> new ArrayList<>());
      double[] rows = load(each);
      int end = dropEarlyRows(each, rows, step);
      used += end / width;
      if (timed) {
        resample(each, rows, end, conventions, spool, walks);
      }
      for (int from = 0, to; !timed && from < end; from = to) {
        to = from + width;
        while (to < end && continues(frame(rows, to) - frame(rows, to - width), conventions)) {
          to += width;
        }
        List<TimedRows.Entry> entries = new ArrayList<>();
        for (int at = from; hasTimes && at < to; at += width) {
          int sample = (int) ((frame(rows, at) - frame(rows, from)) / step);
          entries.add(
              new TimedRows.Entry(
                  rows[at + FRAME] / conventions.fps(),
                  frame(rows, at),
                  sample,
                  0,
                  pixels(rows, at, conventions),
                  TimedRows.unpack(rows, at + VALUES + dimension)));
        }
        walks.add(walk(each, rows, from, to, entries, conventions, spool));
      }
    }
    return scenes;
  }

  /** Cuts timed rows into walks. The samples overwrite the rows, as frames and positions. */
  private void resample(
      Key key, double[] rows, int end, Conventions conventions, Spool spool, List<Walk> walks) {
    Resampler resampler = conventions.resampler();
    List<TimedRows.Entry> entries = new ArrayList<>();
    int filled = 0;
    for (int at = 0; at < end; at += width) {
      double seconds = clock.orElseThrow().seconds(rows[at + FRAME]);
      long frame = clock.orElseThrow().frame(rows[at + FRAME]);
      double[] position = pixels(rows, at, conventions);
      String time = TimedRows.unpack(rows, at + VALUES + dimension);
      if (at > 0 && !resampler.continues(seconds)) {
        walks.add(walk(key, rows, 0, filled, entries, conventions, spool));
        entries.clear();
        filled = 0;
      }
      if (resampler.add(
              seconds, frame, conventions.times().orElseThrow().resolution(time), position)
          != Resampler.Step.EXTRA) {
        rows[filled + FRAME] = (double) resampler.frame();
        System.arraycopy(resampler.sample(), 0, rows, filled + VALUES, dimension);
        filled += width;
      }
      int sample = (int) ((resampler.frame() - frame(rows, 0)) / conventions.frameStep());
      entries.add(new TimedRows.Entry(seconds, frame, sample, resampler.offset(), position, time));
    }
    walks.add(walk(key, rows, 0, filled, entries, conventions, spool));
  }

  private double[] pixels(double[] rows, int at, Conventions conventions) {
    double[] position = new double[dimension];
    Arrays.setAll(position, d -> rows[at + VALUES + d] * conventions.units().scale());
    return position;
  }

  /** How many rows are in the walks. */
  public long used() {
    return used;
  }

  private static boolean continues(long interval, Conventions conventions) {
    long step = conventions.frameStep();
    return interval == step
        || (interval % step == 0 && interval / step - 1 <= conventions.maxGap());
  }

  private Walk walk(
      Key key,
      double[] rows,
      int from,
      int to,
      List<TimedRows.Entry> entries,
      Conventions conventions,
      Spool spool) {
    long step = conventions.frameStep();
    // Resampled positions are in pixels already.
    double scale = timed ? 1 : conventions.units().scale();
    long first = frame(rows, from);
    long length = (frame(rows, to - width) - first) / step + 1;
    checkLength(key, length);
    double[] samples = new double[(int) length * dimension];
    BitSet filled = new BitSet(0);
    boolean whole = length == (to - from) / width;
    int last = -1;
    for (int at = from; at < to; at += width) {
      int sample = whole ? last + 1 : (int) ((frame(rows, at) - first) / step);
      int n = sample - last;
      for (int d = 0; d < dimension; d++) {
        double b = rows[at + VALUES + d] * scale;
        samples[sample * dimension + d] = b;
        for (int j = 1; j < n; j++) {
          double a = samples[last * dimension + d];
          samples[(last + j) * dimension + d] = a + (b - a) * j / n;
          filled.set(last + j);
        }
      }
      last = sample;
    }
    return new Walk(
        key.track(),
        first,
        step,
        (int) length,
        dimension,
        spool.keep(samples),
        filled,
        hasTimes ? Optional.of(TimedRows.of(entries, timed, dimension, spool)) : Optional.empty());
  }

  /**
   * Removes the rows that repeat a time, or whose frame is less than a step after the one before.
   * Returns the new end.
   */
  private int dropEarlyRows(Key key, double[] rows, long step) {
    int end = width;
    for (int at = width; at < rows.length; at += width) {
      if (timed
          ? rows[at + FRAME] == rows[end - width + FRAME]
          : frame(rows, at) - frame(rows, end - width) < step) {
        drop(key, rows, end - width, at, step);
      } else {
        if (at != end) {
          System.arraycopy(rows, at, rows, end, width);
        }
        end += width;
      }
    }
    return end;
  }

  private void drop(Key key, double[] rows, int kept, int at, long step) {
    boolean sameMoment = rows[at + FRAME] == rows[kept + FRAME];
    if (sameMoment
        && Arrays.equals(
            rows,
            kept + VALUES,
            kept + VALUES + dimension,
            rows,
            at + VALUES,
            at + VALUES + dimension)) {
      skipped.counter("that repeat another row")[0]++;
    } else if (sameMoment) {
      String cause =
          Decimals.format(
              "%s has two positions for %s; the other is on line %d",
              key, timed ? "one time" : "frame " + frame(rows, at), (long) rows[kept + LINE]);
      skipped.bad(SkippedRows.DOUBLED, BadInputException.at(file, (long) rows[at + LINE], cause));

    } else {
      String cause =
          Decimals.format(
              "%s has frames %d and %d, but samples are %d frames apart (--frame-step)",
              key, frame(rows, kept), frame(rows, at), step);
      skipped.bad("between two samples", BadInputException.at(file, (long) rows[at + LINE], cause));
    }
  }

  private static long frame(double[] rows, int at) {
    return (long) rows[at + FRAME];
  }

  private List<Key> keysByName() {
    return groups.keys().stream()
        .sorted(Comparator.comparing(Key::track, Names.ORDER).thenComparing(Key::scene))
        .toList();
  }

  private double[] load(Key key) {
    RowGroups<Key>.Group rows = groups.group(key);
    checkLength(key, rows.rows());
    return rows.loadSorted();
  }

  private void checkLength(Key key, long samples) {
    if (samples > MOST_TRACK_SAMPLES) {
      throw new BadInputException(
          Decimals.format(
              "%s: %s has more samples than the limit of %,d", file, key, MOST_TRACK_SAMPLES));
    }
  }
}
