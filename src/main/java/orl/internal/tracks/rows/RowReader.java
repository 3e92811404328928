package orl.internal.tracks.rows;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import orl.internal.support.BadInputException;
import orl.internal.support.Decimals;
import orl.internal.support.Limits;
import orl.internal.text.Layout;
import orl.internal.text.Lines;
import orl.internal.tracks.Conventions;
import orl.internal.tracks.Format;
import orl.internal.tracks.ReadOptions;
import orl.internal.tracks.Row;
import orl.internal.tracks.time.Clock;
import orl.internal.tracks.time.FrameSteps;
import orl.internal.tracks.time.TimeColumn;

/** The one way from lines to rows, for files and pipes alike. It skips bad rows. */
public final class RowReader {
  /** ETH, UCY and TrajNet have a sample every 0.4 s, whatever their frame numbers. */
  private static final double METRIC_RATE = 2.5;

  private static final int MOST_BROKEN_FIRST_ROWS = 3;

  public final Row row;
  public final RowSource source;
  public final Selection selection;

  /** The tables beside the file that were used. */
  public final List<Path> sideTables;

  private final Lines lines;
  private final ReadOptions options;
  private final SkippedRows skipped;
  private final Optional<Double> statedFps;
  private final boolean header;
  private Format format;

  /** Reads as far as the first row. */
  public RowReader(Lines lines, ReadOptions options, SideTables.Facts side, SkippedRows skipped) {
    this.lines = lines;
    this.options = options;
    this.skipped = skipped;
    Layout layout = recognise();
    header = layout.hasHeader();
    selection = new Selection(options, lines, skipped);
    source =
        format == Format.TRAJNETPP
            ? new TrajnetRows(lines, skipped)
            : new TableRows(lines, layout, format, options, side, selection, skipped);
    Optional<Double> own = Statements.fps(format, layout, lines);
    boolean sideRate = own.isEmpty() && options.fps().isEmpty() && side.fps().isPresent();
    boolean sideClasses = source instanceof TableRows table && table.usesSideTable();
    statedFps = own.or(side::fps);
    sideTables = sideRate || sideClasses ? side.sources() : List.of();
    if (!sideTables.isEmpty()) {
      lines.note(
          (sideRate && sideClasses
                  ? "the rate and the classes are"
                  : sideRate ? "the rate is" : "the classes are")
              + " from "
              + sideTables.stream()
                  .map(table -> table.getFileName().toString())
                  .collect(Collectors.joining(" and ")));
    }
    if (source.isInDegrees()) {
      Limits.check(
          options.unit().orElse("m").equals("m"),
          "--unit",
          "m or deg for longitude and latitude",
          options.unit().orElse(""));
      lines.note("longitude and latitude are projected to metres");
    }
    row = new Row(source.dimension());
  }

  /**
   * Finds the layout and format. A stream may start in the middle of a row, so its next rows are
   * tried too.
   */
  private Layout recognise() {
    List<BadInputException> faults = new ArrayList<>();
    while (true) {
      Layout layout = Layout.detect(lines, options.columns(), this::skip);
      try {
        format = FormatFinder.find(layout, lines, options);
        faults.forEach(this::skip);
        return layout;
      } catch (BadInputException fault) {
        faults.add(fault);
        boolean last =
            !lines.isLive()
                || layout.hasHeader()
                || layout.unknownHeader().isPresent()
                || faults.size() > MOST_BROKEN_FIRST_ROWS;
        if (last || !lines.next() || !lines.next()) {
          throw faults.get(0);
        }
        lines.repeat();
      }
    }
  }

  private void skip(BadInputException fault) {
    skipped.bad(SkippedRows.BROKEN, fault);
  }

  /** Overwrites {@link #row} with the next valid one that is wanted; false at the end. */
  public boolean next() {
    while (true) {
      try {
        return source.next(row);
      } catch (BadInputException fault) {
        if (lines.hasFatalFault()) {
          throw fault;
        }
        skip(fault);
      }
    }
  }

  /** Whether the input has no header, and has had fewer lines than this. */
  public boolean isFewBareRows(int most) {
    return !header && lines.number() < most && !lines.hasFatalFault();
  }

  public Format format() {
    return format;
  }

  /** The frames a second that a flag or the input gives. */
  public Optional<Double> knownFps() {
    return options.fps().or(() -> statedFps);
  }

  /**
   * What the frames and positions mean, from the flags and the rows so far.
   *
   * @param steps the intervals between each track's frames
   * @param clock what gave the frames, if the rows have times in their place
   */
  public Conventions conventions(FrameSteps steps, Optional<Clock> clock) {
    long step = options.frameStep().or(() -> clock.map(Clock::step)).orElseGet(steps::step);
    long usualStep = options.frameStep().orElseGet(steps::commonest);
    double usualFps =
        source
            .sampleRate()
            .or(() -> Optional.of(METRIC_RATE).filter(any -> format.isMetric()))
            .map(rate -> rate * (double) usualStep)
            .orElse(Clock.DEFAULT_FPS);
    Optional<Clock> times = clock.or(source::impliedClock);
    double perSecond = source.timeUnit().orElse(times.map(Clock::perSecond).orElse(1.0));
    return Conventions.of(
        format,
        source.dimension(),
        step,
        knownFps().or(() -> times.map(Clock::fps)).orElse(usualFps),
        source.unit().or(() -> format.isMetric() ? Optional.of("m") : Optional.empty()),
        Optional.of(new TimeColumn(source.isTimed(), perSecond)).filter(any -> source.hasTimes()),
        options);
  }

  /** Warns if the table's times contradict the rate in use. */
  public void checkRate(Conventions conventions) {
    double fps = source.impliedClock().map(Clock::fps).orElse(Double.NaN);
    if (Math.abs(fps / conventions.fps() - 1) > 0.05) {
      lines.warn(
          Decimals.format(
              "its times suggest %.3g frames a second, not %s; if they are right, give --fps %s",
              fps, Decimals.brief(conventions.fps()), Decimals.brief(fps)));
    }
  }
}
