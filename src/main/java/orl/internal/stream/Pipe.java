package orl.internal.stream;

import java.io.InputStream;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import orl.Forecast;
import orl.internal.io.Csv;
import orl.internal.method.Method;
import orl.internal.report.ForecastTable;
import orl.internal.support.BadInputException;
import orl.internal.support.Decimals;
import orl.internal.support.Progress;
import orl.internal.support.UnavailableException;
import orl.internal.text.Layout;
import orl.internal.text.Lines;
import orl.internal.text.Table;
import orl.internal.tracks.Points;
import orl.internal.tracks.ReadOptions;
import orl.internal.tracks.Units;

/** Turns a table of positions into a table of forecasts, row by row as they arrive. */
public record Pipe(Method method, ReadOptions options, Progress progress) {

  /** {@code opener} is called once the header has told the unit. */
  public void run(InputStream in, PrintWriter out, Function<Units, Scenes> opener) {
    Runnable flush =
        () -> {
          if (out.checkError()) {
            throw new UnavailableException("cannot write to standard output");
          }
        };
    try (Lines lines = Lines.follow(in, "standard input", options.encoding(), flush)) {
      Layout layout = Layout.detect(lines);
      if (!layout.hasHeader()) {
        throw layout
            .strangeHeader()
            .orElseGet(
                () ->
                    lines.fault("a stream starts with a header that names track, frame, x and y"));
      }
      Points points = Points.of(layout);
      Units units = Units.of(options.unit(), options.scale(), layout.saysMetres());
      progress.note(
          Decimals.format(
              "%s on a table with frame step %d at %s fps, unit %s",
              method,
              options.frameStep().orElse(1L),
              Decimals.brief(options.fps().orElse(30.0)),
              units));
      Scenes scenes = opener.apply(units);
      out.print(ForecastTable.header(points.dimension()));
      ForecastTable forecasts = new ForecastTable(Csv.writer(out), units, points.dimension());
      Table table = new Table(lines, layout);
      long written = 0;
      while (table.next()) {
        if (!points.isHidden(table)) {
          String scene = points.sceneOf(table);
          String track = points.trackOf(table);
          Optional<Forecast> forecast = observe(scenes, scene, track, table, points, units);
          forecast.ifPresent(made -> forecasts.write(scene, track, method, made));
          written += forecast.isPresent() ? 1 : 0;
        }
      }
      if (written == 0) {
        progress.note(
            "warning: no track got as far as a forecast; check --frame-step, --fps and --past");
      }
      if (scenes.crowdedOut() > 0) {
        progress.note(
            "warning: "
                + Decimals.count(scenes.crowdedOut(), "track")
                + " had to make room for others; raise --max-tracks or the heap");
      }
    }
  }

  private static Optional<Forecast> observe(
      Scenes scenes, String scene, String track, Table table, Points points, Units units) {
    long frame = points.frameOf(table);
    double[] position = new double[points.dimension()];
    points.positionOf(table, position);
    Arrays.setAll(position, d -> position[d] * units.scale());
    try {
      return scenes.observe(scene, track, frame, position);
    } catch (BadInputException e) {
      throw table.fault(e.getMessage());
    }
  }
}
