package orl.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import orl.testing.ForecastRows;
import orl.testing.Orl;
import orl.testing.Programs;
import orl.testing.Sample;

class RunTest {
  @TempDir Path folder;

  @Test
  void withoutDataItRunsTheModelOnASimulatedCampusAndCachesThePaths() throws IOException {
    List<Object> command =
        List.of("run", "--cache", folder.resolve("cache"), "--out", folder.resolve("out"));
    Orl first = Orl.run(command).succeeds();
    assertTrue(
        first.out().contains("SIMULATED") && first.err().contains("orl reproduce"), first.err());
    assertFalse(first.err().contains("from the cache"));
    assertTrue(Orl.summary(folder.resolve("out")).get("simulated").getAsBoolean());
    assertTrue(Orl.run(command, "--memory", 1).succeeds().err().contains("from the cache"));
  }

  @Test
  void aDamagedCacheOrAnotherSeedRunsTheModelAgain() throws IOException {
    Path cache = folder.resolve("cache");
    List<Object> command =
        List.of(
            "run",
            Sample.write(folder, "a").tracks(),
            "--cache",
            cache,
            "--out",
            folder.resolve("out"));
    String table = Orl.run(command).succeeds().out();
    try (Stream<Path> files = Files.walk(cache)) {
      Path file = files.filter(Files::isRegularFile).findFirst().orElseThrow();
      byte[] bytes = Files.readAllBytes(file);
      bytes[bytes.length / 2] ^= 1;
      Files.write(file, bytes);
    }
    Orl again = Orl.run(command).succeeds();
    assertEquals(table, again.out());
    assertFalse(again.err().contains("from the cache"));
    assertNotEquals(table, Orl.run(command, "--seed", 1).succeeds().out());
  }

  @Test
  void resultsDependNeitherOnThreadsNorOnOtherScenesNorThePapersOnOtherTracks() throws IOException {
    Path two = Sample.write(Files.createDirectory(folder.resolve("two")), "a", "b").tracks();
    Path one =
        Files.write(
            folder.resolve("one.csv"),
            Files.readAllLines(two).stream()
                .filter(line -> !line.matches("\"b\".*|\"a\",0,.*"))
                .toList());
    Orl.run("run", two, "--threads", 3, "--no-cache", "--forecasts", "--out", folder.resolve("a"))
        .succeeds();
    Orl.run("run", one, "--threads", 1, "--no-cache", "--forecasts", "--out", folder.resolve("b"))
        .succeeds();
    ForecastRows.assertHas(
        ForecastRows.in(folder.resolve("b")),
        ForecastRows.in(folder.resolve("a")),
        key -> !key.matches(".*(orl-plus|kalman)"),
        0);
    Orl.run("run", two, "--scene", "b", "--threads", 1, "--forecasts", "--out", folder.resolve("b"))
        .succeeds();
    ForecastRows.assertHas(
        ForecastRows.in(folder.resolve("b")), ForecastRows.in(folder.resolve("a")), key -> true, 0);
  }

  @Test
  void changingTheFutureChangesNoEarlierForecastOrRadius() throws IOException {
    Path tracks = Sample.write(folder, "a").tracks();
    List<Object> command =
        List.of(
            "run",
            tracks,
            "--horizon",
            10,
            "--ablation",
            "--forecasts",
            "--out",
            folder.resolve("out"));
    Orl.run(command).succeeds();
    Map<String, double[]> before = ForecastRows.in(folder.resolve("out"));
    Files.write(
        tracks,
        Files.readAllLines(tracks).stream()
            .map(line -> line.replaceFirst("^(\"a\",.,1[6-9].),", "$1,1"))
            .toList());
    Orl.run(command).succeeds();
    Map<String, double[]> after = ForecastRows.in(folder.resolve("out"));
    // Frame 160 is the first that changed, and the forecast of 170 the first that may know.
    ForecastRows.assertHas(
        before, after, key -> key.matches("a,.,1[3-6].,.*") && !key.endsWith("best-offline"), 0);
    for (String method : List.of("orl", "orl-plus", "online", "constant-velocity")) {
      assertFalse(
          Arrays.equals(before.get("a,0,170," + method), after.get("a,0,170," + method)), method);
    }
  }

  @Test
  void aPersonStandingStillGetsAccurateForecastsFromEveryMethod() throws IOException {
    StringBuilder tracks = new StringBuilder("track,frame,x,y\n");
    StringBuilder experts = new StringBuilder("track,expert,frame,x,y\n");
    for (int t = 0; t <= 6000; t++) {
      tracks.append("1," + t + ",500,300\n");
      experts.append("1,0," + t + ",500,300\n1,1," + t + "," + (500 + t) + ",300\n");
    }
    Sample still =
        new Sample(
            Files.writeString(folder.resolve("t.csv"), tracks),
            Files.writeString(folder.resolve("e.csv"), experts));
    still.run(folder.resolve("out"), "--horizon", 1).succeeds();
    JsonObject summary = Orl.summary(folder.resolve("out"));
    for (String method : summary.getAsJsonObject("methods").keySet()) {
      assertTrue(Orl.figure(summary, method, "ade") < 0.5, method);
    }
  }

  @Test
  void constantVelocityUsesOneSecondOfThePast() throws IOException {
    Sample.write(folder, "a").run(folder.resolve("out"), "--forecasts").succeeds();
    double[][] walk = Sample.walk(0, Sample.FRAMES);
    double expected = walk[125][0] + 10.0 / 30 * (walk[125][0] - walk[95][0]);
    assertEquals(
        expected, ForecastRows.in(folder.resolve("out")).get("a,0,135,constant-velocity")[0], 1e-6);
  }

  @Test
  void hindsightIsMarkedEverywhere() throws IOException {
    Path out = folder.resolve("out");
    assertTrue(
        Sample.write(folder, "a")
            .run(out, "--hindsight-weights", "--forecasts")
            .succeeds()
            .out()
            .contains("HINDSIGHT"));
    assertTrue(Orl.summary(out).get("hindsight_weights").getAsBoolean());
    assertTrue(Files.readString(out.resolve("report.html")).contains("HINDSIGHT"));
    for (String table : List.of("tracks.csv", "forecasts.csv")) {
      assertEquals(
          Set.of("true"),
          Files.readAllLines(out.resolve(table)).stream()
              .filter(row -> row.contains(",orl,"))
              .map(row -> row.replaceAll(".*,(true|false).*", "$1"))
              .collect(Collectors.toSet()));
    }
  }

  @Test
  void theoryChoosesGammaAndLambdaAndReportsRegret() throws IOException {
    Path out = folder.resolve("out");
    Sample.write(folder, "a")
        .run(out, "--horizon", 1, "--tune", "theory", "--path-length", 10, "--residual-bound", 100)
        .succeeds();
    JsonObject summary = Orl.summary(out);
    JsonObject settings = summary.getAsJsonObject("settings");
    assertEquals(
        1 - Math.sqrt(10.0 / (2 * 79)) / 2, settings.get("forgetting").getAsDouble(), 1e-12);
    double lambda = settings.get("learning_rate").getAsDouble();
    assertEquals(1 / (4 * 1e4 * 3), lambda, 1e-18);
    JsonObject regret = summary.getAsJsonObject("regret");
    assertTrue(regret.get("best_corrected_expert").getAsDouble() <= 2 * Math.log(3) / lambda);
    assertTrue(
        regret.get("best_fixed_matrix").getAsDouble() < Orl.figure(summary, "orl", "mse") * 2 * 79);
  }

  @Test
  void scalingTheDataAndItsUnitScalesTheErrors() throws IOException {
    Sample sample = Sample.write(folder, "a");
    sample.run(folder.resolve("px"), "--scale", 1).succeeds();
    for (Path file : List.of(sample.tracks(), sample.experts())) {
      Files.writeString(
          file,
          Pattern.compile("[0-9]+\\.[0-9]+")
              .matcher(Files.readString(file))
              .replaceAll(m -> Double.toString(Double.parseDouble(m.group()) / 25)));
    }
    sample.run(folder.resolve("m"), "--unit", "m").succeeds();
    for (String method : Orl.summary(folder.resolve("px")).getAsJsonObject("methods").keySet()) {
      assertEquals(
          Orl.figure(Orl.summary(folder.resolve("px")), method, "ade"),
          25 * Orl.figure(Orl.summary(folder.resolve("m")), method, "ade"),
          1e-4);
    }
  }

  @Test
  void namesStayText() throws IOException {
    Path out = folder.resolve("deep").resolve("out");
    Sample sample = Sample.write(folder, "=1+1", "../x");
    sample.run(out, "--forecasts").succeeds();
    for (String table : List.of("tracks.csv", "forecasts.csv")) {
      assertTrue(Files.readString(out.resolve(table)).contains("\n'=1+1,"));
    }
    Programs.fonts();
    List<Path> figures =
        Orl.run("plot", sample.arguments(), "--scene", "../x", "--track", 1, "--out", out)
            .succeeds()
            .out()
            .lines()
            .map(Path::of)
            .toList();
    assertEquals(8, figures.size());
    for (Path figure : figures) {
      assertEquals(out, figure.normalize().getParent());
      assertTrue(
          figure.toString().endsWith(".png")
              ? ImageIO.read(figure.toFile()).getWidth() > 500
              : Files.readString(figure).contains("<path"));
    }
  }

  @Test
  void withoutTheVectorModuleItSaysSoAndGivesTheSameAnswer() throws Exception {
    List<String> bench =
        Orl.words("bench", Sample.write(folder, "a").arguments(), "--seconds", 0, "--json");
    Orl plain = Orl.await(Orl.process(List.of(), bench)).succeeds();
    assertTrue(plain.err().contains("--add-modules=jdk.incubator.vector"), plain.err());
    assertEquals(
        Orl.run(bench).json().get("ade").getAsDouble(),
        plain.json().get("ade").getAsDouble(),
        1e-6);
  }

  @Test
  void aGermanLocaleChangesNothingAndAnExpertsFileLoadsNoLibtorch() throws Exception {
    Sample sample = Sample.write(folder, "a");
    Orl plain =
        Orl.await(
                Orl.process(
                    List.of("-verbose:class", "-Duser.language=de", "-Duser.country=DE"),
                    "run",
                    sample.arguments(),
                    "--backend",
                    "cpu",
                    "--out",
                    folder.resolve("plain")))
            .succeeds();
    assertTrue(plain.out().contains("orl.internal.run.Runner") && !plain.out().contains("ai.djl"));
    sample.run(folder.resolve("usual")).succeeds();
    assertEquals(
        Files.readString(folder.resolve("usual/tracks.csv")),
        Files.readString(folder.resolve("plain/tracks.csv")));
  }

  @Test
  void benchSaysThatItNeedsPaths() throws IOException {
    Path rolling =
        Files.writeString(folder.resolve("rolling.csv"), "track,made_at,frame,x,y\n0,5,15,1,1\n");
    Orl.run("bench", Sample.write(folder, "a").tracks(), "--experts", rolling, "--horizon", 10)
        .fails(2, "needs offline paths");
  }

  @Test
  void benchGivesTheAdeOfARun() throws IOException {
    Sample sample = Sample.write(folder, "a");
    sample.run(folder.resolve("out")).succeeds();
    JsonObject bench = Orl.run("bench", sample.arguments(), "--seconds", 0, "--json").json();
    assertEquals(
        Orl.figure(Orl.summary(folder.resolve("out")), "orl", "ade"),
        bench.get("ade").getAsDouble(),
        1e-9);
    assertEquals(2 * 70 * 3, bench.get("expert_steps").getAsInt());
    assertTrue(bench.get("expert_steps_per_second").getAsDouble() > 0);
  }

  @Test
  void doctorChecksTheEngineAndTheModel() {
    String report = Orl.run("doctor").succeeds().out();
    assertTrue(report.matches("(?s).*cpu fp64 +ok.*model +ok.*"), report);
  }

  @Test
  void everyCommandHasHelpWithAnExampleAndCompletion() {
    String script = Orl.run("completion").succeeds().out();
    for (String command :
        List.of(
            "run",
            "reproduce",
            "download",
            "merge",
            "sweep",
            "plot",
            "forecast",
            "evaluate",
            "stream",
            "bench",
            "doctor")) {
      assertTrue(
          Orl.run(command, "--help")
              .succeeds()
              .out()
              .matches("(?s).*Examples:.*orl " + command + ".*"),
          command);
      assertTrue(script.contains("_picocli_orl_" + command), command);
    }
    assertTrue(
        Orl.run("--version")
            .succeeds()
            .out()
            .matches("orl [0-9]+\\.[0-9]+\\.[0-9]+( \\(.+\\))?\\s*"));
    Orl.run().fails(2, "--help");
  }
}
