package orl.internal.score;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import orl.internal.experts.Episode;
import orl.internal.method.EpisodeForecast;
import orl.internal.method.Orl;
import orl.internal.support.UnavailableException;
import orl.internal.tracks.Walk;

/** One episode's sums, on errors of 5, 13 and 10 of which the second is not scored. */
class EpisodeScoreTest {
  private static final double[][] TRUTH = {{1, 2, 3, 7}, {1, 1, 2, 9}};
  private static final double[][] POSITIONS = {{5, 8, 1}, {5, 14, 1}};

  private static Forecasts forecasts(double[][] positions) {
    Map<String, EpisodeForecast> byMethod = new LinkedHashMap<>();
    byMethod.put("bounded", new EpisodeForecast(positions, new double[] {5, 99, 9}, 0));
    byMethod.put(Orl.NAME, new EpisodeForecast(POSITIONS, new double[0], 7));
    return new Forecasts(1, TRUTH, new int[] {0, 2}, byMethod);
  }

  private static EpisodeScore score(double[][] positions) {
    Walk walk = new Walk("a", 100, 10, 6, 2, null, new BitSet());
    return EpisodeScore.of("hall", new Episode(walk, 3, 2, 4), forecasts(positions), 6);
  }

  @Test
  void onlyScoredStepsCountButRegretHasAllAndTheRadiusIncludesItsEdge() {
    EpisodeScore score = score(POSITIONS);
    assertEquals(
        new EpisodeScore(
            new EpisodeScore.Id("hall", "a", 3, 120),
            2,
            10,
            score.errors(),
            new EpisodeScore.Regret(3, 294, 7, 6)),
        score);
    assertEquals(List.of(2.0, 7.5, 62.5, 0.5, 7.0), figures(score.errors().get("bounded")));
    assertEquals(List.of(2.0, 7.5, 62.5, 0.0, 0.0), figures(score.errors().get(Orl.NAME)));
  }

  private static List<Double> figures(ErrorTally tally) {
    return List.of(
        tally.count(), tally.mean(), tally.meanSquare(), tally.coverage(), tally.meanRadius());
  }

  @Test
  void aForecastThatIsNotFiniteIsAnError() {
    double[][] broken = {{Double.NaN, 0, 0}, {0, 0, 0}};
    String message = assertThrows(UnavailableException.class, () -> score(broken)).getMessage();
    assertTrue(message.startsWith("bounded diverged on track a of hall"), message);
  }

  @Test
  void talliesPoolTheirForecastsByWeight() {
    ErrorTally sum =
        ErrorTally.sum(Stream.of(new ErrorTally().add(2, 3), new ErrorTally().addWithRadius(6, 8)));
    assertEquals(List.of(4.0, 3.0, 12.0, 0.25, 2.0), figures(sum));
  }

  @Test
  void anIntervalLeavesOutAFortiethAtEachEnd() {
    List<Integer> resamples = IntStream.range(0, 1000).map(i -> 999 - i).boxed().toList();
    Estimate estimate = Estimate.of(500, resamples, value -> value);
    assertEquals(new Estimate(500, List.of(25.0, 974.0)), estimate);
    assertEquals("25.00 to 974.00", estimate.range());
  }
}
