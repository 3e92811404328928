package orl.internal.figure;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import orl.internal.run.Merger;
import orl.internal.score.Results;
import orl.testing.Orl;
import orl.testing.Programs;
import orl.testing.Sample;
import orl.testing.Silence;
import orl.testing.Tables;

/** The numbers that plot writes agree with the run's, and with each other. */
class PlotTest {
  @TempDir Path folder;

  private List<String[]> rows(String panel, String series) {
    return Tables.rows(folder.resolve("out/a-1-0-" + panel + ".csv")).stream()
        .filter(row -> row[0].equals(series))
        .toList();
  }

  private static double[] column(List<String[]> rows, int column) {
    return rows.stream().mapToDouble(row -> Double.parseDouble(row[column])).toArray();
  }

  @Test
  void thePapersPanelsHaveItsFourMethodsAndItsLoss() throws IOException {
    Programs.fonts();
    Sample sample = Sample.write(folder, "a");
    Path out = folder.resolve("out");
    sample.run(out).succeeds();
    assertEquals(
        16,
        Orl.run("plot", sample.arguments(), "--track", 1, "--paper", "--out", out)
            .succeeds()
            .out()
            .lines()
            .count());
    assertEquals(
        EpisodePlot.PAPER_METHODS,
        Tables.rows(out.resolve("a-1-0-error.csv")).stream()
            .map(row -> row[0])
            .distinct()
            .toList());
    for (String method : EpisodePlot.PAPER_METHODS) {
      String[] score =
          Tables.rows(out.resolve("tracks.csv")).stream()
              .filter(row -> row[1].equals("1") && row[5].equals(method))
              .findFirst()
              .orElseThrow();
      double[] errors = column(rows("error", method), 2);
      assertEquals(
          Double.parseDouble(score[7]), Arrays.stream(errors).average().orElseThrow(), 1e-5);
      assertEquals(
          Arrays.stream(errors).sum(),
          column(rows("cumulative", method), 2)[errors.length - 1],
          1e-3);
      String[] forecast = rows("paths", method).get(0);
      List<String[]> both =
          List.of(
              forecast,
              rows("paths", "walk").stream()
                  .filter(row -> row[1].equals(forecast[1]))
                  .findFirst()
                  .orElseThrow());
      assertEquals(
          Math.sqrt(errors[0]),
          Math.hypot(
              column(both, 2)[0] - column(both, 2)[1], column(both, 3)[0] - column(both, 3)[1]),
          1e-3);
    }
    Tables.rows(out.resolve("a-1-0-weights.csv")).stream()
        .collect(
            Collectors.groupingBy(
                row -> row[1], Collectors.summingDouble(row -> Double.parseDouble(row[2]))))
        .forEach((second, sum) -> assertEquals(1, sum, 1e-4));
  }

  @ParameterizedTest
  @CsvSource({
    "coupa_0 hyang_3 hyang_0, hyang_0 hyang_3",
    "bookstore_0 coupa_0 hyang_3, hyang_3 coupa_0"
  })
  void anotherTestVideoStandsInForEachOfThePapersThatIsAbsent(String scenes, String drawn)
      throws IOException {
    Path shard = folder.resolve("shard");
    Sample.write(folder, scenes.split(" ")).run(shard, "--shard", "0/1").succeeds();
    Results results = Merger.merge(List.of(shard), folder.resolve("out"), new Silence());
    assertEquals(
        List.of(drawn.split(" ")),
        results.paperWalks().stream().map(walk -> walk.score().id().scene()).toList());
  }

  @Test
  void aMethodThatCannotRunIsRefused() throws IOException {
    Programs.fonts();
    List<String> plot =
        Orl.words(
            "plot",
            Sample.write(folder, "a").arguments(),
            "--track",
            1,
            "--out",
            folder.resolve("out"));
    Orl.run(plot, "--methods", "kalman,given").fails(2, "given needs rolling forecasts");
    Orl.run(plot, "--methods", "kalman", "--csv").succeeds();
    assertEquals(List.of(), rows("error", "orl"));
    assertFalse(rows("error", "kalman").isEmpty());
  }
}
