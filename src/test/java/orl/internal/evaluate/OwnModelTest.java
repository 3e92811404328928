package orl.internal.evaluate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import orl.testing.Orl;
import orl.testing.Programs;
import orl.testing.Tables;

/** A model's author at work. In the data, 40 people walk straight at 0.5 m a step, 5 m apart. */
class OwnModelTest {
  private static final int PEOPLE = 40;

  /** Each has three windows, whose last observed samples are 7, 8 and 9. */
  private static final int SAMPLES = 22;

  /** Two paths that are 1 m and 3 m to the side of the truth. */
  private static final String PREDICT =
      """
      import numpy as np
      w = dict(np.load("windows.npz"))
      last = w["observed"][:, -1]
      truth = last[:, None] + np.arange(1, 13)[:, None] * (last - w["observed"][:, -2])[:, None]
      w["predictions"] = truth[:, None] + np.array([[0, 1], [0, 3]])[:, None]
      w["probabilities"] = np.tile([0.25, 0.75], (len(last), 1))
      """;

  @TempDir Path folder;
  private Path tracks;

  /** The last person starts when all others have gone. */
  private static int start(int track) {
    return track == PEOPLE - 1 ? 200 : track / 2 * 3;
  }

  @BeforeEach
  void writeTracks() throws IOException {
    tracks = tracks("site.txt");
  }

  private Path tracks(String name) throws IOException {
    StringBuilder rows = new StringBuilder();
    for (int track = 0; track < PEOPLE; track++) {
      for (int t = 0; t < SAMPLES; t++) {
        rows.append(
            10 * (start(track) + t) + "\t" + track + "\t" + t / 2.0 + "\t" + 5.0 * track + "\n");
      }
    }
    return Files.writeString(folder.resolve(name), rows);
  }

  private Orl evaluate(Object... flags) {
    return Orl.run(
        "evaluate", tracks, "--protocol", "eth-ucy", "--no-pretrained", Orl.words(flags));
  }

  private void python(String code) throws Exception {
    Orl.await(new ProcessBuilder(Programs.python("numpy"), "-c", code).directory(folder.toFile()))
        .succeeds();
  }

  /** Exports the windows, predicts them, runs {@code change} on the arrays w, and saves those. */
  private Path arrays(String change) throws Exception {
    evaluate("--export-windows", folder.resolve("windows.npz")).succeeds();
    python(PREDICT + change + "\nnp.savez('mine.npz', **w)");
    return folder.resolve("mine.npz");
  }

  /**
   * A table of exact forecasts of steps {@code from} to {@code to}, labelled {@code late} steps
   * late.
   */
  private Path table(String column, int from, int to, int late, BiPredicate<Integer, Integer> kept)
      throws IOException {
    StringBuilder rows = new StringBuilder("track," + column + ",expert,frame,x,y\n");
    for (int track = 0; track < PEOPLE; track++) {
      for (int made = 7; made <= 9; made++) {
        for (int step = from; step <= to && kept.test(track, made); step++) {
          int frame = 10 * (start(track) + made + late);
          rows.append(
              track
                  + ","
                  + frame
                  + ",0,"
                  + (frame + 10 * step)
                  + ","
                  + (made + step) / 2.0
                  + ","
                  + 5 * track
                  + "\n");
        }
      }
    }
    return Files.writeString(folder.resolve("mine.csv"), rows);
  }

  private static double number(JsonObject json, String path) {
    JsonElement at = json;
    for (String name : path.split("\\.", -1)) {
      at = at.getAsJsonObject().get(name);
    }
    return at.getAsDouble();
  }

  private static void assertNumbers(JsonObject json, Map<String, Number> expected) {
    expected.forEach(
        (path, value) -> assertEquals(value.doubleValue(), number(json, path), 1e-9, path));
  }

  @ParameterizedTest
  @CsvSource({
    "made_at, 1, 12",
    "made_at, 0, 12",
    "episode, 1, 12",
    "episode, 0, 12",
    "episode, 0, 20"
  })
  void anAlignedTableIsScored(String column, int from, int to) throws IOException {
    assertNumbers(
        evaluate("--json", "--experts", table(column, from, to, 0, (track, made) -> true)).json(),
        Map.of("windows", 120, "ade", 0));
  }

  @ParameterizedTest
  @CsvSource({
    "episode, 0, 11, 0, one step short",
    "episode, 1, 11, 0, one step short",
    "made_at, 0, 11, 0, 'lacks frame 190, which is step 12'",
    "made_at, 2, 13, -1, 'lacks frame 80, which is step 1'",
    "made_at, 1, 12, 1, 10 frames too late",
    "episode, 0, 12, -1, 10 frames too early"
  })
  void aMisalignedTableIsRefusedWhateverTheMethod(
      String column, int from, int to, int late, String cause) throws IOException {
    Path file = table(column, from, to, late, (track, made) -> true);
    evaluate("--experts", file).fails(2, file, "the window of track 0 of site", cause);
    evaluate("--experts", file, "--method", "orl-plus", "--allow-missing").fails(2, cause);
  }

  @Test
  void noStepIsInterpolated() throws IOException {
    Path file = table("made_at", 1, 12, 0, (track, made) -> true);
    Files.write(
        file,
        Files.readAllLines(file).stream().filter(row -> !row.startsWith("0,80,0,130,")).toList());
    evaluate("--experts", file).fails(2, "last observed frame is 80", "lacks frame 130");
  }

  @Test
  void wholeTracksMayBeLeftOutAndSingleWindowsOnlyOnRequest() throws IOException {
    Path some = table("made_at", 1, 12, 0, (track, made) -> track < 10);
    assertTrue(
        evaluate("--experts", some, "--method", "orl-plus")
            .succeeds()
            .out()
            .contains("30 of all 120 windows"));
    Path holed = table("made_at", 1, 12, 0, (track, made) -> track != 3 || made != 8);
    evaluate("--experts", holed).fails(2, "track 3", "made at frame 110", "--allow-missing");
    assertNumbers(
        evaluate("--experts", holed, "--allow-missing", "--json").json(),
        Map.of("windows", 119, "incomplete", 1, "all_windows", 120));
  }

  @Test
  void loneWindowsAreDroppedOnRequestAndTheRuleIsAlwaysPrinted() {
    assertTrue(
        evaluate("--method", "kalman").succeeds().out().contains("nobody else in them count too"));
    String out = evaluate("--method", "kalman", "--drop-lone-windows").succeeds().out();
    assertTrue(out.contains("114 windows") && out.contains("nobody else in them are dropped"), out);
  }

  @Test
  void theRoundTripScoresArraysInAnyOrder() throws Exception {
    Path mine =
        arrays(
            """
            assert w["neighbours"].shape[2:] == (8, 2) and w["key"][0] == "site/0/70"
            assert (w["neighbours"][0, 0] == w["observed"][3]).all() and np.isnan(w["neighbours"][-1]).all()
            w = {name: w[name][::-1].copy() for name in ("key", "predictions", "probabilities")}\
            """);
    Path table = folder.resolve("scores.csv");
    assertNumbers(
        evaluate("--experts", mine, "--json", "--per-window", table).json(),
        Map.of(
            "windows",
            120,
            "min_ade",
            1,
            "top_ade",
            3,
            "brier_min_fde",
            1.5625,
            "miss_rate",
            0,
            "col_i",
            0));
    assertEquals(120, Tables.rows(table).size());
    assertNumbers(
        evaluate("--experts", mine, "--json", "--method", "given", "--futures", 1).json(),
        Map.of("ade", 2, "min_fde", 3, "miss_rate", 1));
    // The user's copy has the version array of orl's own files, and still is not replaced.
    Files.copy(arrays(""), folder.resolve("windows.npz"), StandardCopyOption.REPLACE_EXISTING);
    evaluate("--export-windows", folder.resolve("windows.npz")).fails(2, "not written by orl");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "w['predictions'] = w['predictions'][:, :, :11].copy()|12 steps after the last observed",
        "w['predictions'] = w['predictions'][1:]|its shape is",
        "w['predictions'] = np.stack([truth + [0.5, 0]] * 2, 1)|off by a window",
        "w['predictions'][5, 0, 0, 0] = np.nan|row 5 holds NaN",
        "w['probabilities'] *= 2|must sum to 1",
        "w['observed'] = w['observed'][::-1].copy()|keep all arrays in one order",
        "del w['key']; w['frame'] += 10|observed does not end where",
        "w = {'predictions': w['predictions']}|no array named key"
      })
  void faultyArraysAreRefused(String change, String message) throws Exception {
    evaluate("--experts", arrays(change)).fails(2, "mine.npz", message);
  }

  @Test
  void aModelThatLeadsIsScoredOnRequestAndOneThatLagsWithAWarning() throws Exception {
    assertTrue(
        evaluate("--experts", arrays("w['predictions'] += [0.5, -2]"), "--allow-lead")
            .succeeds()
            .out()
            .contains("2.0 steps ahead"));
    assertTrue(
        evaluate(
                "--experts",
                arrays(
                    "w['predictions'] -= [0.5, 0]; w['predictions'][:, :, :, 1] = truth[:, None, :,"
                        + " 1]"))
            .succeeds()
            .out()
            .contains("a step behind"));
  }

  @Test
  void correctionRemovesABiasAndItsForecastsCanBeScoredAgain() throws Exception {
    Path saved = folder.resolve("corrected.npz");
    JsonObject both =
        evaluate("--experts", arrays(""), "--compare", "--json", "--save-forecasts", saved).json();
    assertEquals(2, number(both, "before.ade"), 1e-9);
    assertEquals(number(both, "ade") - 2, number(both, "differences.ade.rows.site.value"), 1e-9);
    assertTrue(
        both.getAsJsonObject("differences")
                .getAsJsonObject("ade")
                .getAsJsonObject("mean_of_scenes")
                .getAsJsonArray("interval")
                .get(1)
                .getAsDouble()
            < -1,
        both.toString());
    assertNumbers(
        evaluate("--experts", saved, "--json", "--futures", 2).json(),
        Map.of("min_ade", number(both, "min_ade"), "brier_min_fde", number(both, "brier_min_fde")));
  }

  @Test
  void arraysWithTheTruthNeedNoTracksButCorrectionNeedsKeys() throws Exception {
    List<String> compare = List.of("--compare", "--json", "--no-pretrained");
    Path keyed = arrays("w['truth'] = truth");
    assertEquals(
        number(evaluate("--experts", keyed, "--compare", "--json").json(), "ade"),
        number(Orl.run("evaluate", keyed, compare).json(), "ade"),
        1e-6);
    Path bare =
        arrays("w = dict(observed=w['observed'], truth=truth, predictions=w['predictions'])");
    JsonObject json = Orl.run("evaluate", bare, "--json").json();
    assertNumbers(json, Map.of("windows", 120, "min_ade", 1, "top_ade", 1));
    assertFalse(json.has("col_i") || json.has("col_ii"));
    Orl.run("evaluate", bare, compare).fails(2, "without keys");
  }

  @Test
  void univIsOneRowAndTheMeanIsOfRows() throws IOException {
    StringBuilder turning = new StringBuilder();
    IntStream.range(0, 20)
        .forEach(
            t -> turning.append(10 * t + "\t1\t" + t / 2.0 + "\t" + (t < 8 ? 0.0 : 0.6) + "\n"));
    List<String> command =
        Orl.words(
            "evaluate",
            tracks("students001.txt"),
            tracks("students003.txt"),
            Files.writeString(folder.resolve("a_b&c.txt"), turning),
            "--protocol",
            "eth-ucy",
            "--method",
            "constant-velocity");
    assertNumbers(
        Orl.run(command, "--json").json(),
        Map.of(
            "rows.univ.windows",
            240,
            "scenes.students001.windows",
            120,
            "mean_of_scenes.ade",
            0.3,
            "ade",
            0.6 / 241));
    assertTrue(
        Orl.run(command, "--table", "markdown", "--scores", "ade")
            .out()
            .contains("| mean |  | 0.300 |"));
    assertTrue(
        Orl.run(command, "--table", "latex", "--scores", "ade")
            .out()
            .contains("{a\\_b\\&c} & 1 & 0.600 \\\\"));
  }

  /** Someone who speeds up by 1/8 m/s each second is missed by 1.56 m after 12 steps of 0.4 s. */
  @ParameterizedTest
  @CsvSource({"30, one sample in 12, 1e-9", "25, one sample in 10, 1e-9", "9, interpolating, 0.01"})
  void fasterDataIsThinned(int fps, String how, double tolerance) throws IOException {
    StringBuilder rows = new StringBuilder("track,frame,x,y\n");
    for (int frame = 0; frame <= 8.3 * fps; frame++) {
      rows.append("a," + frame + "," + Math.pow((double) frame / fps, 2) / 16 + ",0\n");
    }
    tracks = Files.writeString(folder.resolve("fast.csv"), rows);
    JsonObject json =
        evaluate("--fps", fps, "--unit", "m", "--method", "constant-velocity", "--json").json();
    assertEquals(2, number(json, "windows"));
    assertEquals(1.56, number(json, "fde"), tolerance);
    assertTrue(json.get("notes").toString().contains(how), json.toString());
  }

  @Test
  void theAdviceForATableWithoutARateWorks() throws IOException {
    String rows =
        IntStream.range(0, 20)
            .mapToObj(t -> "a," + t + "," + t + ",0\n")
            .collect(Collectors.joining());
    tracks = Files.writeString(folder.resolve("slow.csv"), "track,frame,x,y\n" + rows);
    evaluate().fails(2, "--fps 2.5");
    assertEquals(1, number(evaluate("--fps", 2.5, "--json").json(), "windows"));
  }

  /** Two walk head-on; one steps aside, which its forecast does not. A third walks far off. */
  @Test
  void colIIsAgainstForecastsAndColIIAgainstTheTruth() throws IOException {
    StringBuilder rows = new StringBuilder();
    for (int t = 0; t < 20; t++) {
      rows.append(
          10 * t
              + "\t1\t"
              + t / 2.0
              + "\t0\n"
              + 10 * t
              + "\t2\t"
              + (14 - t / 2.0)
              + "\t"
              + (t < 8 ? 0 : 1)
              + "\n"
              + 10 * t
              + "\t3\t"
              + t / 2.0
              + "\t9\n");
    }
    Files.writeString(tracks, rows);
    assertNumbers(
        evaluate("--method", "constant-velocity", "--json").json(),
        Map.of("col_i", 2.0 / 3, "col_ii", 1.0 / 3));
  }
}
