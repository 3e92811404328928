package orl.internal.score;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import orl.internal.method.paper.OrlSettings;
import orl.internal.tracks.Units;

class ComparisonTest {
  private static final RunDescription SETUP =
      new RunDescription(
          "",
          new RunSettings(OrlSettings.PAPER, "given", 0.9, false, false, false, 0, List.of()),
          "cpu",
          "fp64",
          30,
          new Units("px", 1),
          2,
          true,
          List.of(),
          List.of(),
          List.of(),
          new JsonObject(),
          "",
          Map.of(),
          0,
          900,
          1);

  /** Method m errs by {@code ade + m} at every step. */
  private static EpisodeScore score(int track, int steps, double ade) {
    double[] distance = IntStream.range(0, 6).mapToDouble(m -> steps * (ade + m)).toArray();
    return new EpisodeScore("a", "" + track, 0, 0, steps, distance, distance, 0, 0, 0, 0, 0);
  }

  @Test
  void poolsOverStepsAndNotOverEpisodes() {
    assertEquals(
        4,
        Comparison.of(List.of(score(0, 1, 1), score(1, 3, 5)), SETUP).rows().get(0).ade().value(),
        1e-12);
  }

  @Test
  void intervalsHaveTheWidthOfTheStandardErrorOverPedestriansAndDifferencesArePaired() {
    List<EpisodeScore> scores = new ArrayList<>();
    for (int track = 0; track < 400; track++) {
      // Three equal episodes of one pedestrian must not count as three pedestrians.
      scores.addAll(Collections.nCopies(3, score(track, 10, track % 2 == 0 ? 9 : 11)));
    }
    Comparison comparison = Comparison.of(scores, SETUP);
    List<Double> interval = comparison.rows().get(0).ade().interval();
    assertEquals(2 * 1.96 / Math.sqrt(400), interval.get(1) - interval.get(0), 0.025);
    comparison.differences().get(0).ade().interval().forEach(end -> assertEquals(-1, end, 1e-9));
  }

  @Test
  void onePedestrianHasNoInterval() {
    assertEquals(
        List.of(),
        Comparison.of(List.of(score(0, 5, 1), score(0, 5, 2)), SETUP)
            .rows()
            .get(0)
            .ade()
            .interval());
  }
}
