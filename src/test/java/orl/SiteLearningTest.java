package orl;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static orl.testing.SimulatedSite.errors;
import static orl.testing.SimulatedSite.exactly;
import static orl.testing.SimulatedSite.feed;
import static orl.testing.SimulatedSite.forecaster;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import orl.testing.SimulatedSite;
import orl.testing.SimulatedSite.Row;

/** What orl-plus promises, on a simulated site. */
class SiteLearningTest {
  private static final List<Row> ROWS = SimulatedSite.withGaps(60);

  @TempDir Path folder;

  static Stream<Supplier<Forecaster.Builder>> setUps() {
    Experts fan =
        (track, frame, past) -> {
          double[] at = past[past.length - 1];
          return Optional.of(
              (step, latest) ->
                  new double[][] {{at[0] + 0.25 * step, at[1]}, {at[0], at[1] + 0.25 * step}});
        };
    return Stream.of(
        SimulatedSite::forecaster,
        () -> forecaster().pretrained(true).wholePath(true),
        () -> Forecaster.orlPlus().samplesPerSecond(SimulatedSite.RATE),
        () -> forecaster().experts(fan));
  }

  @ParameterizedTest
  @MethodSource("setUps")
  void noOtherTracksRowOfTheSameFrameAndNoLaterRowChangesAForecast(
      Supplier<Forecaster.Builder> builder) {
    Predicate<Row> changed =
        row -> row.frame() > 150 || (row.frame() == 150 && row.track().hashCode() % 2 == 0);
    Map<Row, String> before = exactly(feed(builder.get().open(), ROWS));
    Map<Row, String> after =
        exactly(
            feed(
                builder.get().open(),
                ROWS.stream()
                    .map(
                        row ->
                            changed.test(row)
                                ? new Row(row.track(), row.frame(), row.x() + 0.3, row.y())
                                : row)
                    .toList()));
    before.keySet().removeIf(changed);
    assertTrue(before.keySet().stream().anyMatch(row -> row.frame() == 150));
    before.forEach((row, forecast) -> assertEquals(forecast, after.get(row)));
  }

  @ParameterizedTest
  @MethodSource("setUps")
  void theOrderOfAFramesRowsDoesNotMatter(Supplier<Forecaster.Builder> builder) {
    List<Row> shuffled = new ArrayList<>(ROWS);
    Collections.shuffle(shuffled, new Random(3));
    shuffled.sort(Comparator.comparingLong(Row::frame));
    assertNotEquals(ROWS, shuffled);
    assertEquals(
        exactly(feed(builder.get().open(), ROWS)), exactly(feed(builder.get().open(), shuffled)));
  }

  @ParameterizedTest
  @MethodSource("setUps")
  void wholeFramesOnSeveralThreadsGiveWhatSingleRowsDo(Supplier<Forecaster.Builder> builder) {
    List<Row> crowd =
        SimulatedSite.rows(300).stream()
            .map(
                row ->
                    new Row(
                        row.track(),
                        row.frame() - Long.parseLong(row.track().substring(1)) * SimulatedSite.RATE,
                        row.x(),
                        row.y()))
            .filter(row -> row.frame() < 25)
            .sorted(Comparator.comparingLong(Row::frame))
            .toList();
    assertEquals(
        exactly(feed(builder.get().threads(1).open(), crowd)),
        exactly(SimulatedSite.feedFrames(builder.get().threads(4).open(), crowd)));
  }

  @ParameterizedTest
  @MethodSource("setUps")
  void aSavedAndLoadedRunEqualsAnUnbrokenOneWhereverItIsCut(Supplier<Forecaster.Builder> builder) {
    Path state = folder.resolve("site.state");
    Map<Row, Forecast> pieced = new HashMap<>();
    for (int from = 0; from < ROWS.size(); from += 397) {
      Forecaster forecaster = (from == 0 ? builder.get() : builder.get().loadState(state)).open();
      pieced.putAll(feed(forecaster, ROWS.subList(from, Math.min(ROWS.size(), from + 397))));
      forecaster.saveState(state);
    }
    assertEquals(exactly(feed(builder.get().open(), ROWS)), exactly(pieced));
  }

  @Test
  void aStateThatIsDamagedOrForAnotherRateIsRefusedAndNoOtherFileIsReplaced() throws IOException {
    Forecaster forecaster = forecaster().open();
    feed(forecaster, ROWS.subList(0, 300));
    Path state = folder.resolve("site.state");
    forecaster.saveState(state);
    assertRefused(
        "samples a second 5, and now 7", forecaster().samplesPerSecond(7).loadState(state));
    byte[] bytes = Files.readAllBytes(state);
    assertRefused(
        "damaged",
        forecaster().loadState(Files.write(state, Arrays.copyOf(bytes, bytes.length / 2))));
    bytes[bytes.length / 2] ^= 1;
    assertRefused("damaged", forecaster().loadState(Files.write(state, bytes)));
    Path notes = Files.writeString(folder.resolve("notes.txt"), "mine");
    assertRefused("not a state", forecaster().loadState(notes));
    assertThrows(IllegalArgumentException.class, () -> forecaster.saveState(notes));
    assertEquals("mine", Files.readString(notes));
  }

  private static void assertRefused(String cause, Forecaster.Builder builder) {
    String message = assertThrows(IllegalArgumentException.class, builder::open).getMessage();
    assertTrue(message.contains(cause), message);
  }

  @Test
  void itAnswersEveryRowButATracksFirst() {
    assertEquals(ROWS.size() - 60, feed(forecaster().open(), ROWS).size());
  }

  @Test
  void itLearnsTheCornerAndRecoversWhenTheRouteChanges() {
    List<Row> rows = SimulatedSite.rows(700, person -> person < 350 ? 1 : -1, 1);
    Map<Row, Forecast> forecasts = feed(forecaster().open(), rows);
    IntFunction<Double> from =
        second ->
            errors(
                    forecasts,
                    rows,
                    row ->
                        row.frame() / SimulatedSite.RATE >= second
                            && row.frame() / SimulatedSite.RATE < second + 8)
                .ade();
    double learned = from.apply(330);
    assertTrue(learned < 0.6 * from.apply(0), learned + " after " + from.apply(0));
    assertTrue(from.apply(355) > 2 * learned);
    assertTrue(from.apply(560) < 1.25 * learned, from.apply(560) + " after " + learned);
  }

  @Test
  void aModelThatKnowsTheTurnButIsBiasedComesOutBetterThanItselfAndThanOurs() {
    Random random = new Random(4);
    List<Row> rows = SimulatedSite.rows(200, person -> person * 2654435761L % 7 < 3 ? 1 : -1, 1);
    Map<Row, Row> futures = SimulatedSite.futures(rows);
    Forecaster advised = forecaster().open();
    Map<Row, Forecast> forecasts = new HashMap<>();
    double own = 0;
    for (Row row : rows) {
      Row truth = futures.get(row);
      double[][] given = new double[SimulatedSite.HORIZON][];
      if (truth != null) {
        double[] biased = {
          row.x() + 0.8 * (truth.x() - row.x()) + 1 + random.nextGaussian() / 20,
          truth.y() - 0.5 + random.nextGaussian() / 20
        };
        given[given.length - 1] = biased;
        own += Math.hypot(biased[0] - truth.x(), biased[1] - truth.y()) / futures.size();
      }
      advised
          .observe(row.track(), row.frame(), row.position(), given)
          .ifPresent(forecast -> forecasts.put(row, forecast));
    }
    double corrected = errors(forecasts, rows, row -> row.frame() > 200).ade();
    double ours = errors(feed(forecaster().open(), rows), rows, row -> row.frame() > 200).ade();
    assertTrue(
        corrected < 0.1 && corrected < own / 5 && corrected < ours / 3,
        corrected + " from " + own + " and " + ours);
  }

  @Test
  void offlinePathsThatAreRightAreFoundAmongWrongOnes() {
    List<Row> rows = SimulatedSite.rows(100, person -> person * 2654435761L % 7 < 3 ? 1 : -1, 1);
    Map<String, List<Row>> walks = rows.stream().collect(Collectors.groupingBy(Row::track));
    Experts knowing =
        (track, frame, past) -> {
          double[][] path =
              walks.get(track).stream()
                  .filter(row -> row.frame() >= frame)
                  .map(Row::position)
                  .toArray(double[][]::new);
          return Optional.of(
              Advice.fixed(
                  new double[][][] {
                    path, Arrays.stream(path).map(at -> path[0]).toArray(double[][]::new)
                  }));
        };
    double advised =
        errors(
                feed(forecaster().experts(knowing).past(1).open(), rows),
                rows,
                row -> row.frame() > 200)
            .ade();
    assertTrue(
        advised < errors(feed(forecaster().open(), rows), rows, row -> row.frame() > 200).ade() / 2,
        advised + " m");
  }

  @Test
  void wildTracksDoNotSpoilItForTheOthers() {
    List<Row> rows = SimulatedSite.rows(100);
    List<Row> spoiled = new ArrayList<>(rows);
    Random random = new Random(5);
    for (int frame = 0; frame < 550; frame++) {
      spoiled.add(new Row("noise", frame, 20 * random.nextDouble(), 20 * random.nextDouble()));
      spoiled.add(new Row("switching", frame, frame % 30 * 0.25, frame / 7 % 2 * 6));
      spoiled.add(new Row("far", frame, frame % 3 * 4e8, frame % 2 * 1e8));
    }
    spoiled.sort(Comparator.comparingLong(Row::frame));
    Map<Row, Forecast> forecasts = feed(forecaster().open(), spoiled);
    assertEquals(spoiled.size() - 103, exactly(forecasts).size());
    double clean = errors(feed(forecaster().open(), rows), rows, row -> true).ade();
    assertEquals(clean, errors(forecasts, rows, row -> true).ade(), 0.1 * clean);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 0.9, 0.97})
  void theRadiusHoldsTheTruthAsOftenAsAsked(double coverage) {
    List<Row> rows = SimulatedSite.rows(200);
    assertEquals(
        coverage,
        errors(feed(forecaster().coverage(coverage).open(), rows), rows, row -> true).coverage(),
        0.015);
  }

  @Test
  void theRadiusOutlivesTheWalksAndFollowsTheNoise() {
    Random random = new Random(6);
    List<Row> rows =
        SimulatedSite.rows(400).stream()
            .map(
                row ->
                    row.frame() < 1000
                        ? row
                        : new Row(
                            row.track(),
                            row.frame(),
                            row.x() + 0.3 * random.nextGaussian(),
                            row.y() + 0.3 * random.nextGaussian()))
            .toList();
    Map<Row, Forecast> forecasts = feed(forecaster().open(), rows);
    assertEquals(0.9, errors(forecasts, rows, row -> row.frame() > 1100).coverage(), 0.02);
    assertEquals(
        0.9,
        errors(forecasts, rows, row -> row.frame() > 300 && row.frame() < 980).coverage(),
        0.02);
  }

  @Test
  void theWholePathEndsAtTheSameForecastAndIsNearerTheTruthSooner() {
    List<Row> rows = SimulatedSite.rows(40);
    Map<Row, Forecast> last = feed(forecaster().horizon(20).open(), rows);
    Map<Row, Forecast> halfway = new HashMap<>();
    feed(forecaster().horizon(20).wholePath(true).open(), rows)
        .forEach(
            (row, forecast) -> {
              assertEquals(last.get(row).toString(), forecast.toString());
              assertEquals(
                  LongStream.rangeClosed(row.frame() + 1, row.frame() + 20).boxed().toList(),
                  forecast.path().stream().map(Forecast::frame).toList());
              halfway.put(row, forecast.path().get(SimulatedSite.HORIZON - 1));
            });
    double direct = errors(feed(forecaster().open(), rows), rows, row -> true).ade();
    assertEquals(direct, errors(halfway, rows, row -> true).ade(), 0.15 * direct);
  }

  @Test
  void pixelsOfAnUnknownSizeAreForecastAsWellAsMetres() {
    double metres =
        errors(feed(forecaster().pretrained(true).open(), ROWS), ROWS, row -> true).ade();
    for (double zoom : new double[] {3, 400}) {
      List<Row> rows =
          ROWS.stream()
              .map(row -> new Row(row.track(), row.frame(), zoom * row.x(), zoom * row.y()))
              .toList();
      assertEquals(
          metres,
          errors(
                      feed(Forecaster.orlPlus().samplesPerSecond(SimulatedSite.RATE).open(), rows),
                      rows,
                      row -> true)
                  .ade()
              / zoom,
          0.1 * metres);
    }
  }

  @Test
  void whatIsKeptStopsGrowing() throws IOException {
    Forecaster forecaster = forecaster().open();
    List<Row> rows = SimulatedSite.rows(1600);
    long[] sizes = new long[2];
    for (int half = 0; half < 2; half++) {
      feed(forecaster, rows.subList(half * 45_000, (half + 1) * 45_000));
      forecaster.saveState(folder.resolve("state"));
      sizes[half] = Files.size(folder.resolve("state"));
    }
    assertTrue(sizes[1] < 1.2 * (double) sizes[0], Arrays.toString(sizes));
  }
}
