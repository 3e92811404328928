package orl.internal.tracks.rows;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import orl.internal.support.BadInputException;
import orl.internal.support.Decimals;
import orl.internal.text.Layout;
import orl.internal.text.Lines;
import orl.internal.tracks.Conventions;
import orl.internal.tracks.Format;
import orl.internal.tracks.ReadOptions;
import orl.internal.tracks.Row;
import orl.internal.tracks.time.Clock;
import orl.internal.tracks.time.FrameSteps;

/** The one way from lines to rows, for files and pipes alike. It skips bad rows. */
public final class RowReader {
  /** ETH, UCY and TrajNet have a sample every 0.4 s, whatever their frame numbers. */
  private static final double METRIC_RATE = 2.5;

  private static final int MOST_BROKEN_FIRST_ROWS = 3;

  public final Row row;
  public final RowSource source;
  public final Selection selection;
  private final Lines lines;
  private final ReadOptions options;
  private final SkippedRows skipped;
  private final Optional<Double> statedFps;
  private final boolean header;
  private Format format;

  /** Reads as far as the first row. */
  public RowReader(Lines lines, ReadOptions options, SkippedRows skipped) {
    this.lines = lines;
    this.options = options;
    this.skipped = skipped;
    Layout layout = recognise();
    header = layout.hasHeader();
    selection = new Selection(options, lines, skipped);
    source =
        format == Format.TRAJNETPP
            ? new TrajnetRows(lines, skipped)
            : new TableRows(lines, layout, format, options, selection, skipped);
    statedFps = Statements.fps(format, layout, lines);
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

  public boolean hasHeader() {
    return header;
  }

  public Format format() {
    return format;
  }

  /** The frames a second that a flag or the input gives. */
  public Optional<Double> knownFps() {
    return options.fps().or(() -> statedFps);
  }

  /**
   * the flags and the rows so far.
   *
   * @param clock what gave the frames, if the rows have times
   * @param steps the intervals between each track's frames What the frames and positions mean, from
   */
  public Conventions conventions(FrameSteps steps, Optional<Clock> clock) {
    long step = options.frameStep().orElseGet(steps::step);
    long usualStep = options.frameStep().orElseGet(steps::commonest);
    double usualFps =
        format.isMetric()
            ? source.sampleRate().orElse(METRIC_RATE) * (double) usualStep
            : Conventions.DEFAULT_FPS;
    return Conventions.of(
        format,
        source.dimension(),
        step,
        clock.map(Clock::fps).or(this::knownFps).orElse(usualFps),
        source.unit().or(() -> format.isMetric() ? Optional.of("m") : Optional.empty()),
        options);
  }

  /** Warns if the table's times contradict the rate that was assumed. */
  public void checkRate(Conventions conventions) {
    double fps = source.impliedFps().orElse(Double.NaN);
    if (knownFps().isEmpty() && Math.abs(fps / conventions.fps() - 1) > 0.05) {
      lines.warn(
          Decimals.format(
              "its times suggest %.3g frames a second, not %s; give --fps",
              fps, Decimals.brief(conventions.fps())));
    }
  }
}
