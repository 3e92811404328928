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
import java.util.List;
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
  private static final Path THIRD = Path.of("src/test/resources/stored/3");
  private static final Path SECOND = Path.of("src/test/resources/stored/2");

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

  @Test
  void aShardWithMethodsByNameMergesToTheSummaryThatItHadThen() throws IOException {
    Orl.run("merge", SECOND.resolve("shard"), "--out", out).succeeds();
    JsonObject then = Orl.summary(SECOND);
    then.keySet().removeAll(Set.of("shard", "machine", "versions", "timings"));
    assertContains(then, Orl.summary(out), "summary");
    assertTrue(Files.readString(out.resolve("report.html")).contains("The worst walk"));
    assertEquals(1 + 2 * 5 * 7, Files.readAllLines(out.resolve("forecasts.csv")).size());
  }

  @Test
  void aShardWithFuturesMergesToTheSummaryThatItHadThen() throws IOException {
    Orl.run("merge", THIRD.resolve("shard"), "--out", out).succeeds();
    JsonObject then = Orl.summary(THIRD);
    then.keySet().removeAll(Set.of("shard", "machine", "versions", "timings"));
    assertContains(then, Orl.summary(out), "summary");
    assertTrue(Files.readString(out.resolve("report.html")).contains("a future of 5%"));
  }

  /** The one window of a straight walk, with paths that are 1 m and 3 m to its side. */
  @Test
  void exportedWindowsWithPredictionsStillMatchTheirTracks() {
    JsonObject scores =
        Orl.run(
                "evaluate",
                THIRD.resolve("walk.txt"),
                "--protocol",
                "eth-ucy",
                "--experts",
                THIRD.resolve("windows.npz"),
                "--json")
            .json();
    assertEquals(1, scores.get("min_ade").getAsDouble(), 1e-9);
    assertEquals(3, scores.get("top_ade").getAsDouble(), 1e-9);
  }

  /** At that site everyone walks east at 1.2 m/s, and turns north at x = 6. Track 30 is live. */
  @Test
  void aStateStillKnowsItsLiveTracksAndWherePeopleTurn() {
    String rows = "track,frame,x,y\n30,305,3.0,0\n30,306,3.6,0\n30,307,4.2,0\n30,308,4.8,0\n";
    String flags = "stream --fps 2 --unit m --no-pretrained --output jsonl --load-state";
    List<String> answers =
        Orl.feed(rows, List.of(flags.split(" ")), SECOND.resolve("site.state"))
            .succeeds()
            .out()
            .lines()
            .toList();
    assertEquals(4, answers.size());
    JsonObject last = JsonParser.parseString(answers.get(3)).getAsJsonObject();
    // Straight on would be (7.2, 0).
    assertEquals(6, last.get("x").getAsDouble(), 0.2);
    assertEquals(1.2, last.get("y").getAsDouble(), 0.2);
  }

  /** At that site two in three turn north at x = 6, and the others south. Track 39 is live. */
  @Test
  void aStateStillKnowsBothBranchesOfAFork() {
    String rows = "track,frame,x,y\n39,319,4.2,0\n39,320,4.8,0\n";
    String flags =
        "stream --fps 2 --unit m --no-pretrained --futures 2 --cover path --output jsonl"
            + " --load-state";
    List<JsonObject> answers =
        Orl.feed(rows, List.of(flags.split(" ")), THIRD.resolve("futures.state"))
            .succeeds()
            .out()
            .lines()
            .map(line -> JsonParser.parseString(line).getAsJsonObject())
            .toList();
    assertEquals(6, answers.size());
    assertEquals(1.2, answers.get(4).get("y").getAsDouble(), 0.2);
    assertEquals(-1.2, answers.get(5).get("y").getAsDouble(), 0.2);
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
