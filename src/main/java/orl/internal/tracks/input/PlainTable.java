package orl.internal.tracks.input;

import de.siegmar.fastcsv.writer.CsvWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import orl.internal.io.Csv;
import orl.internal.tracks.Conventions;
import orl.internal.tracks.Format;
import orl.internal.tracks.ReadOptions;
import orl.internal.tracks.Units;
import orl.internal.tracks.Video;
import orl.internal.tracks.Walk;

/** A dataset's seen rows as {@code scene,track,frame,x,y}, each scene's in time order. */
public final class PlainTable {
  private static final int CHUNK = 256;

  private final Dataset data;
  private final boolean renumbered;

  public PlainTable(Dataset data) {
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
    return ("--fps " + plain(read.fps()) + " --unit " + units.name())
        + (read.scaleKnown() && !metric ? " --scale " + plain(units.scale()) : "")
        + (read.frameStep() == 1 ? "" : " --frame-step " + read.frameStep())
        + (read.maxGap() == ReadOptions.DEFAULT.maxGap(read.stepsPerSecond(), 1)
            ? ""
            : " --max-gap " + read.maxGap())
        + (data.videos().get(0).conventions().format() == Format.SDD ? " --past 4s" : "");
  }

  public long rows() {
    return data.videos().stream()
            .flatMap(video -> video.walks().stream())
            .mapToLong(Walk::length)
            .sum()
        - data.bridged();
  }

  public void write(OutputStream out) throws IOException {
    try (CsvWriter csv = Csv.writer(out)) {
      csv.writeRecord(
          List.of("scene", "track", "frame", "x", "y", "z").subList(0, 3 + data.dimension()));
      data.videos().forEach(video -> write(video, csv));
    }
  }

  /** A place in a walk. Only a chunk of each walk that has begun is in memory. */
  private static final class Cursor {
    final Walk walk;
    final int order;
    int sample;
    double[][] chunk;

    Cursor(Walk walk, int order) {
      this.walk = walk;
      this.order = order;
    }

    long frame() {
      return walk.frame(sample);
    }
  }

  private void write(Video video, CsvWriter csv) {
    PriorityQueue<Cursor> queue =
        new PriorityQueue<>(Comparator.comparingLong(Cursor::frame).thenComparingInt(c -> c.order));
    video.walks().forEach(walk -> queue.add(new Cursor(walk, queue.size())));
    String[] cells = new String[3 + data.dimension()];
    cells[0] = Csv.guard(video.name());
    while (!queue.isEmpty()) {
      Cursor next = queue.remove();
      Walk walk = next.walk;
      if (next.sample % CHUNK == 0) {
        next.chunk = walk.positions(next.sample, Math.min(walk.length(), next.sample + CHUNK));
      }
      if (walk.seen(next.sample)) {
        cells[1] = Csv.guard(walk.track());
        cells[2] =
            Long.toString(
                renumbered ? Math.floorDiv(next.frame(), walk.frameStep()) : next.frame());
        for (int d = 0; d < walk.dimension(); d++) {
          cells[3 + d] = unscaled(next.chunk[d][next.sample % CHUNK]);
        }
        csv.writeRecord(cells);
      }
      if (++next.sample < walk.length()) {
        queue.add(next);
      }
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
