package orl.internal.score;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import orl.internal.method.Method;
import orl.internal.tracks.Units;

class ComparisonTest {
  private static final List<MethodInfo> METHODS =
      List.of(
          new MethodInfo("a", Method.Role.CONTENDER, false, true),
          new MethodInfo("b", Method.Role.BASELINE, false, false));

  /** Method a errs by {@code ade} at every step and covers one; b errs by 1 more. */
  private static EpisodeScore score(int track, int steps, double ade) {
    return new EpisodeScore(
        new EpisodeScore.Id("s", "" + track, 0, 0),
        steps,
        0,
        Map.of("a", tally(steps, ade), "b", new ErrorTally().add(ade + 1, steps)),
        new EpisodeScore.Regret(steps, 0, 0, 0));
  }

  private static ErrorTally tally(int steps, double ade) {
    ErrorTally tally = new ErrorTally().addWithRadius(ade, 6.0 * steps + steps - 1);
    IntStream.range(1, steps).forEach(step -> tally.addWithRadius(ade, -1));
    return tally;
  }

  private static Comparison compare(List<EpisodeScore> scores) {
    return Comparison.of(scores, METHODS, new Units("px", 1), 0);
  }

  @Test
  void poolsOverStepsAndNotOverEpisodesInTheDatasUnit() {
    Comparison comparison =
        Comparison.of(List.of(score(0, 1, 1), score(1, 3, 5)), METHODS, new Units("u", 2), 0);
    Comparison.Row row = comparison.rows().get(0);
    assertEquals(
        List.of(2.0, 19 / 4.0, 0.5, 3.0),
        List.of(row.ade().value(), row.mse().value(), row.coverage(), row.meanRadius()));
    assertEquals(1, comparison.differences().size());
    assertEquals(-20, comparison.differences().get(0).percent().value(), 1e-12);
  }

  @Test
  void intervalsHaveTheWidthOfTheStandardErrorOverPeopleAndDifferencesArePaired() {
    List<EpisodeScore> scores = new ArrayList<>();
    for (int track = 0; track < 400; track++) {
      // Three equal episodes of one person must not count as three people.
      scores.addAll(Collections.nCopies(3, score(track, 10, track % 2 == 0 ? 9 : 11)));
    }
    Comparison comparison = compare(scores);
    List<Double> interval = comparison.rows().get(0).ade().interval();
    assertEquals(2 * 1.96 / Math.sqrt(400), interval.get(1) - interval.get(0), 0.025);
    comparison.differences().get(0).ade().interval().forEach(end -> assertEquals(-1, end, 1e-9));
  }

  @Test
  void tooFewPeopleHaveNoInterval() {
    assertEquals(
        List.of(),
        compare(IntStream.range(0, 100).mapToObj(i -> score(i % 29, 5, i)).toList())
            .rows()
            .get(0)
            .ade()
            .interval());
  }

  /** Errors are skewed and walks of uneven lengths, as real ones are. */
  @ParameterizedTest
  @CsvSource({"30, 0.9, 0.8", "150, 0.925, 0.88"})
  void theIntervalsThatAreGivenHoldTheTruthNearlyAsOftenAsTheySay(
      int people, double least, double leastForSquares) {
    Random random = new Random(people);
    List<Comparison> trials =
        Stream.generate(
                () ->
                    compare(
                        IntStream.range(0, people)
                            .mapToObj(
                                i ->
                                    score(
                                        i,
                                        50 + random.nextInt(500),
                                        Math.exp(0.6 * random.nextGaussian())))
                            .toList()))
            .limit(600)
            .toList();
    double ade = Math.exp(0.6 * 0.6 / 2);
    assertHeld(least, ade, trials, trial -> trial.rows().get(0).ade());
    assertHeld(least, -100 / (ade + 1), trials, trial -> trial.differences().get(0).percent());
    assertHeld(
        leastForSquares, Math.exp(2 * 0.6 * 0.6), trials, trial -> trial.rows().get(0).mse());
  }

  private static void assertHeld(
      double least,
      double truth,
      List<Comparison> trials,
      Function<Comparison, Estimate> estimate) {
    double held =
        trials.stream()
            .map(trial -> estimate.apply(trial).interval())
            .mapToInt(interval -> interval.get(0) <= truth && truth <= interval.get(1) ? 1 : 0)
            .average()
            .orElseThrow();

    assertTrue(held >= least && held <= 0.98, "held " + held);
  }
}
