package orl.internal.run;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import orl.internal.support.Decimals;
import orl.testing.ForecastRows;
import orl.testing.Orl;
import orl.testing.SimulatedSite;
import orl.testing.SimulatedSite.Row;
import orl.testing.Tables;

/** Runs on tracks with gaps, short tracks, unknown pixels and rolling forecasts; all simulated. */
class RealTracksTest {
  @TempDir Path folder;

  private Orl run(List<Row> rows, Object... more) throws IOException {
    return Orl.run(
        "run",
        Files.writeString(folder.resolve("t.csv"), SimulatedSite.table(rows)),
        "--fps",
        5,
        "--forecasts",
        "--out",
        folder.resolve("out"),
        Orl.words(more));
  }

  private Map<String, double[]> forecasts() throws IOException {
    return ForecastRows.in(folder.resolve("out"));
  }

  private JsonObject summary() throws IOException {
    return Orl.summary(folder.resolve("out"));
  }

  @Test
  void exactlyTheStepsThatWereSeenAtBothEndsAreScored() throws IOException {
    List<Row> rows = SimulatedSite.withGaps(8);
    run(rows, "--unit", "m", "--no-model", "--past", 0).succeeds();
    Map<Row, Row> futures = SimulatedSite.futures(rows);
    List<String> methods = List.of("orl-plus", "online", "constant-velocity", "kalman");
    assertEquals(
        futures.values().stream()
            .flatMap(
                row ->
                    methods.stream()
                        .map(method -> "t," + row.track() + "," + row.frame() + "," + method))
            .collect(Collectors.toSet()),
        forecasts().keySet());
    Map<String, double[]> written = forecasts();
    assertEquals(
        futures.values().stream()
            .mapToDouble(
                row -> {
                  double[] at = written.get("t," + row.track() + "," + row.frame() + ",kalman");
                  return Math.hypot(at[0] - row.x(), at[1] - row.y());
                })
            .average()
            .orElseThrow(),
        Orl.figure(summary(), "kalman", "ade"),
        1e-5);
    assertTrue(summary().getAsJsonObject("counts").get("bridged_samples").getAsInt() > 20);
  }

  /**
   * The gap covers the second walk's t = 0, and the pixels are so large that the model is zoomed.
   */
  @Test
  void noForecastUsesThePositionThatClosesAGapOrALaterScale() throws IOException {
    Function<Double, List<Row>> rows =
        later ->
            SimulatedSite.rows(3).stream()
                .filter(row -> row.frame() < 23 || row.frame() > 26)
                .map(
                    row ->
                        new Row(
                            row.track(),
                            row.frame(),
                            (row.frame() > 26 ? later : 100) * row.x(),
                            100 * row.y()))
                .toList();
    assertTrue(
        run(rows.apply(100.0), "--past", 20)
            .succeeds()
            .err()
            .matches("(?s).*about (9|10|11)[0-9]\\S* px to the metre.*"));
    Map<String, double[]> before = forecasts();
    run(rows.apply(900.0), "--past", 20).succeeds();
    ForecastRows.assertHas(
        before,
        forecasts(),
        key -> key.matches("t,p0,3[0-6],.*") && !key.endsWith("best-offline"),
        0);
    assertFalse(Arrays.equals(before.get("t,p1,37,orl"), forecasts().get("t,p1,37,orl")));
  }

  @Test
  void expertsThatStartAnewAfterEachGapScoreNoFrameTwice() throws IOException {
    List<Row> rows = SimulatedSite.rows(1).stream().filter(row -> row.frame() != 25).toList();
    Path experts = folder.resolve("e.npz");
    Orl.run(
            "forecast",
            Files.writeString(folder.resolve("t.csv"), SimulatedSite.table(rows)),
            "--fps",
            5,
            "--unit",
            "m",
            "--max-gap",
            0,
            "--past",
            2,
            "--out",
            experts)
        .succeeds();
    run(rows, "--unit", "m", "--experts", experts, "--max-gap", 0).succeeds();
    JsonElement apart = summary().getAsJsonObject("methods").get("orl");
    run(rows, "--unit", "m", "--experts", experts).succeeds();
    assertEquals(apart, summary().getAsJsonObject("methods").get("orl"));
  }

  @Test
  void aStateThatHasSeenTheSameDataIsMarkedAsHindsight() throws IOException {
    List<Object> flags =
        List.of(
            "--no-model",
            "--load-state",
            folder.resolve("state"),
            "--save-state",
            folder.resolve("state"));
    assertFalse(run(SimulatedSite.rows(2), flags).succeeds().out().contains("HINDSIGHT"));
    assertFalse(run(SimulatedSite.rows(3), flags).succeeds().out().contains("HINDSIGHT"));
    assertTrue(run(SimulatedSite.rows(2), flags).succeeds().out().contains("HINDSIGHT"));
  }

  @Test
  void theModelIsAsGoodInLargePixelsAsInMetres() throws IOException {
    run(SimulatedSite.rows(8), "--unit", "m").succeeds();
    double metres = Orl.figure(summary(), "best-offline", "ade");
    run(SimulatedSite.rows(8).stream()
            .map(row -> new Row(row.track(), row.frame(), 300 * row.x(), 300 * row.y()))
            .toList())
        .succeeds();
    assertEquals(metres, Orl.figure(summary(), "best-offline", "ade") / 300, 0.3 * metres);
  }

  @Test
  void thePastShortensUntilHalfOfTheStepsAreScoredUnlessItIsGiven() throws IOException {
    List<Row> rows = SimulatedSite.rows(1).subList(0, 31);
    assertTrue(
        run(rows, "--unit", "m", "--no-model")
            .succeeds()
            .err()
            .contains("past is shortened to 11 steps"));
    assertEquals(10, summary().getAsJsonObject("counts").get("scored_steps").getAsInt());
    assertFalse(
        run(rows, "--unit", "m", "--no-model", "--past", "4s")
            .succeeds()
            .err()
            .contains("shortened"));
    assertEquals(1, summary().getAsJsonObject("counts").get("scored_steps").getAsInt());
  }

  @Test
  void rollingForecastsAreScoredAsTheirMeanCorrectedAndStreamedAlike() throws IOException {
    List<Row> rows = SimulatedSite.rows(40);
    StringBuilder rolling = new StringBuilder("track,made_at,frame,expert,x,y\n");
    SimulatedSite.futures(rows)
        .forEach(
            (row, truth) -> {
              for (int expert = 0; expert < 2 && !row.track().equals("p3"); expert++) {
                rolling.append(
                    Decimals.format(
                        "%s,%d,%d,%d,%s,%s\n",
                        row.track(),
                        row.frame(),
                        truth.frame(),
                        expert,
                        truth.x() + 2 * expert,
                        truth.y()));
              }
            });
    List<Object> flags =
        List.of(
            "--unit",
            "m",
            "--no-pretrained",
            "--experts",
            Files.writeString(folder.resolve("rolling.csv"), rolling));
    assertTrue(run(rows, flags).succeeds().err().contains("covers 1,911 of the 1,960 steps"));
    assertEquals(1, Orl.figure(summary(), "given", "ade"), 1e-9);
    double corrected = Orl.figure(summary(), "orl-plus", "ade");
    assertTrue(corrected < 0.15, "orl-plus: " + corrected);
    Map<String, double[]> streamed =
        ForecastRows.of(
            Orl.feed(SimulatedSite.table(rows), "stream", "--fps", 5, flags)
                .succeeds()
                .out()
                .replace("\n,", "\nt,"));
    ForecastRows.assertHas(forecasts(), streamed, key -> key.endsWith("orl-plus"), 0);
    assertEquals(40 * 59, streamed.size());

    assertTrue(run(rows, flags, "--horizon", 15).succeeds().err().contains("given is left out"));
    Files.writeString(folder.resolve("rolling.csv"), rolling + "p0,0,10,0,7,7\n");
    run(rows, flags).fails(2, "rolling.csv, line 3902", "two forecasts");
  }

  @Test
  void theWholePathHasARowForEachStepAndLeavesTheScoresAlone() throws IOException {
    run(SimulatedSite.rows(4), "--unit", "m", "--no-model").succeeds();
    JsonObject methods = summary().getAsJsonObject("methods");
    run(SimulatedSite.rows(4), "--unit", "m", "--no-model", "--whole-path").succeeds();
    assertEquals(methods, summary().getAsJsonObject("methods"));
    assertEquals(
        LongStream.rangeClosed(21, 30).boxed().toList(),
        Tables.rows(folder.resolve("out/forecasts.csv")).stream()
            .filter(row -> row[1].equals("p0") && row[3].equals("orl-plus") && row[8].equals("20"))
            .map(row -> Long.valueOf(row[2]))
            .toList());
  }

  @Test
  void withoutPretrainedWeightsNeitherLibtorchNorTheHeadIsLoaded() throws Exception {
    Orl run =
        Orl.await(
                Orl.process(
                    List.of("-verbose:class"),
                    "run",
                    "--no-pretrained",
                    "--out",
                    folder.resolve("out")))
            .succeeds();
    assertTrue(
        run.out().contains("orl.internal.method.site.Site")
            && !run.out().contains("ai.djl")
            && !run.out().contains("orl.internal.motion.Layer"));
    assertEquals("", summary().get("motion_head_sha256").getAsString());
  }

  @Test
  void theAblationShowsWhatLearningIsWorth() throws IOException {
    run(SimulatedSite.rows(60), "--unit", "m", "--no-model", "--ablation").succeeds();
    double whole = Orl.figure(summary(), "orl-plus", "ade");
    assertTrue(Orl.figure(summary(), "plus-no-online-learning", "ade") > 1.5 * whole);
    assertTrue(Orl.figure(summary(), "plus-no-habits", "ade") > 1.05 * whole);
    JsonArray curve =
        summary()
            .getAsJsonObject("error_at_site")
            .getAsJsonObject("ade")
            .getAsJsonArray("orl-plus");
    assertTrue(
        curve.get(curve.size() - 3).getAsDouble() < curve.get(0).getAsDouble() / 2,
        curve.toString());
  }
}
