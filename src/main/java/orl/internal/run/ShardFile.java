package orl.internal.run;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import orl.internal.io.ExactJson;
import orl.internal.io.Failures;
import orl.internal.io.Json;
import orl.internal.score.RunDescription;
import orl.internal.support.BadInputException;

/**
 * shard.json, which a shard writes once all its checkpoints are on disk.
 *
 * @param fingerprint that of {@code run} as it was written, which names the checkpoints
 */
record ShardFile(Shard shard, String fingerprint, RunDescription run, Map<String, Double> timings) {
  static final String NAME = "shard.json";
  private static final int VERSION = 3;

  String text() {
    JsonObject document = Json.document(VERSION);
    ExactJson.GSON.toJsonTree(this).getAsJsonObject().asMap().forEach(document::add);
    return Json.text(document);
  }

  static ShardFile read(Path folder) {
    Path file = folder.resolve(NAME);
    if (!Files.isRegularFile(file)) {
      throw new BadInputException(
          folder
              + " is not a finished shard: it has no "
              + NAME
              + "; run it with --shard I/N, or again if it was cut off");
    }
    String text;
    try {
      text = Files.readString(file);
    } catch (IOException e) {
      throw Failures.unreadable(file, e);
    }
    int version;
    try {
      JsonObject document = JsonParser.parseString(text).getAsJsonObject();
      version = document.get("format_version").getAsInt();
      if (version >= 1 && version <= VERSION) {
        ShardFile read = ExactJson.GSON.fromJson(document, ShardFile.class);
        boolean sound =
            version == 1
                ? OldShards.fingerprint(document).equals(read.fingerprint())
                : read.run().fingerprint().equals(read.fingerprint());
        if (sound && read.shard() != null && read.timings() != null) {
          return version == 1
              ? new ShardFile(
                  read.shard(), read.fingerprint(), OldShards.description(document), read.timings())
              : read;
        }
      }
    } catch (RuntimeException e) {
      throw new BadInputException(file + " is damaged; delete it and run that shard again", e);
    }
    throw new BadInputException(
        file
            + (version > VERSION
                ? " is from a newer orl; upgrade"
                : " is damaged; delete it and run that shard again"));
  }
}
