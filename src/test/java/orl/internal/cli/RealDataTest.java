package orl.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import orl.internal.tracks.Dataset;
import orl.testing.Cases;
import orl.testing.ForecastRows;
import orl.testing.Orl;
import orl.testing.Programs;
import orl.testing.Reading;
import orl.testing.Shared;
import orl.testing.Tables;
import orl.testing.UsesSharedData;

@UsesSharedData
class RealDataTest {
  @TempDir Path out;

  static Stream<Arguments> casesAndEngines() {
    return Cases.names().stream()
        .flatMap(name -> Stream.of(Arguments.of(name, "cpu"), Arguments.of(name, "reference")));
  }

  @ParameterizedTest
  @MethodSource("casesAndEngines")
  void everyForecastMatchesTheIndependentProgram(String name, String backend) throws IOException {
    Path cases = Shared.path("cases");
    Orl.run(
            "run",
            cases.resolve("tracks.csv"),
            "--experts",
            cases.resolve("experts.csv"),
            Cases.flags(name),
            "--backend",
            backend,
            "--forecasts",
            "--out",
            out)
        .succeeds();
    Map<String, double[]> actual = ForecastRows.in(out);
    actual.keySet().removeIf(key -> key.matches(".*(orl-plus|constant-velocity|kalman)"));
    Map<String, double[]> expected = new HashMap<>();
    for (String[] row : Tables.rows(cases.resolve(name + ".forecasts.csv"))) {
      expected.put(
          String.join(",", "tracks", row[0], row[1], row[2]),
          new double[] {Double.parseDouble(row[3]), Double.parseDouble(row[4])});
    }
    assertEquals(expected.keySet(), actual.keySet());
    ForecastRows.assertHas(expected, actual, key -> true, Cases.TOLERANCE);
    JsonObject theirs = Cases.summary(name);
    JsonObject ours = Orl.summary(out);
    for (String method : theirs.getAsJsonObject("methods").keySet()) {
      assertEquals(
          Orl.figure(theirs, method, "ade"), Orl.figure(ours, method, "ade"), 1e-4, method);
      assertEquals(
          1, Orl.figure(ours, method, "mse") / Orl.figure(theirs, method, "mse"), 1e-6, method);
    }
  }

  @Test
  void onSddOrlBeatsThePapersBaselinesAndOrlPlusBeatsConstantVelocity() throws IOException {
    Orl run = Orl.run("run", Shared.path("data/sdd"), "--out", out).succeeds();
    assertTrue(
        run.err().contains("labelled Biker") && run.err().contains("marked lost"), run.err());
    JsonObject summary = Orl.summary(out);
    for (String baseline : List.of("online", "offline-experts", "best-offline")) {
      assertTrue(
          Orl.figure(summary, "orl", "ade") < Orl.figure(summary, baseline, "ade"), baseline);
    }
    assertBeatsConstantVelocity(summary.getAsJsonObject("groups").getAsJsonObject("unseen"), 0.05);
    assertTrue(Files.size(out.resolve("report.html")) < 10_000_000);

    Orl.run("run", Shared.path("data/sdd"), "--split", "test", "--horizon", "10s", "--out", out)
        .succeeds();
    assertBeatsConstantVelocity(Orl.summary(out), 0.10);
  }

  private static void assertBeatsConstantVelocity(JsonObject test, double margin) {
    double ratio =
        Orl.figure(test, "orl-plus", "ade") / Orl.figure(test, "constant-velocity", "ade");
    assertTrue(ratio <= 1 - margin, "orl-plus has " + ratio + " of the error");
    assertEquals(0.9, Orl.figure(test, "orl-plus", "coverage"), 0.03);
  }

  @Test
  void theModelMeetsItsTargetsOnYnetsTestWindows() throws IOException {
    List<Object> windows =
        List.of(
            Shared.path("data/ynet-split/test_longterm.csv"), "--scenes", Shared.path("data/sdd"));
    JsonObject score = Orl.run("evaluate", windows, "--json").json();
    assertEquals(382, score.get("windows").getAsInt());
    assertTrue(
        score.get("ade").getAsDouble() <= 50 && score.get("fde").getAsDouble() <= 75,
        score.toString());

    Orl.run("run", windows, "--scene", "hyang_0", "--scene", "hyang_3", "--out", out).succeeds();
    Programs.fonts();
    String page = Files.readString(out.resolve("report.html"));
    assertTrue(page.contains("paper's scene hyang_0") && page.contains("paper's scene hyang_3"));
  }

  @ParameterizedTest
  @CsvSource({
    "biwi_eth, frame-id-x-y, 10",
    "eth_obsmat, ETH obsmat, 6",
    "students003, frame-id-x-y, 10",
    "trajnet_test_hyang_3, frame-id-x-y, 12"
  })
  void recognisesPublishedFiles(String name, String format, int step) {
    Dataset data = Reading.dataset(Shared.path("data/formats/" + name + ".txt"));
    assertTrue(data.describe().get(0).contains(format), data.describe().get(0));
    assertEquals(step, data.files().get(0).frameStep());
    assertEquals(2.5, data.stepsPerSecond(), 1e-9);
    assertEquals("m", data.units().name());
  }

  @Test
  void dataInMetresWorksByDefault() throws IOException {
    Orl.run("run", Shared.path("data/formats/biwi_eth.txt"), "--out", out).succeeds();
    JsonObject summary = Orl.summary(out);
    assertEquals("m", summary.getAsJsonObject("units").get("ade").getAsString());
    assertTrue(Orl.figure(summary, "orl", "ade") < Orl.figure(summary, "online", "ade"));
    assertTrue(Orl.figure(summary, "orl-plus", "ade") < 1);
  }
}
