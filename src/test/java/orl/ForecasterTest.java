package orl;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import orl.testing.Sample;

class ForecasterTest {
  private static final double[][] WALK = Sample.walk(1, 100);

  private static List<Double> forecasts(Forecaster.Builder builder) {
    Forecaster forecaster = builder.past(0).horizon(5).open();
    return IntStream.range(0, 90)
        .mapToObj(t -> forecaster.observe("a", t, WALK[t]).orElseThrow().x())
        .toList();
  }

  @Test
  void fixedAndGeneratedAdviceGiveTheSameForecasts() {
    Advice generated = (step, latest) -> new double[][] {{300 + step, 300}, {300, 300 + step}};
    double[][][] paths =
        IntStream.range(0, 2)
            .mapToObj(
                i ->
                    IntStream.range(0, 100)
                        .mapToObj(step -> generated.at(step, null)[i])
                        .toArray(double[][]::new))
            .toArray(double[][][]::new);
    List<Double> fixed =
        forecasts(Forecaster.orl((track, frame, past) -> Optional.of(Advice.fixed(paths))));
    assertEquals(fixed, forecasts(Forecaster.orl((track, frame, past) -> Optional.of(generated))));
    assertEquals(WALK[94][0], fixed.get(89), 10);
  }

  @Test
  void quietTracksEndAndNoMoreAreHeldThanAllowed() {
    Forecaster forecaster = Forecaster.orlPlus().quietAfter(10).maxTracks(3).open();
    forecaster.observe("gone", 0, 1, 1);
    IntStream.rangeClosed(0, 10).forEach(t -> forecaster.observe("here", t, WALK[t]));
    assertEquals(2, forecaster.activeTracks());
    forecaster.observe("here", 11, WALK[11]);
    assertEquals(1, forecaster.activeTracks());
    IntStream.range(0, 9).forEach(i -> forecaster.observe("new " + i, 11, 1, 1));
    assertEquals(3, forecaster.activeTracks());
  }

  @Test
  void onlyALongGapStartsATrackAgainAndARefusedPositionChangesNothing() {
    Forecaster forecaster = Forecaster.orlPlus().maxGap(2).open();
    assertTrue(forecaster.observe("a", 0, 1, 1).isEmpty());
    assertThrows(IllegalArgumentException.class, () -> forecaster.observe("a", 1, Double.NaN, 1));
    assertEquals(61, forecaster.observe("a", 1, 2, 1).orElseThrow().frame());
    assertThrows(IllegalArgumentException.class, () -> forecaster.observe("a", 1, 9, 9));
    assertEquals(65, forecaster.observe("a", 4, 5, 1).orElseThrow().x(), 10);
    assertTrue(forecaster.observe("a", 8, 9, 1).isEmpty());
  }

  @Test
  void badAdviceIsRefused() {
    assertThrows(
        IllegalArgumentException.class,
        () ->
            forecasts(
                Forecaster.orl(
                    (track, frame, past) ->
                        Optional.of((step, latest) -> new double[][] {{Double.NaN, 0}}))));
  }

  /** Released programs depend on each of these: the list may only grow. */
  @Test
  void thePublicApiIsWhatWasReleased() throws IOException {
    List<String> api =
        Stream.of(
                Forecaster.class,
                Forecaster.Builder.class,
                Forecast.class,
                Experts.class,
                Advice.class,
                Tracks.class,
                Tracks.Reader.class,
                OfflineModel.class,
                Scores.class,
                Scores.Scored.class)
            .flatMap(type -> Stream.of(type.getDeclaredMethods()))
            .map(java.lang.reflect.Method::toGenericString)
            .filter(name -> name.startsWith("public"))
            .sorted()
            .toList();
    assertEquals(
        Files.readString(Path.of("src/test/resources/public-api.txt")),
        String.join("\n", api) + "\n");
  }
}
