package orl.internal.method.site;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import orl.internal.live.LiveScene;
import orl.internal.live.Observation;
import orl.internal.live.Pipeline;
import orl.internal.live.SiteState;
import orl.internal.live.TrackRules;
import orl.internal.method.LiveMethod;
import orl.internal.method.OrlPlus;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.SceneForecaster;
import orl.internal.method.live.SceneInputs;
import orl.internal.method.live.SceneScale;
import orl.internal.method.paper.OrlSettings;
import orl.internal.tracks.SceneFiles;

/** A later release may add or drop a feature, and must still open every stored state. */
class NewFeatureTest {
  private static final LiveSettings SETTINGS =
      new LiveSettings(OrlSettings.PAPER.withHorizon(4), 5, 1, 1, 0.9, 1);
  @TempDir Path folder;

  /** The usual features behind a new one, which moves all their places. */
  private static Features<SiteFeatures> withOneMore(Optional<String> head) {
    Features<SiteFeatures> usual = SiteFeatures.list(head);
    Features<SiteFeatures> more =
        new Features<SiteFeatures>().add("east", (in, out) -> out.add(1, 0));
    IntStream.range(0, usual.names().size())
        .forEach(
            i ->
                more.add(
                    usual.names().get(i),
                    (in, out) -> out.add(usual.of(in).x[i], usual.of(in).y[i])));
    return more;
  }

  private static LiveScene load(
      SiteState state, Function<Optional<String>, Features<SiteFeatures>> features) {
    LiveMethod method =
        new LiveMethod() {
          @Override
          public String name() {
            return OrlPlus.NAME;
          }

          @Override
          public SceneForecaster start(
              LiveSettings settings, SceneInputs inputs, SceneScale scale) {
            return new Site(settings, inputs, scale, EnumSet.allOf(Part.class), features);
          }
        };
    LiveScene scene =
        Pipeline.plain()
            .open(method, SETTINGS, new TrackRules(5, 25, 100, 25, true), "", SceneFiles.NONE);
    assertTrue(state.restore("", scene));
    return scene;
  }

  /** The forecasts of the rows that follow the samples' cut, as x and y in pixels. */
  private static double[] forecasts(LiveScene scene, int from, int to) throws IOException {
    List<Observation> rows =
        Files.readAllLines(Path.of("src/test/resources/stored/2/states/next.csv"))
            .subList(1 + from, 1 + to)
            .stream()
            .map(line -> line.split(",", -1))
            .map(
                row ->
                    new Observation(
                        row[0],
                        Long.parseLong(row[1]),
                        new double[] {
                          25 * Double.parseDouble(row[2]), 25 * Double.parseDouble(row[3])
                        }))
            .toList();
    return scene.observe(rows, Long.MAX_VALUE).stream()
        .flatMap(answer -> answer.prediction().stream())
        .flatMapToDouble(made -> Arrays.stream(made.position(4)))
        .toArray();
  }

  @ParameterizedTest
  @ValueSource(strings = {"2/states/plain.state", "3/site.state"})
  void aNewFeatureStartsFromZeroAndADroppedOneIsForgotten(String sample) throws IOException {
    SiteState state =
        new SiteState(Optional.of(Path.of("src/test/resources/stored", sample)), note -> {});
    LiveScene usual = load(state, SiteFeatures::list);
    LiveScene more = load(state, NewFeatureTest::withOneMore);
    double[] first = forecasts(usual, 0, 3);
    assertEquals(6, first.length);
    assertArrayEquals(first, forecasts(more, 0, 3), 1e-9);
    double[] later = forecasts(usual, 3, 60);
    double[] learned = forecasts(more, 3, 60);
    assertFalse(Arrays.equals(later, learned));
    assertArrayEquals(later, learned, 1);
    state.keep("", more);
    assertArrayEquals(
        forecasts(usual, 60, 90), forecasts(load(state, SiteFeatures::list), 60, 90), 1);
  }
}
