package orl.internal.experts;

import de.siegmar.fastcsv.writer.CsvWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.zip.GZIPOutputStream;
import orl.internal.io.AtomicFile;
import orl.internal.io.Csv;
import orl.internal.io.OwnFile;
import orl.internal.support.BadInputException;
import orl.internal.support.Decimals;
import orl.internal.support.Limits;
import orl.internal.tracks.input.Dataset;

/** Writes every episode's paths over their whole reach, in the format that the file's name asks. */
public final class ExpertWriter {
  private static final int VERSION = 1;
  private static final String HEADER = "scene,track,expert,frame,x,y,";

  private enum Kind {
    CSV,
    NPZ,
    NDJSON
  }

  private final OwnFile file;
  private final Kind kind;
  private final boolean packed;

  /** Refuses an unknown extension, and a file that is in the way. */
  public ExpertWriter(Path path) {
    String name = path.toString().toLowerCase(Locale.ROOT);
    packed = name.endsWith(".gz");
    if (!name.matches("(?s).*\\.(npz|(csv|ndjson)(\\.gz)?)")) {
      throw new BadInputException(
          "--out must end in .csv, .csv.gz, .npz, .ndjson or .ndjson.gz, unlike " + path);
    }
    kind =
        name.endsWith(".npz")
            ? Kind.NPZ
            : name.matches("(?s).*\\.csv(\\.gz)?") ? Kind.CSV : Kind.NDJSON;
    file = new OwnFile(path, OwnFile.VERSION_MARK).claim();
    AtomicFile.removeLeftovers(path.toAbsolutePath().getParent());
  }

  /** {@code advised} gives the paths of {@code batches}. */
  public void write(
      Dataset data,
      ExpertSource source,
      List<Batch> batches,
      Iterator<PathPrefetcher.Ready> advised) {
    checkFits(data);
    Limits.checkCount(
        "steps x experts of an episode",
        (source.reach() + 1L) * source.count(),
        Limits.EXPERT_STEPS);
    write(
        out -> {
          switch (kind) {
            case CSV -> writeTable(out, data, advised);
            case NPZ -> NpzWriter.write(out, data, source, batches, advised);
            case NDJSON -> TrajnetWriter.write(out, data, source, batches, advised);
          }
        });
  }

  /** Writes anything, packed if the name asks for that. */
  public void write(AtomicFile.Content content) {
    file.write(
        raw -> {
          try (OutputStream out = packed ? new GZIPOutputStream(raw, 1 << 16) : raw) {
            content.writeTo(out);
          }
        });
  }

  /** Whether TrajNet++ scenes are to go back to that format, and so be predicted as they ask. */
  public boolean isSubmission(Dataset data) {
    checkFits(data);
    return kind == Kind.NDJSON && !data.videos().get(0).queries().isEmpty();
  }

  private void checkFits(Dataset data) {
    if (kind == Kind.NDJSON && (data.videos().size() > 1 || data.dimension() > 2)) {
      throw new BadInputException(
          "a TrajNet++ file holds one scene, in x and y; pick one with --scene");
    }
  }

  private static void writeTable(
      OutputStream out, Dataset data, Iterator<PathPrefetcher.Ready> advised) throws IOException {
    CsvWriter csv = Csv.writer(out);
    String[] row =
        (HEADER + (data.dimension() > 2 ? "z," : "") + "episode," + OwnFile.VERSION_MARK)
            .split(",", -1);
    csv.writeRecord(row);
    row[row.length - 1] = Integer.toString(VERSION);
    while (advised.hasNext()) {
      PathPrefetcher.Ready ready = advised.next();
      row[0] = Csv.guard(ready.batch().video().name());
      for (PathPrefetcher.Item item : ready.items()) {
        int experts = item.paths().experts();
        int steps = item.paths().reach() + 1;
        double[][] advice = item.paths().expand(steps);
        row[1] = Csv.guard(item.episode().track());
        row[row.length - 2] = Integer.toString(item.episode().number());
        for (int i = 0; i < experts; i++) {
          row[2] = Integer.toString(i);
          for (int t = 0; t < steps; t++) {
            row[3] = Long.toString(item.episode().frame(t));
            for (int d = 0; d < advice.length; d++) {
              row[4 + d] = Decimals.six(data.units().length(advice[d][t * experts + i]));
            }
            csv.writeRecord(row);
          }
        }
      }
    }
    csv.flush();
  }
}
