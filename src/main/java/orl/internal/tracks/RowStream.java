package orl.internal.tracks;

import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import orl.internal.support.BadInputException;
import orl.internal.text.Lines;

/**
 * The rows of a pipe, in any format, as they arrive. No bad row ends it unless the options are
 * strict, and what would make a file be refused as a whole is a warning.
 */
public final class RowStream implements AutoCloseable {
  private static final int MOST_HELD_ROWS = 100_000;

  /** How many intervals of one track settle the step, or the rate of a time column. */
  private static final int INTERVALS_FOR_A_STEP = 4;

  private static final int INTERVALS_FOR_A_RATE = 9;
  private static final int MOST_SCENES_COMPARED = 1000;

  private final Lines lines;
  private final ReadOptions options;
  private final SkippedRows skipped;
  private final RowReader reader;
  private final Deque<Row> held = new ArrayDeque<>();
  private final Row row;
  private final Optional<Clock> clock;
  private final Conventions conventions;
  private final Set<String> scenes = new HashSet<>();
  private PaceCheck pace;
  private boolean ended;

  /**
   * Reads as far as it must to know the conventions.
   *
   * @param mayWait whether the first few frames may be held back to find the step or the rate
   * @param beforeWaiting runs whenever the input at hand is used up
   */
  public static RowStream follow(
      InputStream in,
      String name,
      ReadOptions options,
      boolean mayWait,
      Runnable beforeWaiting,
      Consumer<String> notes) {
    Lines lines = Lines.follow(in, name, options.encoding(), beforeWaiting);
    lines.tellNotesTo(note -> notes.accept(note.startsWith("warning") ? note : name + ": " + note));
    return new RowStream(lines, options, mayWait, notes);
  }

  private RowStream(Lines lines, ReadOptions options, boolean mayWait, Consumer<String> notes) {
    this.lines = lines;
    this.options = options;
    skipped = new SkippedRows(options.strict(), notes);
    reader = new RowReader(lines, options, skipped);
    row = new Row(reader.source.dimension());
    boolean timed = reader.source.isTimed();
    boolean stepOpen = options.frameStep().isEmpty();
    FrameSteps steps = new FrameSteps();
    // The first row may follow a statement of the unit or the rate, and starts the clock.
    if (timed || options.unit().isEmpty() || reader.format() == Format.TRAJNETPP) {
      holdOne();
    }
    clock =
        timed
            ? Optional.of(findClock(mayWait && (stepOpen || reader.knownFps().isEmpty())))
            : Optional.empty();
    if (mayWait && stepOpen) {
      findSteps(steps);
    }
    conventions = reader.conventions(steps, clock);
    pace = new PaceCheck(conventions);
  }

  private boolean holdOne() {
    ended = ended || !reader.next();
    if (!ended) {
      held.add(new Row(row.position.length).copyOf(reader.row));
    }
    return !ended;
  }

  /** Shows the held rows to {@code enough}, and holds more until it says so. */
  private void holdUntil(Predicate<Row> enough) {
    boolean done = false;
    for (Row each : held) {
      done |= enough.test(each);
    }
    while (!done && held.size() < MOST_HELD_ROWS && holdOne()) {
      done = enough.test(held.getLast());
    }
  }

  private Clock findClock(boolean mayWait) {
    Clock.Finder finder = new Clock.Finder();
    Map<List<String>, List<Double>> times = new HashMap<>();
    holdUntil(
        each -> {
          List<Double> own =
              times.computeIfAbsent(List.of(each.scene, each.track), k -> new ArrayList<>());
          if (own.isEmpty()) {
            finder.begin(each.time);
            own.add(each.time);
          } else if (each.time > own.get(own.size() - 1)) {
            finder.add(each.time - own.get(own.size() - 1));
            own.add(each.time);
          }
          return !mayWait
              || own.size() > (reader.knownFps().isPresent() ? 1 : INTERVALS_FOR_A_RATE);
        });
    if (!mayWait && reader.knownFps().isEmpty()) {
      lines.note("times are rounded to frames at the usual rate; --fps gives another");
    }
    return finder.clock(reader.knownFps(), lines::note);
  }

  private void findSteps(FrameSteps steps) {
    Map<List<String>, long[]> lastFrameAndCount = new HashMap<>();
    holdUntil(
        each -> {
          long frame = frameOf(each);
          long[] own =
              lastFrameAndCount.computeIfAbsent(
                  List.of(each.scene, each.track), k -> new long[] {frame, 0});
          long interval = frame - own[0];
          if (interval > 0) {
            steps.add(interval);
            own[0] = frame;
            own[1]++;
          }
          return interval == 1 || own[1] >= INTERVALS_FOR_A_STEP;
        });
    steps.trustEveryInterval();
  }

  private long frameOf(Row each) {
    return clock.isPresent() ? clock.get().frame(each.time) : each.frame;
  }

  public Conventions conventions() {
    return conventions;
  }

  /** Moves to the next sound row that is wanted; false at the end. */
  public boolean next() {
    if (!held.isEmpty()) {
      row.copyOf(held.remove());
    } else if (!ended && reader.next()) {
      row.copyOf(reader.row);
    } else {
      ended = true;
      review();
      reader.selection.finish();
      return false;
    }
    row.frame = frameOf(row);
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
                : pace.verdict(classes.mayBePeople()))
        .flatMap(Optional::stream)
        .forEach(doubt -> lines.note("warning: " + lines.file() + ": " + doubt));
    reader.checkRate(conventions);
    pace = null;
  }

  /** The current row, which {@link #next} overwrites. */
  public Row row() {
    return row;
  }

  /**
   * Rejects the current row: counts it and warns, or throws if the options are strict.
   *
   * @param reason what such rows are, to follow a count: "that came late"
   * @param detail what is wrong with this one
   */
  public void skip(String reason, String detail) {
    skipped.bad(reason, BadInputException.at(lines.file(), row.line, detail));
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
