package orl.internal.score;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import orl.internal.method.EpisodeForecast;
import orl.internal.method.Method;
import orl.internal.method.paper.OrlSettings;
import orl.internal.tracks.Units;

/** How scores are grouped, ranked and binned, on figures that can be checked by hand. */
class ResultsTest {
  private static final int HORIZON = 10;

  /** Ten steps a second, 310 steps to score, a scene of 400 s, and 2 px to the unit. */
  private static RunDescription run(String... trainedOn) {
    return new RunDescription(
        null,
        new RunSettings(
            OrlSettings.PAPER.withHorizon(HORIZON),
            "given",
            0.9,
            false,
            RunSettings.Kept.NONE,
            0,
            List.of()),
        List.of(new MethodInfo("a", Method.Role.CONTENDER, false, false)),
        new DataDescription(10, new Units("u", 2), 2, true, List.of(), List.of(), null, null),
        new RunDescription.Models(null, "", "", List.of(trainedOn)),
        new RunDescription.Plan(1, 310, 400, ""));
  }

  private static EpisodeScore score(String scene, int steps, double travelled, double ade) {
    return new EpisodeScore(
        new EpisodeScore.Id(scene, "1", 0, 0),
        steps,
        travelled,
        Map.of("a", new ErrorTally().add(ade, steps)),
        new EpisodeScore.Regret(steps, 50, 10, 70));
  }

  private static Results results(RunDescription run) {
    List<EpisodeScore> scores = List.of(score("old", 10, 0, 2), score("new", 30, 0, 10));
    return Results.of(run, "", new Tally(scores, ErrorOverTime.empty(run), 0, 2, null, null));
  }

  private static double ade(Comparison comparison) {
    return comparison.row("a").orElseThrow().ade().value();
  }

  @Test
  void theHeadlineLeavesOutTheScenesThatWereTrainedOn() {
    Results some = results(run("old"));
    assertEquals(
        List.of(4.0, 5.0, 1.0, 1.0, 5.0),
        Stream.of(
                some.overall(),
                some.headline(),
                some.groups().get(Results.TRAINED_ON),
                some.videos().get("old"),
                some.videos().get("new"))
            .map(ResultsTest::ade)
            .toList());
    assertEquals(Set.of(), results(run()).groups().keySet());
    assertEquals(Set.of(Results.TRAINED_ON), results(run("old", "new")).groups().keySet());
    assertTrue(some.overall().row("b").isEmpty());
  }

  @Test
  void regretIsSummedOverEpisodesInTheUnitSquared() {
    assertEquals(20, results(run()).regret(EpisodeScore.Regret::bestCorrected));
    assertEquals(-10, results(run()).regret(EpisodeScore.Regret::bestFixed));
  }

  @Test
  void figuresShowEpisodesThatLastAndGetSomewhere() {
    EpisodeScore brief = score("a", 19, 500, 1);
    EpisodeScore standing = score("b", 99, 99, 0.5);
    EpisodeScore worse = score("c", 20, 100, 7);
    EpisodeScore better = score("d", 99, 500, 3);
    assertEquals(
        List.of(better, worse),
        EpisodeDetail.ranked(List.of(brief, standing, worse, better), run()));
    assertEquals(List.of(standing, brief), EpisodeDetail.ranked(List.of(brief, standing), run()));
  }

  @Test
  void eachErrorGoesToTheBinsOfItsTimes() {
    RunDescription run = run();
    double[][] positions = new double[2][301];
    Arrays.setAll(positions[0], made -> made);
    Forecasts forecasts =
        new Forecasts(
            HORIZON,
            new double[2][311],
            new int[] {3, 5, 300},
            Map.of("a", new EpisodeForecast(positions, new double[0], 0)));
    ErrorOverTime part = ErrorOverTime.empty(run);
    part.add(forecasts, 80, run);
    ErrorOverTime sum = ErrorOverTime.empty(run);
    sum.add(part);
    // 301 steps need bins of three; a site's bin b starts at b squared seconds.
    assertEquals(101, sum.inEpisode().get("a").size());
    assertArrayEquals(new int[] {1, 100}, ErrorOverTime.used(sum.inEpisode()));
    assertArrayEquals(new int[] {8, 10}, ErrorOverTime.used(sum.atSite()));
    assertEquals(
        List.of(4.0, 300.0),
        List.of(sum.inEpisode().get("a").get(1).mean(), sum.atSite().get("a").get(10).mean()));
    assertEquals(2.6, ErrorOverTime.secondsInEpisode(5, run), 1e-12);
    assertEquals((64 + 81) / 2.0, ErrorOverTime.secondsAtSite(8, run), 1e-12);
  }
}
