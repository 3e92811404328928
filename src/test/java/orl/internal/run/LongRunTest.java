package orl.internal.run;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import orl.internal.io.ExactJson;
import orl.internal.score.RunDescription;
import orl.testing.Orl;
import orl.testing.Sample;
import orl.testing.Shared;

class LongRunTest {
  @TempDir Path folder;
  private Sample sample;
  private Path whole;

  @BeforeEach
  void runWhole() throws IOException {
    sample = Sample.write(folder, "a", "b", "c", "d");
    whole = folder.resolve("whole");
    sample.run(whole, "--forecasts").succeeds();
  }

  private void assertSameAsWhole(Path out) throws IOException {
    for (String file : List.of("tracks.csv", "forecasts.csv", "report.html")) {
      assertEquals(-1, Files.mismatch(whole.resolve(file), out.resolve(file)), file);
    }
    List<JsonObject> summaries = List.of(Orl.summary(whole), Orl.summary(out));
    summaries.forEach(summary -> summary.keySet().removeAll(Set.of("timings", "machine")));
    assertEquals(summaries.get(0), summaries.get(1));
  }

  private List<Path> shards(int count) {
    List<Path> shards =
        IntStream.range(0, count).mapToObj(i -> folder.resolve("shard" + i)).toList();
    IntStream.range(0, count)
        .forEach(
            i -> sample.run(shards.get(i), "--forecasts", "--shard", i + "/" + count).succeeds());
    return shards;
  }

  private static List<Path> parts(Path out) throws IOException {
    if (!Files.isDirectory(out.resolve(CheckpointFile.FOLDER))) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(out.resolve(CheckpointFile.FOLDER))) {
      return files.filter(file -> file.toString().endsWith(".zip")).sorted().toList();
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 5})
  void shardsMergeToTheUnshardedResult(int count) throws IOException {
    List<Path> shards = new ArrayList<>(shards(count));
    Collections.reverse(shards);
    Orl.run("merge", shards, "--out", folder.resolve("merged")).succeeds();
    assertSameAsWhole(folder.resolve("merged"));
  }

  @Test
  void mergeRefusesMissingMismatchedAndDamagedShards() throws IOException {
    List<Path> shards = shards(2);
    Path out = folder.resolve("merged");
    Orl.run("merge", shards.get(0), "--out", out).fails(2, "missing", "1/2");
    Orl.run("merge", shards.get(0), shards.get(0), "--out", out).fails(2, "both shard 0/2");
    Orl.run("merge", shards.get(0), whole, "--out", out).fails(2, "not a finished shard");
    Orl.run("merge", shards, "--out", shards.get(0)).fails(2, "holds shard 0/2");
    sample.run(folder.resolve("other"), "--forecasts", "--shard", "1/2", "--memory", 3).succeeds();
    Orl.run("merge", shards.get(0), folder.resolve("other"), "--out", out)
        .fails(2, "differ in settings");
    Path part = parts(shards.get(1)).get(0);
    Files.write(part, Arrays.copyOf(Files.readAllBytes(part), 900));
    Orl.run("merge", shards, "--out", out).fails(2, part, "1/2");
    Path file = shards.get(0).resolve("shard.json");
    Files.writeString(
        file, Files.readString(file).replace("\"format_version\": 3", "\"format_version\": 4"));
    Orl.run("merge", shards, "--out", out).fails(2, "newer orl");
    assertFalse(Files.exists(out));
  }

  @Test
  void shardsWhoseModelRanOnDifferentDevicesDoNotMerge() throws IOException {
    List<Path> shards = List.of(folder.resolve("0"), folder.resolve("1"));
    for (int i = 0; i < 2; i++) {
      Orl.run("run", "--shard", i + "/2", "--cache", folder, "--out", shards.get(i)).succeeds();
    }
    JsonObject document =
        JsonParser.parseString(Files.readString(shards.get(1).resolve(ShardFile.NAME)))
            .getAsJsonObject();
    JsonObject run = document.getAsJsonObject("run");
    JsonObject experts = run.getAsJsonObject("models").getAsJsonObject("experts");
    experts.addProperty("device", experts.get("device").getAsString() + " of another kind");
    document.addProperty(
        "fingerprint", ExactJson.GSON.fromJson(run, RunDescription.class).fingerprint());
    Files.writeString(shards.get(1).resolve(ShardFile.NAME), document.toString());
    Orl.run("merge", shards, "--out", folder.resolve("merged")).fails(2, "different runs");
  }

  @Test
  void aKilledRunResumesToTheSameResultEvenWithADamagedCheckpoint() throws Exception {
    Path out = folder.resolve("killed");
    Process process =
        Orl.process(
                List.of("--add-modules=jdk.incubator.vector"),
                "run",
                sample.arguments(),
                "--forecasts",
                "--out",
                out)
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    while (process.isAlive() && parts(out).size() < 2) {
      Thread.sleep(2);
    }
    process.destroyForcibly().waitFor();
    assertFalse(Files.exists(out.resolve("summary.json")));
    Path part = parts(out).get(0);
    byte[] bytes = Files.readAllBytes(part);
    bytes[400] ^= 1;
    Files.write(part, bytes);

    Orl resumed = sample.run(out, "--forecasts").succeeds();
    assertTrue(
        resumed.err().contains("resuming") && resumed.err().contains("damaged"), resumed.err());
    assertSameAsWhole(out);
    assertEquals(
        Set.of("summary.json", "tracks.csv", "forecasts.csv", "report.html"),
        Set.of(out.toFile().list()));
  }

  @Test
  void aFullDiskLosesNothingFinished() throws Exception {
    Shared.require(Files.isExecutable(Path.of("/bin/bash")), "needs bash, for ulimit");

    Path out = folder.resolve("full");
    sample.run(out, "--memory", 1).succeeds();
    String earlier = Files.readString(out.resolve("report.html"));
    // Each checkpoint fits in 100 KB, and forecasts.csv does not.
    ProcessBuilder limited =
        Orl.process(
            List.of("--add-modules=jdk.incubator.vector"),
            "run",
            sample.arguments(),
            "--forecasts",
            "--out",
            out);
    Orl.await(
            limited.command(
                Orl.words("/bin/bash", "-c", "ulimit -f 100; exec \"$@\"", "-", limited.command())))
        .fails(1, "cannot write");
    assertEquals(earlier, Files.readString(out.resolve("report.html")));
    assertTrue(sample.run(out, "--forecasts").succeeds().err().contains("4 of 4 batches are done"));
    assertSameAsWhole(out);
  }

  @Test
  void theCheckpointsOfAllButTheLatestTwoAbandonedRunsAreDeleted() throws IOException {
    Path parts = Files.createDirectories(whole.resolve(CheckpointFile.FOLDER));
    for (int run = 0; run < 4; run++) {
      assertTrue(
          Files.createFile(parts.resolve(("" + run).repeat(16) + "-0.zip"))
              .toFile()
              .setLastModified(1_000_000L * (run + 1)));
    }
    Files.createFile(parts.resolve("mine.zip"));
    sample.run(whole).succeeds();
    assertEquals(
        Set.of("2".repeat(16) + "-0.zip", "3".repeat(16) + "-0.zip", "mine.zip"),
        Set.of(parts.toFile().list()));
  }

  @Test
  void twoRunsCannotShareAFolder() {
    try (OutputFolder held = new OutputFolder(whole, false)) {
      sample.run(held.path()).fails(2, "another orl");
    }
  }
}
