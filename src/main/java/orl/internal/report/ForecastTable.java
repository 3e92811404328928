package orl.internal.report;

import de.siegmar.fastcsv.writer.CsvWriter;
import orl.Forecast;
import orl.internal.experts.Episode;
import orl.internal.io.Csv;
import orl.internal.method.Forecasts;
import orl.internal.method.Method;
import orl.internal.support.Decimals;
import orl.internal.tracks.Units;

/** Rows of forecasts, as forecasts.csv and the stream have them. Flush it when done. */
public final class ForecastTable {
  /** How the header ends. Tables of forecasts that other programs wrote are unlikely to. */
  public static final String SIGNATURE = ",radius,hindsight\n";

  private final CsvWriter csv;
  private final Units units;
  private final String[] row;

  public ForecastTable(CsvWriter csv, Units units, int dimension) {
    this.csv = csv;
    this.units = units;
    row = new String[6 + dimension];
  }

  public static String header(int dimension) {
    return "scene,track,frame,method,x,y" + (dimension > 2 ? ",z" : "") + SIGNATURE;
  }

  /** Every forecast of an episode, by method and then frame. */
  public void write(String scene, Episode episode, Forecasts forecasts, boolean hindsightWeights) {
    name(scene, episode.track());
    double[] position = new double[forecasts.truth().length];
    for (int m = 0; m < forecasts.positions().length; m++) {
      Method method = Method.of(true).get(m);
      row[3] = method.toString();
      row[row.length - 1] = Boolean.toString(method.usesHindsight(hindsightWeights));
      for (int at = 0; at < forecasts.radii().length; at++) {
        for (int d = 0; d < position.length; d++) {
          position[d] = forecasts.positions()[m][d][at];
        }
        finish(
            episode.frame(forecasts.horizon() + at),
            position,
            method == Method.ORL_PLUS ? forecasts.radii()[at] : Double.POSITIVE_INFINITY);
      }
    }
  }

  /** One forecast, in pixels. */
  public void write(String scene, String track, Method method, Forecast forecast) {
    name(scene, track);
    row[3] = method.toString();
    row[row.length - 1] = "false";
    finish(forecast.frame(), forecast.position(), forecast.radius());
  }

  private void name(String scene, String track) {
    row[0] = Csv.guard(scene);
    row[1] = Csv.guard(track);
  }

  private void finish(long frame, double[] position, double radius) {
    row[2] = Long.toString(frame);
    for (int d = 0; d < position.length; d++) {
      row[4 + d] = Decimals.six(units.length(position[d]));
    }
    row[row.length - 2] = Double.isInfinite(radius) ? "" : Decimals.six(units.length(radius));
    csv.writeRecord(row);
  }
}
