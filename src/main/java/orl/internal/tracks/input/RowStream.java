package orl.internal.tracks.input;

import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import orl.internal.support.BadInputException;
import orl.internal.text.Lines;
import orl.internal.tracks.Conventions;
import orl.internal.tracks.Format;
import orl.internal.tracks.Names;
import orl.internal.tracks.ReadOptions;
import orl.internal.tracks.Row;
import orl.internal.tracks.rows.Classes;
import orl.internal.tracks.rows.RowReader;
import orl.internal.tracks.rows.SceneMappings;
import orl.internal.tracks.rows.SideTables;
import orl.internal.tracks.rows.SkippedRows;
import orl.internal.tracks.time.Clock;
import orl.internal.tracks.time.FrameSteps;
import orl.internal.tracks.walks.PaceCheck;

/**
 * The rows of a pipe, in any format, as they arrive. No bad row ends it unless the options are
 * strict, and what would make a file be refused as a whole is a warning.
 */
public final class RowStream implements AutoCloseable {
  private static final int MOST_HELD_ROWS = 100_000;

  // How many intervals of one track settle a time column's unit, its rate, and a step above 1.
  private static final int INTERVALS_FOR_A_UNIT = 3;

  private static final int INTERVALS_FOR_A_RATE = 9;
  private static final int INTERVALS_FOR_A_STEP = 4;
  private static final int MOST_INTERVALS = 20;

  /** A rate found from a few jittery times may be off by this share. */
  private static final double RATE_DOUBT = 0.15;

  private static final int MOST_SCENES_COMPARED = 1000;

  private final Lines lines;
  private final ReadOptions options;
  private final SkippedRows skipped;
  private final RowReader reader;
  private final Deque<Row> held = new ArrayDeque<>();
  private final SceneMappings mappings;
  private Row row;

  private final Set<String> scenes = new HashSet<>();
  private Optional<Clock> clock = Optional.empty();
  private Conventions conventions;
  private PaceCheck pace;
  private boolean ended;

  /**
   * Reads as far as it must to know the format. Call {@link #settle} next.
   *
   * @param beforeWaiting runs whenever the input at hand is used up
   */
  public static RowStream follow(
      InputStream in,
      String name,
      ReadOptions options,
      Runnable beforeWaiting,
      Consumer<String> notes) {
    Lines lines = Lines.follow(in, name, options.encoding(), beforeWaiting);
    lines.onNote(note -> notes.accept(Lines.withFile(lines.file(), note)));
    return new RowStream(lines, options, notes);
  }

  private RowStream(Lines lines, ReadOptions options, Consumer<String> notes) {
    this.lines = lines;
    this.options = options;
    skipped = new SkippedRows(options.strict(), notes);
    reader = new RowReader(lines, options, SideTables.Facts.NONE, skipped);
    mappings = new SceneMappings(reader.source.isInDegrees(), options);
    options.homography().ifPresent(homography -> homography.notes().forEach(notes));
    row = reader.row;
  }

  public Format format() {
    return reader.format();
  }

  public boolean isInDegrees() {
    return reader.source.isInDegrees();
  }

  public boolean hasTimes() {
    return reader.source.hasTimes();
  }

  public SceneMappings mappings() {
    return mappings;
  }

  public int dimension() {
    return row.position.length;
  }

  /**
   * Reads as far as it must to know the conventions.
   *
   * @param mayWait whether the first few frames may be held back to find the step or the rate
   * @param earlierFps the rate of an earlier run, which a time column keeps if it is near
   */
  public Conventions settle(boolean mayWait, Optional<Double> earlierFps) {
    boolean timed = reader.source.isTimed();
    // The first row may follow a statement of the unit or the rate, and sets the origin of time.
    if (hasTimes() || options.unit().isEmpty() || reader.format() == Format.TRAJNETPP) {
      holdOne();
    }
    clock = timed ? Optional.of(findClock(mayWait, earlierFps)) : Optional.empty();
    if (hasTimes() && !timed && mayWait) {
      // Frames and times together give the rate, and the times' unit.
      holdFor(
          reader.knownFps().isEmpty()
              ? INTERVALS_FOR_A_RATE
              : reader.source.timeUnit().isEmpty() ? 1 : 0,
          each -> (double) each.frame);
    }
    conventions =
        reader.conventions(
            mayWait && !timed && options.frameStep().isEmpty() ? findSteps() : new FrameSteps(),
            clock);
    double found = conventions.fps();
    if (hasTimes()
        && !timed
        && reader.knownFps().isEmpty()
        && earlierFps.filter(earlier -> Math.abs(found / earlier - 1) < RATE_DOUBT).isPresent()) {
      conventions =
          Conventions.of(
              format(),
              dimension(),
              conventions.frameStep(),
              earlierFps.get(),
              Optional.of(conventions.units().name()),
              conventions.times(),
              options);
    }
    pace = new PaceCheck(conventions);
    return conventions;
  }

  private boolean holdOne() {
    ended = ended || !reader.next();
    if (!ended) {
      held.add(reader.row.copy());
    }
    return !ended;
  }

  /** Holds rows until a track has this many intervals, and gives each track's times in order. */
  private List<double[]> holdFor(int intervals, ToDoubleFunction<Row> time) {
    Map<List<String>, Set<Double>> times = new LinkedHashMap<>();
    Predicate<Row> isEnough =
        each -> {
          Set<Double> own =
              times.computeIfAbsent(List.of(each.scene, each.track), track -> new TreeSet<>());
          own.add(time.applyAsDouble(each));
          return own.size() > intervals;
        };
    boolean done = false;
    for (Row each : held) {
      done |= isEnough.test(each);
    }
    while (!done && held.size() < MOST_HELD_ROWS && holdOne()) {
      done = isEnough.test(held.getLast());
    }
    return times.values().stream().map(own -> own.stream().mapToDouble(t -> t).toArray()).toList();
  }

  private Clock findClock(boolean mayWait, Optional<Double> earlierFps) {
    Optional<Double> fps = reader.knownFps();
    List<double[]> times =
        holdFor(mayWait ? (fps.isPresent() ? 1 : INTERVALS_FOR_A_RATE) : 0, each -> each.time);
    boolean inSeconds = reader.source.timeUnit().isPresent();
    double longest =
        times.stream().mapToDouble(own -> own[own.length - 1] - own[0]).max().orElse(0);
    if (!inSeconds && longest >= Clock.Finder.TOO_SLOW) {
      times = holdFor(INTERVALS_FOR_A_UNIT, each -> each.time);
    }
    if (mayWait && options.frameStep().isEmpty() && longest * fps.orElse(0.0) > 1.5) {
      times = holdFor(INTERVALS_FOR_A_STEP, each -> each.time);
    }
    if (!mayWait && fps.isEmpty()) {
      lines.note(
          "the rate cannot be found without holding rows back, so 30 a second is assumed; --fps"
              + " gives another");
    }
    Clock.Finder finder = new Clock.Finder();
    times.forEach(finder::add);
    Clock found = finder.clock(fps, inSeconds, lines::note);
    return earlierFps
        .filter(earlier -> fps.isEmpty() && Math.abs(found.fps() / earlier - 1) < RATE_DOUBT)
        .map(earlier -> new Clock(found.start(), found.perSecond(), earlier, found.step()))
        .orElse(found);
  }

  private FrameSteps findSteps() {
    for (int intervals = 1; ; intervals++) {
      FrameSteps steps = new FrameSteps();
      for (double[] frames : holdFor(intervals, each -> (double) each.frame)) {
        for (int i = 1; i < frames.length; i++) {
          steps.add((long) (frames[i] - frames[i - 1]));
        }
      }
      // A tracker that drops a frame gives all its tracks one long interval.
      boolean enough = intervals >= INTERVALS_FOR_A_STEP || steps.step() == 1;
      if ((enough && steps.isSettled()) || intervals == MOST_INTERVALS) {
        return steps;
      }
    }
  }

  public Conventions conventions() {
    return conventions;
  }

  /** Moves to the next valid row that is wanted; false at the end. */
  public boolean next() {
    do {
      ended = ended || (held.isEmpty() && !reader.next());
      if (ended && held.isEmpty()) {
        review();
        reader.selection.finish();
        return false;
      }
      row = held.isEmpty() ? reader.row : held.remove();
    } while (!mappings.toGround(row, lines.file(), skipped));
    if (clock.isPresent()) {
      row.frame = clock.get().frame(row.time);
      row.time = clock.get().seconds(row.time);
    }
    if (scenes.size() < MOST_SCENES_COMPARED && scenes.add(row.scene) && scenes.size() > 1) {
      Names.lookalikes(scenes).forEach(lines::note);
    }
    if (pace != null) {
      pace.add(List.of(row.scene, row.track), row.frame, row.position[0], row.position[1]);
      if (pace.hasSeenEnough()) {
        review();
      }
    }
    return true;
  }

  /** Makes, once, the checks that need many rows. */
  private void review() {
    if (pace == null) {
      return;
    }
    Classes classes = reader.selection.classes();
    Stream.of(
            reader.source.misreading(),
            classes.unmatched(options.labels()),
            conventions.format() == Format.SDD
                ? Optional.<String>empty()
                : pace.warning(classes.shouldBePeople(options.labels())))
        .flatMap(Optional::stream)
        .forEach(lines::warn);
    reader.checkRate(conventions);
    pace = null;
  }

  /** The current row, which {@link #next} overwrites. */
  public Row row() {
    return row;
  }

  /**
   * Rejects a row: counts it and warns, or throws if the options are strict.
   *
   * @param reason what such rows are, to follow a count: "that came late"
   * @param detail what is wrong with this one
   */
  public void skip(Row rejected, String reason, String detail) {
    skipped.bad(reason, BadInputException.at(lines.file(), rejected.line, detail));
  }

  /** How many rows were left out so far, by reason. */
  public Map<String, Long> dropped() {
    return skipped.byReason();
  }

  @Override
  public void close() {
    lines.close();
  }
}
