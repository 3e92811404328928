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

/** shard.json, which a shard writes once all its parts are on disk. */
record ShardFile(
    Shard shard, String fingerprint, RunDescription setup, Map<String, Double> timings) {
  static final String NAME = "shard.json";
  private static final int VERSION = 1;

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
      if (version == VERSION) {
        ShardFile read = ExactJson.GSON.fromJson(document, ShardFile.class);
        if (read.shard() != null
            && read.timings() != null
            && read.setup().fingerprint().equals(read.fingerprint())) {
          return read;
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
