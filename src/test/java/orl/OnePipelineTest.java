package orl;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import orl.testing.Orl;
import orl.testing.SimulatedSite;

/**
 * Every way in gives the same forecasts, on simulated walks at the rate of the ETH/UCY protocol.
 */
class OnePipelineTest {
  private static final int STEPS = 12;
  private static final List<SimulatedSite.Row> ROWS = SimulatedSite.rows(12);
  @TempDir Path folder;

  /** x and y, by track and the frame at which the forecast was made. */
  private static Map<String, double[]> ofTable(String table) {
    return table
        .lines()
        .map(line -> line.split(",", -1))
        .filter(row -> row[3].equals("orl-plus"))
        .collect(
            Collectors.toMap(
                row -> row[1] + " " + row[8],
                row -> new double[] {Double.parseDouble(row[4]), Double.parseDouble(row[5])}));
  }

  private static Map<String, double[]> ofLive(Map<SimulatedSite.Row, Forecast> forecasts) {
    return forecasts.entrySet().stream()
        .collect(
            Collectors.toMap(
                each -> each.getKey().track() + " " + each.getKey().frame(),
                each -> each.getValue().position()));
  }

  private static void assertAgree(Map<String, double[]> all, Map<String, double[]> some) {
    assertTrue(some.size() > 400, some.size() + " forecasts");
    some.forEach((key, position) -> assertArrayEquals(all.get(key), position, 1e-6, key));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void runStreamEvaluateAndTheLibraryAgree(boolean withModel) throws IOException {
    String table = SimulatedSite.table(ROWS);
    Path file = Files.writeString(folder.resolve("tracks.csv"), table);
    List<Object> flags =
        List.of("--fps", 2.5, "--unit", "m", withModel ? "--model=models/sdd" : "--no-pretrained");
    Map<String, double[]> stream =
        ofTable(Orl.feed(table, "stream", flags, "--horizon", STEPS).succeeds().out());

    Orl.run(
            "run",
            file,
            flags,
            "--horizon",
            STEPS,
            "--past",
            1,
            "--forecasts",
            "--out",
            folder.resolve("out"))
        .succeeds();
    assertAgree(stream, ofTable(Files.readString(folder.resolve("out/forecasts.csv"))));

    try (OfflineModel model = OfflineModel.open(Path.of("models/sdd"));
        Tracks tracks = Tracks.reader().fps(2.5).unit("m").read(file)) {
      Forecaster.Builder builder =
          Forecaster.orlPlus()
              .samplesPerSecond(2.5)
              .unit("m")
              .horizon(STEPS)
              .past(1)
              .pretrained(withModel);
      builder = withModel ? builder.experts(model) : builder;
      assertAgree(stream, ofLive(SimulatedSite.feed(builder.open(), ROWS)));
      assertAgree(stream, ofLive(SimulatedSite.feedFrames(builder.open(), ROWS)));
      assertAgree(
          stream,
          builder.run(tracks, "orl-plus").forecasts("orl-plus").stream()
              .collect(
                  Collectors.toMap(
                      each -> each.track() + " " + each.madeAt(),
                      each -> each.forecast().position())));
    }

    // A window is forecast from a walk's eighth sample on.
    Map<String, List<SimulatedSite.Row>> walks =
        ROWS.stream().collect(Collectors.groupingBy(SimulatedSite.Row::track));
    DoubleSummaryStatistics errors = new DoubleSummaryStatistics();
    for (List<SimulatedSite.Row> walk : walks.values()) {
      for (int made = 7; made + STEPS < walk.size(); made++) {
        double[] forecast = stream.get(walk.get(made).track() + " " + walk.get(made).frame());
        errors.accept(
            Math.hypot(
                forecast[0] - walk.get(made + STEPS).x(),
                forecast[1] - walk.get(made + STEPS).y()));
      }
    }
    JsonObject scores =
        Orl.run("evaluate", file, flags, "--protocol", "eth-ucy", "--method", "orl-plus", "--json")
            .json();
    assertEquals(errors.getCount(), scores.get("windows").getAsLong());
    assertEquals(errors.getAverage(), scores.get("fde").getAsDouble(), 1e-6);
  }

  @Test
  void theLibraryWarnsOfAStateThatHasSeenTheData() throws IOException {
    Path file = Files.writeString(folder.resolve("tracks.csv"), SimulatedSite.table(ROWS));
    Path state = folder.resolve("site.state");
    Orl.run(
            "run",
            file,
            SimulatedSite.FLAGS,
            "--no-pretrained",
            "--save-state",
            state,
            "--out",
            folder.resolve("out"))
        .succeeds();
    try (Tracks tracks = Tracks.reader().fps(5).unit("m").read(file)) {
      assertTrue(
          SimulatedSite.forecaster().loadState(state).run(tracks).notes().stream()
              .anyMatch(note -> note.startsWith("HINDSIGHT")));
    }
  }

  static Stream<Arguments> nulls() {
    Forecaster live = SimulatedSite.forecaster().open();
    Map<String, Runnable> calls = new LinkedHashMap<>();
    calls.put("track", () -> live.observe(null, 0, 1, 2));
    calls.put("position", () -> live.observe("a", 0, (double[]) null));
    calls.put("given", () -> live.observe("a", 0, new double[2], null));
    calls.put("positions", () -> live.observe(0, null));
    calls.put("file", () -> live.saveState(null));
    calls.put("experts", () -> Forecaster.orl(null));
    calls.put("unit", () -> Forecaster.orlPlus().unit(null));
    calls.put("tracks", () -> Forecaster.orlPlus().run(null));
    calls.put("folder", () -> OfflineModel.open(null));
    calls.put("paths[0][1]", () -> Advice.fixed(new double[][][] {{{0, 0}, null}}));
    calls.put("data[0]", () -> Tracks.reader().read((Path) null));
    calls.put(
        "positions[0]", () -> Tracks.reader().of(new String[] {"a"}, new long[1], new double[1][]));
    return calls.entrySet().stream().map(call -> Arguments.of(call.getKey(), call.getValue()));
  }

  @ParameterizedTest
  @MethodSource("nulls")
  void aNullIsRefusedByName(String name, Runnable call) {
    String message = assertThrows(IllegalArgumentException.class, call::run).getMessage();
    assertTrue(message.startsWith(name + " must") && message.contains("null"), message);
  }
}
