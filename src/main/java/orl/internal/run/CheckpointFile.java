package orl.internal.run;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import orl.internal.io.AtomicFile;
import orl.internal.io.ExactJson;
import orl.internal.io.Failures;
import orl.internal.score.EpisodeDetail;

/**
 * A checkpoint: a zip of one {@link BatchResult}, its details and its rows of forecasts. The zip's
 * checksums tell a damaged one.
 */
record CheckpointFile(Path path, String fingerprint, int index) {
  static final String FOLDER = "orl-parts";
  private static final String PART = "part.json";
  private static final String FORECASTS = "forecasts.csv";

  static CheckpointFile in(Path out, String fingerprint, int index) {
    return new CheckpointFile(
        out.resolve(FOLDER).resolve(fingerprint + "-" + index + ".zip"), fingerprint, index);
  }

  void write(BatchResult part, List<EpisodeDetail> details, AtomicFile.Content forecasts) {
    AtomicFile.write(
        path,
        out -> {
          try (ZipOutputStream zip = new ZipOutputStream(out)) {
            zip.setLevel(Deflater.BEST_SPEED);
            put(zip, PART, part);
            zip.setLevel(Deflater.NO_COMPRESSION);
            for (int i = 0; i < details.size(); i++) {
              put(zip, detailName(part.detailed().get(i)), details.get(i));
            }
            zip.setLevel(Deflater.BEST_SPEED);
            zip.putNextEntry(new ZipEntry(FORECASTS));
            forecasts.writeTo(zip);
          }
        });
  }

  private static void put(ZipOutputStream zip, String name, Object content) throws IOException {
    zip.putNextEntry(new ZipEntry(name));
    zip.write(ExactJson.GSON.toJson(content).getBytes(StandardCharsets.UTF_8));
    zip.closeEntry();
  }

  private static String detailName(int place) {
    return "portrait-" + place + ".json";
  }

  /** The part, if the file is there, whole and of this run. */
  Optional<BatchResult> read() {
    Set<String> names = new HashSet<>();
    BatchResult part = null;
    // Only the stream checks the checksums.
    try (ZipInputStream zip = open()) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        names.add(entry.getName());
        if (entry.getName().equals(PART)) {
          part = OldShards.batchResult(parse(zip));
        }
      }
    } catch (IOException | RuntimeException damaged) {
      return Optional.empty();
    }
    return Optional.ofNullable(part)
        .filter(
            p ->
                p.formatVersion() <= BatchResult.VERSION
                    && fingerprint.equals(p.fingerprint())
                    && p.index() == index)
        .filter(
            p ->
                names.contains(FORECASTS)
                    && p.detailed().stream().allMatch(place -> names.contains(detailName(place))));
  }

  EpisodeDetail detail(int place, int version) {
    try (ZipInputStream zip = open()) {
      return OldShards.detail(parse(seek(zip, detailName(place))), version);
    } catch (IOException e) {
      throw Failures.unreadable(path, e);
    }
  }

  void copyForecasts(OutputStream out) throws IOException {
    try (ZipInputStream zip = open()) {
      seek(zip, FORECASTS).transferTo(out);
    }
  }

  private ZipInputStream open() throws IOException {
    return new ZipInputStream(new BufferedInputStream(Files.newInputStream(path), 1 << 16));
  }

  private InputStream seek(ZipInputStream zip, String name) throws IOException {
    for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
      if (entry.getName().equals(name)) {
        return zip;
      }
    }
    throw new IOException(path + " lacks " + name);
  }

  private static JsonObject parse(InputStream in) throws IOException {
    return JsonParser.parseString(new String(in.readAllBytes(), StandardCharsets.UTF_8))
        .getAsJsonObject();
  }
}
