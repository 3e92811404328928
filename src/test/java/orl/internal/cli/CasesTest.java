package orl.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import orl.testing.Cases;
import orl.testing.ForecastRows;
import orl.testing.Orl;
import orl.testing.Tables;

/** The command line, from files to forecasts, on the {@link Cases}. */
class CasesTest {
  @TempDir Path out;

  static Stream<Arguments> casesAndEngines() {
    return Stream.concat(
        Cases.names().stream()
            .flatMap(name -> Stream.of(Arguments.of(name, "cpu"), Arguments.of(name, "reference"))),
        Stream.of(Arguments.of(Cases.SIMULATED + "paper", "cpu")));
  }

  @ParameterizedTest
  @MethodSource("casesAndEngines")
  void everyForecastMatchesTheCase(String name, String backend) throws IOException {
    Path cases = Cases.folder(name);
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
    JsonObject theirs = Cases.summary(name);
    actual
        .keySet()
        .removeIf(key -> !theirs.getAsJsonObject("methods").has(key.replaceAll(".*,", "")));
    Map<String, double[]> expected = new HashMap<>();
    for (String[] row : Tables.rows(Cases.file(name, ".forecasts.csv"))) {
      expected.put(
          String.join(",", "tracks", row[0], row[1], row[2]),
          new double[] {Double.parseDouble(row[3]), Double.parseDouble(row[4])});
    }
    assertEquals(expected.keySet(), actual.keySet());
    ForecastRows.assertHas(expected, actual, key -> true, Cases.TOLERANCE);
    JsonObject ours = Orl.summary(out);
    for (String method : theirs.getAsJsonObject("methods").keySet()) {
      assertEquals(
          Orl.figure(theirs, method, "ade"), Orl.figure(ours, method, "ade"), 1e-4, method);
      assertEquals(
          1, Orl.figure(ours, method, "mse") / Orl.figure(theirs, method, "mse"), 1e-6, method);
    }
  }
}
