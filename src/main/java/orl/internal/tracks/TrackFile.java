package orl.internal.tracks;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import orl.internal.io.Spool;
import orl.internal.support.Decimals;
import orl.internal.text.Column;
import orl.internal.text.Layout;
import orl.internal.text.Lines;
import orl.internal.text.Table;

/**
 * One file of tracks, read and checked.
 *
 * @param scenes the walks of each scene; a file that names none has one scene, called ""
 * @param dropped how many rows were left out, by reason
 * @param notes what was assumed
 */
public record TrackFile(
    Path path,
    String sha256,
    Format format,
    long frameStep,
    double fps,
    Units units,
    Map<String, List<Walk>> scenes,
    Map<String, Long> dropped,
    List<String> notes) {

  private static final double DEFAULT_FPS = 30;

  /** ETH, UCY and TrajNet have a sample every 0.4 s, whatever their frame numbers. */
  private static final double METRIC_RATE = 2.5;

  /** Reads the file once. Its positions go to {@code spool}. */
  public static TrackFile read(Path path, ReadOptions options, Spool spool) {
    try (Lines lines = Lines.open(path, options.encoding());
        Spool scratch = new Spool()) {
      boolean json = Layout.isJson(lines);
      Layout layout = json ? null : Layout.detect(lines);
      Format format =
          options.format().orElseGet(() -> json ? Format.TRAJNETPP : Format.of(layout, lines));
      if (!(json
          ? format == Format.TRAJNETPP
          : format == Format.TABLE ? layout.hasHeader() : format.fits(layout.cells().size()))) {
        throw lines.fault("this is not in the format that --format names: " + format.title());
      }
      TrackRows rows =
          new TrackRows(scratch, format == Format.TABLE ? Points.of(layout).dimension() : 2);
      Optional<Double> rate = Optional.empty();
      if (json) {
        rate = TrajnetRow.readAll(lines, rows);
      } else {
        readRows(lines, layout, format, options, rows);
      }
      WalkCutter cutter = new WalkCutter(path, rows);
      long step = options.frameStep().orElseGet(cutter::commonestStep);
      double usual = format.isMetric() ? rate.orElse(METRIC_RATE) * (double) step : DEFAULT_FPS;
      double fps =
          options
              .fps()
              .or(() -> format == Format.MOT ? Boxes.motFrameRate(path) : Optional.empty())
              .orElse(usual);
      Units units =
          Units.of(
              options.unit(), options.scale(), format.isMetric() || (!json && layout.saysMetres()));
      Map<String, List<Walk>> scenes = cutter.cut(step, units.scale(), spool);
      return new TrackFile(
          path, lines.sha256(), format, step, fps, units, scenes, rows.dropped(), lines.notes());
    }
  }

  private static void readRows(
      Lines lines, Layout layout, Format format, ReadOptions options, TrackRows rows) {
    Table table = new Table(lines, layout);
    LabelFilter labels = new LabelFilter(options, rows);
    // A table's "type" or "class" may mean anything, so it filters only when asked to.
    int label = options.labels().isEmpty() ? -1 : layout.indexOf(Column.LABEL);
    switch (format) {
      case SDD -> Boxes.readSdd(table, rows, labels);
      case MOT -> Boxes.readMot(table, layout.cells().size(), rows, labels);
      case OBSMAT -> Points.OBSMAT.read(table, -1, rows, labels);
      case ETH_UCY -> Points.ETH_UCY.read(table, -1, rows, labels);
      default -> Points.of(layout).read(table, label, rows, labels);
    }
    if (!options.labels().isEmpty() && !labels.used()) {
      lines.note("it has no labels, so --labels does not apply");
    }
    if (options.labels().isEmpty() && format == Format.TABLE && layout.indexOf(Column.LABEL) >= 0) {
      lines.note("rows of every label are used; --labels picks some");
    }
  }

  public double stepsPerSecond() {
    return fps / (double) frameStep;
  }

  /** What was detected or assumed, for the user. */
  public String conventions() {
    return Decimals.format(
        "%s, frame step %d at %s fps (sampled at %s Hz), unit %s",
        format.title(), frameStep, Decimals.brief(fps), Decimals.brief(stepsPerSecond()), units);
  }
}
