package orl.internal.report;

import com.google.gson.JsonPrimitive;
import de.siegmar.fastcsv.writer.CsvWriter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.List;
import orl.internal.io.Csv;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.Prediction;
import orl.internal.support.Decimals;
import orl.internal.tracks.Units;

/**
 * Writes forecasts, a row each: as forecasts.csv has them, or as JSON Lines with the same names.
 */
public final class ForecastWriter {
  /** Found in the header. Tables of forecasts that other programs wrote are unlikely to have it. */
  public static final String SIGNATURE = ",radius,hindsight";

  private static final List<String> AXES = List.of("x", "y", "z");

  private final Writer out;
  private final boolean json;
  private final Units units;
  private final int dimension;
  private final boolean futures;
  private final CsvWriter csv;
  private final String[] names;
  private final String[] row;

  /** It does not buffer: flush {@code out}. With {@code futures}, rows have two more columns. */
  public ForecastWriter(Writer out, boolean json, Units units, int dimension, boolean futures) {
    this.futures = futures;
    this.out = out;
    this.json = json;
    this.units = units;
    this.dimension = dimension;
    csv = Csv.writer(out);
    names = header(dimension, true, futures).strip().split(",", -1);
    row = new String[names.length];
  }

  /** The rows that version 1 shards hold have no made_at. */
  public static String header(int dimension, boolean madeAt, boolean futures) {
    return "scene,track,frame,method,"
        + String.join(",", AXES.subList(0, dimension))
        + SIGNATURE
        + (madeAt ? ",made_at" : "")
        + (futures ? ",future,probability\n" : "\n");
  }

  /** Every step that a live method's forecast holds. */
  public void write(
      String scene,
      String track,
      long madeAt,
      LiveSettings settings,
      String method,
      Prediction prediction) {
    name(scene, track, method, false);
    write(madeAt, settings, prediction);
  }

  /** The single forecast as future 0, and then each of its futures. */
  public void write(long madeAt, LiveSettings settings, Prediction prediction) {
    writePath(madeAt, settings, prediction);
    double before = 0;
    for (int k = 0; k < prediction.futures().size(); k++) {
      Prediction.Future future = prediction.futures().get(k);
      // Rounding the running sum makes the printed probabilities add up to exactly 1.
      double sum = before + future.probability();
      label(k + 1, Decimals.six((Math.rint(1e6 * sum) - Math.rint(1e6 * before)) / 1e6));
      writePath(madeAt, settings, future.path());
      before = sum;
    }
    label(0, json ? "null" : "");
  }

  private void label(int future, String probability) {
    if (futures) {
      row[dimension + 7] = Integer.toString(future);
      row[dimension + 8] = probability;
    }
  }

  private void writePath(long madeAt, LiveSettings settings, Prediction path) {
    for (int step = settings.firstStep(); step <= settings.horizon(); step++) {
      write(madeAt, madeAt + step * settings.frameStep(), path.position(step), path.radius(step));
    }
  }

  /** Says whose the next rows are. */
  public void name(String scene, String track, String method, boolean hindsight) {
    row[0] = text(scene);
    row[1] = text(track);
    row[3] = text(method);
    row[dimension + 5] = Boolean.toString(hindsight);
    label(0, json ? "null" : "");
  }

  private String text(String name) {
    return json ? new JsonPrimitive(name).toString() : Csv.guard(name);
  }

  /** One row, from pixels. An infinite radius is left empty. */
  public void write(long madeAt, long frame, double[] position, double radius) {
    row[2] = Long.toString(frame);
    for (int d = 0; d < dimension; d++) {
      row[4 + d] = Decimals.six(units.length(position[d]));
    }
    row[dimension + 4] =
        Double.isFinite(radius) ? Decimals.six(units.length(radius)) : json ? "null" : "";
    row[dimension + 6] = Long.toString(madeAt);
    if (!json) {
      csv.writeRecord(row);
      return;
    }
    StringBuilder line = new StringBuilder(200);
    for (int i = 0; i < row.length; i++) {
      line.append(i == 0 ? "{\"" : ", \"").append(names[i]).append("\": ").append(row[i]);
    }
    try {
      out.append(line.append("}\n"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
