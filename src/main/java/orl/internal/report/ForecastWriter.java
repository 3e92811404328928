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
  private final CsvWriter csv;
  private final String[] names;
  private final String[] row;

  /** It does not buffer: flush {@code out}. */
  public ForecastWriter(Writer out, boolean json, Units units, int dimension) {
    this.out = out;
    this.json = json;
    this.units = units;
    this.dimension = dimension;
    csv = Csv.writer(out);
    names = header(dimension, true).strip().split(",", -1);
    row = new String[names.length];
  }

  /** The rows that version 1 shards hold have no made_at. */
  public static String header(int dimension, boolean madeAt) {
    return "scene,track,frame,method,"
        + String.join(",", AXES.subList(0, dimension))
        + SIGNATURE
        + (madeAt ? ",made_at\n" : "\n");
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
    for (int step = settings.firstStep(); step <= settings.horizon(); step++) {
      write(
          madeAt,
          madeAt + step * settings.frameStep(),
          prediction.position(step),
          prediction.radius(step));
    }
  }

  /** Says whose the next rows are. */
  public void name(String scene, String track, String method, boolean hindsight) {
    row[0] = text(scene);
    row[1] = text(track);
    row[3] = text(method);
    row[row.length - 2] = Boolean.toString(hindsight);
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
    row[row.length - 3] =
        Double.isFinite(radius) ? Decimals.six(units.length(radius)) : json ? "null" : "";
    row[row.length - 1] = Long.toString(madeAt);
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
