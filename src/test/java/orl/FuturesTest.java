package orl;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import orl.testing.Orl;
import orl.testing.SimulatedSite;

/** What the futures promise, on a simulated site where people turn left or right at a fork. */
class FuturesTest {
  private static final List<SimulatedSite.Row> ROWS = SimulatedSite.withGaps(40);
  @TempDir Path folder;

  private static Forecaster.Builder forecaster(int futures) {
    return SimulatedSite.forecaster().futures(futures);
  }

  private static List<SimulatedSite.Row> fork(int people, IntToDoubleFunction shareLeft) {
    double[] draws = new Random(7).doubles(people).toArray();
    return SimulatedSite.rows(
        people, person -> draws[person] < shareLeft.applyAsDouble(person) ? 1 : -1, 1);
  }

  private static Forecast end(PossiblePath future) {
    return future.path().get(future.path().size() - 1);
  }

  private static Map<SimulatedSite.Row, String> exactly(
      Map<SimulatedSite.Row, Forecast> forecasts) {
    return forecasts.entrySet().stream()
        .collect(
            Collectors.toMap(
                Map.Entry::getKey, each -> each.getValue() + " " + each.getValue().futures()));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 20, 64})
  void thereAreKWholePathsFromTheSecondPositionAndTheSingleForecastIsUnchanged(int count) {
    List<SimulatedSite.Row> rows = ROWS.subList(0, 900);
    Map<SimulatedSite.Row, Forecast> forecasts = SimulatedSite.feed(forecaster(count).open(), rows);
    assertEquals(
        SimulatedSite.exactly(SimulatedSite.feed(SimulatedSite.forecaster().open(), rows)),
        SimulatedSite.exactly(forecasts));
    for (Forecast forecast : forecasts.values()) {
      List<Double> chances = forecast.futures().stream().map(PossiblePath::probability).toList();
      assertEquals(count, chances.size());
      assertEquals(1, chances.stream().mapToDouble(chance -> chance).sum(), 1e-9);
      assertEquals(chances.stream().sorted(Comparator.reverseOrder()).toList(), chances);
      for (PossiblePath future : forecast.futures()) {
        assertEquals(SimulatedSite.HORIZON, future.path().size());
        assertTrue(
            future.probability() > 0
                && Math.hypot(end(future).x() - forecast.x(), end(future).y() - forecast.y()) < 15);
      }
    }
  }

  @Test
  void noLaterRowAndNoOtherRowOfTheFrameChangesAFuture() {
    Predicate<SimulatedSite.Row> changed =
        row -> row.frame() > 120 || (row.frame() == 120 && row.track().hashCode() % 2 == 0);
    Map<SimulatedSite.Row, String> before = exactly(SimulatedSite.feed(forecaster(5).open(), ROWS));
    Map<SimulatedSite.Row, String> after =
        exactly(
            SimulatedSite.feed(
                forecaster(5).open(),
                ROWS.stream()
                    .map(
                        row ->
                            changed.test(row)
                                ? new SimulatedSite.Row(
                                    row.track(), row.frame(), row.x(), row.y() + 0.3)
                                : row)
                    .toList()));
    before.keySet().removeIf(changed);
    assertTrue(before.keySet().stream().anyMatch(row -> row.frame() == 120));
    before.forEach((row, futures) -> assertEquals(futures, after.get(row)));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSavedAndLoadedRunEqualsAnUnbrokenOneOnOtherThreads(boolean withModel) {
    List<SimulatedSite.Row> rows = ROWS.subList(0, 700);
    try (OfflineModel model = OfflineModel.open(Path.of("models/sdd"))) {
      Forecaster.Builder builder =
          withModel ? forecaster(5).pretrained(true).experts(model) : forecaster(5).coverPath(true);
      Map<SimulatedSite.Row, String> unbroken =
          exactly(SimulatedSite.feedFrames(builder.open(), rows));
      assertNotEquals(
          unbroken, exactly(SimulatedSite.feed(forecaster(5).pretrained(withModel).open(), rows)));
      Map<SimulatedSite.Row, Forecast> pieced = new HashMap<>();
      for (int from = 0; from < rows.size(); from += 173) {
        Forecaster forecaster = builder.threads(1).open();
        pieced.putAll(
            SimulatedSite.feed(forecaster, rows.subList(from, Math.min(rows.size(), from + 173))));
        forecaster.saveState(folder.resolve("state"));
        builder.loadState(folder.resolve("state"));
      }
      assertEquals(unbroken, exactly(pieced));
    }
  }

  @Test
  void runAndStreamGiveTheSameFuturesWithTheModel() throws IOException {
    String table = SimulatedSite.table(ROWS.subList(0, 400));
    Path file = Files.writeString(folder.resolve("tracks.csv"), table);
    Set<String> streamed =
        Orl.feed(table, "stream", SimulatedSite.FLAGS, "--futures", 3)
            .succeeds()
            .out()
            .lines()
            .collect(Collectors.toSet());
    Orl.run(
            "run",
            file,
            SimulatedSite.FLAGS,
            "--futures",
            3,
            "--methods",
            "orl-plus",
            "--forecasts",
            "--out",
            folder.resolve("out"))
        .succeeds();
    List<String> run = Files.readAllLines(folder.resolve("out/forecasts.csv"));
    assertTrue(
        run.size() > 200
            && run.get(0).endsWith(",made_at,future,probability")
            && run.get(1).endsWith(",0,"),
        run.get(1));
    run.forEach(line -> assertTrue(streamed.contains(line.replaceFirst("^tracks", "")), line));
  }

  @Test
  void twoFuturesTakeTheTwoBranchesAndFollowTheirShares() {
    List<SimulatedSite.Row> rows = fork(700, person -> person < 350 ? 0.7 : 0.3);
    Map<SimulatedSite.Row, Forecast> forecasts = SimulatedSite.feed(forecaster(2).open(), rows);
    for (int second : new int[] {150, 500}) {
      DoubleSummaryStatistics left = new DoubleSummaryStatistics();
      DoubleSummaryStatistics onBoth = new DoubleSummaryStatistics();
      forecasts.forEach(
          (row, forecast) -> {
            if (row.x() > 6.3
                && row.x() < 6.8
                && row.frame() / SimulatedSite.RATE - second < 200
                && row.frame() / SimulatedSite.RATE >= second) {
              List<PossiblePath> both =
                  forecast.futures().stream()
                      .sorted(Comparator.comparingDouble(future -> end(future).y()))
                      .toList();
              boolean apart =
                  end(both.get(0)).y() < row.y() - 0.7 && end(both.get(1)).y() > row.y() + 0.7;
              onBoth.accept(apart ? 1 : 0);
              left.accept(both.get(1).probability());
            }
          });
      assertTrue(left.getCount() > 300 && onBoth.getAverage() > 0.9, onBoth.toString());
      assertEquals(second < 350 ? 0.7 : 0.3, left.getAverage(), 0.07);
    }
  }

  @Test
  void theProbabilitiesAreHonestAndLearningPays() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("fork.csv"), SimulatedSite.table(fork(150, person -> 0.6)));
    Orl.run(
            "run",
            file,
            SimulatedSite.FLAGS,
            "--no-pretrained",
            "--past",
            1,
            "--futures",
            10,
            "--cover",
            "path",
            "--methods",
            "orl-plus,plus-no-past-errors,plus-no-habits",
            "--out",
            folder.resolve("out"))
        .succeeds();
    JsonObject summary = Orl.summary(folder.resolve("out"));
    ToDoubleBiFunction<String, String> score =
        (method, name) ->
            summary
                .getAsJsonObject("methods")
                .getAsJsonObject(method)
                .getAsJsonObject("futures")
                .get(name)
                .getAsDouble();
    assertEquals(
        score.applyAsDouble("orl-plus", "top_wins"),
        score.applyAsDouble("orl-plus", "top_probability"),
        0.03);
    assertTrue(score.applyAsDouble("orl-plus", "winner_log_probability") > Math.log(0.1));
    assertTrue(
        score.applyAsDouble("orl-plus", "min_fde")
            < 0.9 * score.applyAsDouble("plus-no-habits", "min_fde"));
    assertNotEquals(
        score.applyAsDouble("orl-plus", "min_fde"),
        score.applyAsDouble("plus-no-past-errors", "min_fde"));
  }

  @Test
  void coveringThePathKeepsWholePathsInside() {
    List<SimulatedSite.Row> rows = SimulatedSite.rows(120);
    Map<String, List<SimulatedSite.Row>> walks =
        rows.stream().collect(Collectors.groupingBy(SimulatedSite.Row::track));
    ToDoubleFunction<Boolean> inside =
        coverPath ->
            SimulatedSite.feed(
                    SimulatedSite.forecaster().wholePath(true).coverPath(coverPath).open(), rows)
                .entrySet()
                .stream()
                .filter(
                    each ->
                        each.getValue().frame() < walks.get(each.getKey().track()).get(59).frame())
                .mapToDouble(
                    each -> {
                      List<SimulatedSite.Row> walk = walks.get(each.getKey().track());
                      return each.getValue().path().stream()
                              .allMatch(
                                  step -> {
                                    SimulatedSite.Row truth =
                                        walk.get((int) (step.frame() - walk.get(0).frame()));
                                    return Math.hypot(step.x() - truth.x(), step.y() - truth.y())
                                        <= step.radius();
                                  })
                          ? 1
                          : 0;
                    })
                .average()
                .orElseThrow();
    assertTrue(inside.applyAsDouble(false) < 0.82);
    assertEquals(0.9, inside.applyAsDouble(true), 0.02);
  }

  /**
   * The mean error of the single forecast, and of the best future, when a model sends these paths.
   */
  private static double[] withModel(BiFunction<double[], Random, List<double[]>> ends) {
    List<SimulatedSite.Row> rows = fork(120, person -> 0.5);
    Map<SimulatedSite.Row, SimulatedSite.Row> truths = SimulatedSite.futures(rows);
    Forecaster forecaster = forecaster(3).open();
    Random random = new Random(3);
    DoubleSummaryStatistics single = new DoubleSummaryStatistics();
    DoubleSummaryStatistics best = new DoubleSummaryStatistics();
    for (SimulatedSite.Row row : rows) {
      SimulatedSite.Row truth = truths.get(row);
      double[][][] paths =
          truth == null
              ? new double[0][][]
              : ends.apply(truth.position(), random).stream()
                  .map(
                      end ->
                          IntStream.rangeClosed(1, 10)
                              .mapToObj(
                                  step ->
                                      new double[] {
                                        row.x() + (end[0] - row.x()) * step / 10,
                                        row.y() + (end[1] - row.y()) * step / 10
                                      })
                              .toArray(double[][]::new))
                  .toArray(double[][][]::new);
      Forecast made =
          forecaster
              .observe(row.frame(), Map.of(row.track(), row.position()), Map.of(row.track(), paths))
              .get(row.track());
      if (made != null && truth != null && row.frame() > 100) {
        ToDoubleFunction<Forecast> error = at -> Math.hypot(at.x() - truth.x(), at.y() - truth.y());
        single.accept(error.applyAsDouble(made));
        best.accept(
            made.futures().stream().map(FuturesTest::end).mapToDouble(error).min().orElseThrow());
      }
    }
    return new double[] {single.getAverage(), best.getAverage()};
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 4})
  void aModelThatSpeaksOnFewRowsIsLearnedFromWhateverItsPhase(int phase) {
    Forecaster forecaster =
        Forecaster.orlPlus()
            .unit("m")
            .pretrained(false)
            .wholePath(true)
            .coverPath(true)
            .horizon(90)
            .open();
    Random random = new Random(5);
    DoubleSummaryStatistics errors = new DoubleSummaryStatistics();
    DoubleSummaryStatistics inside = new DoubleSummaryStatistics();
    for (int person = 0; person < 60; person++) {
      double[][] walk = new double[240][];
      double turn = 0.01 * random.nextGaussian();
      Arrays.setAll(
          walk,
          t -> near(new double[] {0.04 * t, Math.sin(turn * t + t * t * turn / 50)}, 0.03, random));
      for (int t = 0; t < walk.length; t++) {
        double[][] given = new double[90][];
        given[89] = t % 12 == phase && t < 150 ? walk[t + 90] : null;
        Forecast made =
            forecaster.observe("p" + person, 240L * person + t, walk[t], given).orElse(null);
        int now = t;
        if (made != null && t < 150 && person >= 20) {
          inside.accept(
              made.path().stream()
                      .allMatch(
                          step -> {
                            double[] truth = walk[now + (int) (step.frame() - made.frame()) + 90];
                            return Math.hypot(step.x() - truth[0], step.y() - truth[1])
                                <= step.radius();
                          })
                  ? 1
                  : 0);
          if (given[89] != null) {
            errors.accept(Math.hypot(made.x() - given[89][0], made.y() - given[89][1]));
          }
        }
      }
    }
    assertTrue(errors.getAverage() < 0.05, errors.toString());
    assertEquals(0.9, inside.getAverage(), 0.05);
  }

  private static double[] near(double[] point, double deviation, Random random) {
    return new double[] {
      point[0] + deviation * random.nextGaussian(), point[1] + deviation * random.nextGaussian()
    };
  }

  @Test
  void oneGoodModelIsFoundAmongBadOnesAndSamplesAreAveraged() {
    double[] none = withModel((truth, random) -> List.of());
    double[] alone = withModel((truth, random) -> List.of(near(truth, 0.05, random)));
    double[] among =
        withModel(
            (truth, random) ->
                List.of(
                    near(truth, 1, random),
                    near(truth, 0.05, random),
                    near(truth, 2, random),
                    near(truth, 1, random)));
    assertTrue(
        among[0] < 1.1 * alone[0] && alone[0] < 0.3 * none[0],
        Arrays.toString(among) + Arrays.toString(alone));
    assertTrue(among[1] < 0.5 * none[1], among[1] + " against " + none[1]);
    double[] samples =
        withModel(
            (truth, random) -> Stream.generate(() -> near(truth, 0.2, random)).limit(16).toList());
    assertTrue(samples[0] < 1.1 * alone[0], samples[0] + " against " + alone[0]);
  }

  @Test
  void aWildPathAmongGoodOnesIsLeftOut() {
    double[] clean = withModel((truth, random) -> List.of(near(truth, 0.05, random)));
    double[] one =
        withModel(
            (truth, random) ->
                List.of(near(truth, random.nextInt(200) == 0 ? 5000 : 0.05, random)));
    double[] among =
        withModel(
            (truth, random) ->
                List.of(
                    near(truth, 0.07, random),
                    near(truth, random.nextInt(20) == 0 ? 5000 : 0.07, random)));
    for (double[] errors : List.of(one, among)) {
      assertTrue(
          errors[0] < 1.15 * clean[0] && errors[1] < 1.15 * clean[1],
          Arrays.toString(errors) + Arrays.toString(clean));
    }
  }
}
