package orl;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import orl.testing.Orl;
import orl.testing.Sample;
import orl.testing.SimulatedSite;
import orl.testing.SimulatedSite.Row;

/** The library gives what the command line gives. */
class BatchApiTest {
  @TempDir Path folder;

  private static Tracks of(List<Row> rows) {
    return Tracks.reader()
        .fps(SimulatedSite.RATE)
        .unit("m")
        .of(
            rows.stream().map(Row::track).toArray(String[]::new),
            rows.stream().mapToLong(Row::frame).toArray(),
            rows.stream().map(Row::position).toArray(double[][]::new));
  }

  private void assertSameAsCommand(Scores scores, Object... arguments) throws IOException {
    Orl.run("run", Orl.words(arguments), "--out", folder.resolve("out")).succeeds();
    JsonObject summary = Orl.summary(folder.resolve("out"));
    assertEquals(List.copyOf(summary.getAsJsonObject("methods").keySet()), scores.methods());
    for (String method : scores.methods()) {
      assertEquals(Orl.figure(summary, method, "ade"), scores.ade(method), 1e-12, method);
      assertEquals(Orl.figure(summary, method, "mse"), scores.mse(method), 1e-9, method);
    }
    assertEquals(Orl.figure(summary, "orl-plus", "coverage"), scores.coverage("orl-plus"));
  }

  @Test
  void aFileWithItsExperts() throws IOException {
    Sample sample = Sample.write(folder, "a", "b");
    try (Tracks tracks = Tracks.reader().read(sample.tracks())) {
      Scores scores =
          Forecaster.orlPlus()
              .expertsFile(sample.experts())
              .horizon(10)
              .memory(3)
              .backend("reference")
              .run(tracks);
      assertSameAsCommand(scores, sample.arguments(), "--memory", 3, "--backend", "reference");
      assertEquals(4 * 70, scores.forecasts("orl").size());
      assertTrue(scores.notes().toString().contains("reference"));
    }
  }

  @Test
  void arraysWithTheModelAsExperts() throws IOException {
    List<Row> rows = SimulatedSite.withGaps(4);
    try (Tracks tracks = of(rows);
        OfflineModel model = OfflineModel.open(Path.of("models/sdd"))) {
      Scores scores = Forecaster.orl(model).run(tracks);
      assertSameAsCommand(
          scores,
          Files.writeString(folder.resolve("t.csv"), SimulatedSite.table(rows)),
          SimulatedSite.FLAGS);
      assertSameAsLive(scores, "orl", Forecaster.orl(model), rows);
      double[][] first =
          model.start("a", 0, new double[][] {{500, 500}, {501, 500}}).orElseThrow().at(0, null);
      assertArrayEquals(new double[] {501, 500}, first[19], 1e-9);
    }
  }

  @Test
  void aProgramsOwnExpertsAreAskedAsAStreamAsksThem() {
    Experts drifting =
        (track, frame, past) ->
            Optional.of((step, latest) -> new double[][] {latest, {latest[0] + 2, past[0][1]}});
    List<Row> rows = SimulatedSite.withGaps(5);
    try (Tracks tracks = of(rows)) {
      Scores scores = Forecaster.orl(drifting).pretrained(false).run(tracks);
      assertSameAsLive(scores, "orl", Forecaster.orl(drifting), rows);
      assertSameAsLive(scores, "orl-plus", SimulatedSite.forecaster().experts(drifting), rows);
    }
  }

  private static void assertSameAsLive(
      Scores scores, String method, Forecaster.Builder live, List<Row> rows) {
    Map<List<Object>, Forecast> streamed = new HashMap<>();
    SimulatedSite.feed(live.samplesPerSecond(SimulatedSite.RATE).scale(25).open(), rows)
        .forEach((row, forecast) -> streamed.put(List.of(row.track(), row.frame()), forecast));
    assertTrue(scores.steps() > 50);
    for (Scores.Scored scored : scores.forecasts(method)) {
      Forecast same = streamed.get(List.of(scored.track(), scored.madeAt()));
      assertEquals(scored.forecast().frame(), same.frame());
      assertArrayEquals(scored.forecast().position(), same.position(), 1e-5);
    }
  }

  @Test
  void methodsCanBePickedAndOneThatCannotRunIsRefused() {
    try (Tracks tracks = of(SimulatedSite.rows(3))) {
      Scores scores = Forecaster.orlPlus().run(tracks, "kalman");
      assertEquals(List.of("kalman"), scores.methods());
      assertThrows(IllegalArgumentException.class, () -> scores.ade("orl-plus"));
      assertThrows(IllegalArgumentException.class, () -> Forecaster.orlPlus().run(tracks, "orl"));
      assertThrows(
          IllegalArgumentException.class, () -> Forecaster.orlPlus().run(tracks, "kalmann"));
    }
  }
}
