package orl;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import orl.testing.Orl;

/**
 * Files as each release wrote them, on simulated tracks. Add to them, and never write them again.
 */
class StoredFilesTest {
  private static final Path FIRST = Path.of("src/test/resources/stored/1");

  @TempDir Path out;

  @ParameterizedTest
  @ValueSource(strings = {"experts.csv", "experts.npz", "experts.ndjson"})
  void expertsGiveTheResultThatTheyGaveThen(String name) throws IOException {
    Orl.run(
            "run",
            FIRST.resolve("tracks.csv"),
            "--experts",
            FIRST.resolve(name),
            "--horizon",
            1,
            "--out",
            out)
        .succeeds();
    assertEquals(
        Orl.figure(Orl.summary(FIRST), "orl", "ade"),
        Orl.figure(Orl.summary(out), "orl", "ade"),
        1e-6);
  }

  @Test
  void aShardMergesToASummaryWithEveryMemberThatItHadThen() throws IOException {
    Orl.run("merge", FIRST.resolve("shard"), "--out", out).succeeds();
    JsonObject then = Orl.summary(FIRST);
    then.keySet().removeAll(Set.of("shard", "machine", "versions", "timings"));
    // Version 1 gave intervals from two people, which were wrong.
    assertContains(
        JsonParser.parseString(then.toString().replaceAll("_interval\":\\[.*?]", "_interval\":[]")),
        Orl.summary(out),
        "summary");
    assertTrue(Files.readString(out.resolve("report.html")).contains("The worst walk"));
    assertEquals(1 + 2 * 5 * 6, Files.readAllLines(out.resolve("forecasts.csv")).size());
  }

  private static void assertContains(JsonElement expected, JsonElement actual, String path) {
    assertNotNull(actual, path);
    if (expected.isJsonObject()) {
      expected
          .getAsJsonObject()
          .asMap()
          .forEach(
              (name, member) ->
                  assertContains(member, actual.getAsJsonObject().get(name), path + "." + name));
    } else {
      assertEquals(expected, actual, path);
    }
  }
}
