package orl.internal.tracks.input;

import de.siegmar.fastcsv.writer.CsvWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import orl.internal.io.Csv;
import orl.internal.tracks.Conventions;
import orl.internal.tracks.Format;
import orl.internal.tracks.ReadOptions;
import orl.internal.tracks.RowsInOrder;
import orl.internal.tracks.TimedRows;
import orl.internal.tracks.Units;
import orl.internal.tracks.Video;
import orl.internal.tracks.Walk;

/** A dataset's seen rows as {@code scene,track,frame,x,y}, each scene's in time order. */
public final class PlainTable {

  private final Dataset data;
  private final boolean renumbered;

  /** Whether it has the input's own rows, with their times, because those are uneven. */
  private final boolean timed;

  /** With {@code resampled}, it has the evenly spaced samples even where the rows are uneven. */
  public PlainTable(Dataset data, boolean resampled) {
    timed =
        !resampled
            && data.videos().stream().map(video -> video.conventions().times()).distinct().count()
                == 1
            && walks(data).anyMatch(Walk::isResampled);
    this.data = data;
    renumbered =
        data.videos().stream().map(video -> video.conventions().frameStep()).distinct().count() > 1;
  }

  /** Whether frames are divided by their step, which differs among the scenes. */
  public boolean isRenumbered() {
    return renumbered;
  }

  /** How the table must be read to give the same walks. */
  public Conventions conventions() {
    Conventions first = data.videos().get(0).conventions();
    return new Conventions(
        Format.TABLE,
        renumbered ? 1 : first.frameStep(),
        renumbered ? first.stepsPerSecond() : first.fps(),
        first.units(),
        first.dimension(),
        first.maxGap(),
        first.scaleKnown(),
        Optional.empty());
  }

  /** The flags that say so. */
  public String flags() {
    Conventions read = conventions();
    Units units = read.units();
    boolean metric =
        units.isMetric() && units.equals(Units.of(Optional.of(units.name()), Optional.empty()));
    return (timed ? "--columns time=" + (4 + data.dimension()) + " " : "")
        + ("--fps " + plain(read.fps()) + " --unit " + units.name())
        + (read.scaleKnown() && !metric ? " --scale " + plain(units.scale()) : "")
        + (read.frameStep() == 1 ? "" : " --frame-step " + read.frameStep())
        + (read.maxGap() == ReadOptions.DEFAULT.maxGap(read.stepsPerSecond(), 1)
            ? ""
            : " --max-gap " + read.maxGap())
        + (data.videos().get(0).conventions().format() == Format.SDD ? " --past 4s" : "");
  }

  private static Stream<Walk> walks(Dataset data) {
    return data.videos().stream().flatMap(video -> video.walks().stream());
  }

  public long rows() {
    return timed
        ? walks(data).mapToLong(Walk::rowCount).sum()
        : walks(data).mapToLong(Walk::length).sum() - data.bridged();
  }

  public void write(OutputStream out) throws IOException {
    try (CsvWriter csv = Csv.writer(out)) {
      List<String> header =
          new ArrayList<>(
              List.of("scene", "track", "frame", "x", "y", "z").subList(0, 3 + data.dimension()));
      if (timed) {
        double perSecond = data.videos().get(0).conventions().times().orElseThrow().perSecond();
        header.add(
            "time_"
                + List.of("s", "ms", "us", "ns").get((int) Math.round(Math.log10(perSecond) / 3)));
      }
      csv.writeRecord(header);
      data.videos().forEach(video -> write(video, csv));
    }
  }

  private void write(Video video, CsvWriter csv) {
    String[] cells = new String[3 + data.dimension() + (timed ? 1 : 0)];
    cells[0] = Csv.guard(video.name());
    RowsInOrder rows = new RowsInOrder(video, timed);
    for (RowsInOrder.Cursor row = rows.next(); row != null; row = rows.next()) {
      cells[1] = Csv.guard(row.walk.track());
      cells[2] =
          Long.toString(
              renumbered ? Math.floorDiv(row.frame(), row.walk.frameStep()) : row.frame());
      double[] position = row.timed().map(TimedRows.Entry::position).orElseGet(row::position);
      for (int d = 0; d < position.length; d++) {
        cells[3 + d] = unscaled(position[d]);
      }
      row.timed().ifPresent(entry -> cells[cells.length - 1] = entry.time());
      csv.writeRecord(cells);
    }
  }

  /** The shortest number that gives exactly these pixels when it is read and scaled again. */
  private String unscaled(double pixels) {
    double scale = data.units().scale();
    double near = pixels / scale;
    String best = null;
    for (double value : new double[] {near, Math.nextDown(near), Math.nextUp(near)}) {
      String text = value * scale == pixels ? plain(value) : null;
      best = text != null && (best == null || text.length() < best.length()) ? text : best;
    }
    return best == null ? plain(near) : best;
  }

  private static String plain(double value) {
    BigDecimal exact = BigDecimal.valueOf(value).stripTrailingZeros();
    return exact.scale() > 30 ? exact.toString() : exact.toPlainString();
  }
}
