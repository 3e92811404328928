package orl.internal.evaluate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import orl.internal.support.Decimals;
import orl.testing.Orl;
import orl.testing.Shared;
import orl.testing.UsesSharedData;

class ProtocolTest {
  @TempDir Path folder;

  /**
   * Track 1 speeds up, so that repeating a step misses step h by h (h + 1) / 100. Track 2 has a
   * gap.
   */
  private Path ethFile() throws IOException {
    StringBuilder rows = new StringBuilder();
    for (int t = 0; t < 30; t++) {
      rows.append(t < 22 ? Decimals.format("%d\t1\t%.2f\t0\n", 10 * t, t * t / 100.0) : "")
          .append(t == 15 ? "" : 10 * t + "\t2\t" + t / 2.0 + "\t5\n");
    }
    return Files.writeString(folder.resolve("eth.txt"), rows);
  }

  private static void assertScores(
      JsonObject json, int windows, double ade, double fde, double tolerance) {
    assertEquals(windows, json.get("windows").getAsInt());
    assertEquals(ade, json.get("ade").getAsDouble(), tolerance);
    assertEquals(fde, json.get("fde").getAsDouble(), tolerance);
  }

  @Test
  void ethUcyScoresEveryTwentySamplesInARow() throws IOException {
    JsonObject json =
        Orl.run(
                "evaluate",
                ethFile(),
                "--protocol",
                "eth-ucy",
                "--method",
                "constant-velocity",
                "--json")
            .json();
    assertScores(
        json,
        3,
        IntStream.rangeClosed(1, 12).mapToDouble(h -> h * (h + 1) / 100.0).average().orElseThrow(),
        1.56,
        1e-9);
    assertTrue(
        Orl.run("evaluate", ethFile(), "--protocol", "eth-ucy")
            .succeeds()
            .out()
            .contains("online protocol"));
  }

  @ParameterizedTest
  @CsvSource({
    "made_at, '', 1",
    "made_at, given, 2",
    "made_at, orl, 2",
    "made_at, best-offline, 1",
    "episode, '', 1",
    "episode, offline-experts, 2"
  })
  void anExpertsFileOfEitherKindIsScoredOnTheWindowsThatItCovers(
      String column, String method, double error) throws IOException {
    StringBuilder rows = new StringBuilder("track," + column + ",expert,frame,x,y\n");
    for (int t = 8; t < 20; t++) {
      rows.append(
          Decimals.format(
              "1,70,0,%d,%.2f,3\n1,70,1,%d,%.2f,1\n",
              10 * t, t * t / 100.0, 10 * t, t * t / 100.0));
    }
    JsonObject json =
        Orl.run(
                "evaluate",
                ethFile(),
                "--protocol",
                "eth-ucy",
                "--json",
                "--allow-missing",
                "--experts",
                Files.writeString(folder.resolve("e.csv"), rows),
                method.isEmpty() ? List.of() : List.of("--method", method))
            .json();
    assertScores(json, 1, error, error, 1e-9);
    assertEquals(2, json.get("incomplete").getAsInt());
  }

  /** Two overlapping scenes of track 1, and a neighbour. */
  private Path trajnetFile(int samples) throws IOException {
    StringBuilder rows = new StringBuilder();
    for (int scene = 0; scene < 2; scene++) {
      rows.append(
          Decimals.format(
              "{\"scene\": {\"id\": %d, \"p\": 1, \"s\": %d, \"e\": %d, \"fps\": 2.5, \"tag\": [2,"
                  + " []]}}\n",
              7 - scene, 20 * scene, 200 + 20 * scene));
    }
    for (int t = 0; t < samples; t++) {
      rows.append(
          Decimals.format(
              """
              {"track": {"f": %d, "p": 1, "x": %s, "y": 0}}
              {"track": {"f": %d, "p": 2, "x": %s, "y": 3}}
              """,
              10 * t, t / 2.0, 10 * t, t % 5 == 0 ? "NaN" : t / 3.0));
    }
    return Files.writeString(folder.resolve("truth" + samples + ".ndjson"), rows);
  }

  @Test
  void trajnetScoresTheFirstPredictionOfEachPrimaryAndNoNeighbour() throws IOException {
    StringBuilder rows = new StringBuilder();
    String row =
        "{\"track\": {\"f\": %d, \"p\": %d, \"x\": %s, \"y\": %s, \"prediction_number\": %d,"
            + " \"scene_id\": %d}}\n";
    for (int scene = 0; scene < 2; scene++) {
      for (int t = 9 + 2 * scene; t <= 20 + 2 * scene; t++) {
        rows.append(Decimals.format(row, 10 * t, 1, t / 2.0, 1 + scene, 0, 7 - scene))
            .append(Decimals.format(row, 10 * t, 1, t / 2.0, 0, 1, 7 - scene))
            .append(Decimals.format(row, 10 * t, 2, scene == 0 ? "NaN" : "99", 99, 0, 7 - scene));
      }
    }
    assertScores(
        Orl.run(
                "evaluate",
                trajnetFile(23),
                "--protocol",
                "trajnetpp",
                "--experts",
                Files.writeString(folder.resolve("p.ndjson"), rows),
                "--json")
            .json(),
        2,
        1.5,
        1.5,
        1e-9);
  }

  @Test
  void trajnetHasColIOnlyWhereTheFilePredictsTheNeighbours() throws IOException {
    StringBuilder rows = new StringBuilder();
    String row =
        "{\"track\": {\"f\": %d, \"p\": %d, \"x\": %s, \"y\": %s, \"prediction_number\": 0,"
            + " \"scene_id\": %d}}\n";
    Path file = folder.resolve("p.ndjson");
    List<String> command =
        Orl.words(
            "evaluate", trajnetFile(23), "--protocol", "trajnetpp", "--experts", file, "--json");
    for (int person = 1; person <= 2; person++) {
      for (int scene = 0; scene < 2; scene++) {
        for (int t = 9 + 2 * scene; t <= 20 + 2 * scene; t++) {
          rows.append(
              Decimals.format(
                  row, 10 * t, person, t / 2.0, person == 1 ? 0 : 0.1 + scene, 7 - scene));
        }
      }
      Files.writeString(file, rows);
      assertEquals(person == 2, Orl.run(command).json().has("col_i"));
    }
    assertEquals(0.5, Orl.run(command).json().get("col_i").getAsDouble());
  }

  @Test
  void forecastWritesEachScenesLastTwelveFramesUnderItsIdEvenWithTheFutureHidden()
      throws IOException {
    Path out = folder.resolve("predictions.ndjson");
    Orl.run("forecast", trajnetFile(11), "--out", out).succeeds();
    List<JsonObject> lines =
        Files.readAllLines(out).stream()
            .map(line -> JsonParser.parseString(line).getAsJsonObject())
            .toList();
    assertEquals(2 * (1 + 20 * 12), lines.size());
    assertEquals("[2,[]]", lines.get(0).getAsJsonObject("scene").get("tag").toString());
    assertEquals(
        LongStream.rangeClosed(11, 22).map(t -> 10 * t).boxed().toList(),
        lines.stream()
            .filter(line -> line.has("track"))
            .map(line -> line.getAsJsonObject("track"))
            .filter(
                row ->
                    row.get("scene_id").getAsInt() == 6
                        && row.get("prediction_number").getAsInt() == 0)
            .map(row -> row.get("f").getAsLong())
            .toList());
    Orl.run("forecast", trajnetFile(23), "--method", "best-offline", "--out", out)
        .fails(2, "uses the future");
    Orl.run("forecast", trajnetFile(11), "--method", "constant-velocity", "--out", out).succeeds();
    assertScores(
        Orl.run("evaluate", trajnetFile(23), "--protocol", "trajnetpp", "--experts", out, "--json")
            .json(),
        2,
        0,
        0,
        1e-6);
  }

  private static JsonObject ethUcy(String files, Object... flags) {
    return Orl.run(
            "evaluate",
            Stream.of(files.split(" ", -1))
                .map(name -> Shared.path("data/eth-ucy/" + name + ".txt"))
                .toList(),
            "--protocol",
            "eth-ucy",
            "--json",
            Orl.words(flags))
        .json();
  }

  @UsesSharedData
  @ParameterizedTest
  @CsvSource({
    "biwi_eth, 364, 1.075, 2.282",
    "biwi_hotel, 1197, 0.319, 0.614",
    "students001 students003, 24334, 0.524, 1.165",
    "crowds_zara01, 2356, 0.427, 0.952",
    "crowds_zara02, 5910, 0.324, 0.724"
  })
  void constantVelocityHasItsPublishedScores(String files, int windows, double ade, double fde) {
    assertScores(ethUcy(files, "--method", "constant-velocity"), windows, ade, fde, 5e-4);
  }

  @UsesSharedData
  @Test
  void ethHasItsPublishedNumberOfWindowsWithSomebodyElseInThem() {
    assertEquals(
        181,
        ethUcy("biwi_eth", "--method", "kalman", "--drop-lone-windows").get("windows").getAsInt());
  }

  @UsesSharedData
  @Test
  void orlPlusMeetsItsTargetWithoutPretrainedWeights() {
    List<JsonObject> scores =
        Stream.of(
                "biwi_eth",
                "biwi_hotel",
                "students001 students003",
                "crowds_zara01",
                "crowds_zara02")
            .map(files -> ethUcy(files, "--no-pretrained"))
            .toList();
    assertTrue(
        scores.stream().mapToDouble(json -> json.get("ade").getAsDouble()).sum() / 5 <= 0.455,
        scores.toString());
    assertTrue(
        scores.stream().mapToDouble(json -> json.get("fde").getAsDouble()).sum() / 5 <= 0.97,
        scores.toString());
  }

  @UsesSharedData
  @ParameterizedTest
  @CsvSource({"biwi_eth, 1.289, 0.892", "biwi_hotel, 0.701, 0.227", "crowds_zara01, 0.498, 0.404"})
  void aPublishedModelIsCorrectedAtLeastAsWellAsByOneLinearLearner(
      String file, double given, double linear) {
    Path rolling = Shared.path("data/rolling/" + file + ".stgcnn.csv.gz");
    assertEquals(given, ethUcy(file, "--experts", rolling).get("ade").getAsDouble(), 5e-4);
    double corrected =
        ethUcy(file, "--experts", rolling, "--method", "orl-plus", "--no-pretrained")
            .get("ade")
            .getAsDouble();
    assertTrue(corrected <= linear, corrected + " m");
  }
}
