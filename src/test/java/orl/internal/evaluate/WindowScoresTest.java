package orl.internal.evaluate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import orl.internal.tracks.Units;

/** Each score against its public definition, on an example in metres with two steps. */
class WindowScoresTest {
  private static final Units METRES = new Units("m", 25);

  /** The distances from the truth are 1 and 1.414; 1.414 and 3; 0.539 and 3; 3.606 and 2.5. */
  private static final double[][] FUTURES = {
    pixels(0, 1, 1, 1), pixels(1, -1, 2, 3), pixels(0.5, 0.2, 5, 0), pixels(3, 2, 2, -2.5)
  };

  private static double[] pixels(double... metres) {
    return Arrays.stream(metres).map(value -> 25 * value).toArray();
  }

  private static WindowScores scores(double endX, double[]... futures) {
    double[] probabilities =
        futures.length == 4 ? new double[] {0.1, 0.6, 0.2, 0.1} : new double[] {0.5, 0.25, 0.25};
    return new WindowScores(
        pixels(0, 0, endX, 0), 2, new WindowForecast(futures[2], futures, probabilities), METRES);
  }

  @ParameterizedTest
  @CsvSource({
    "ADE, 1.769258",
    "FDE, 3",
    "MIN_ADE, 1.207107",
    "MIN_FDE, 1.414214",
    "TOP_ADE, 2.207107",
    "TOP_FDE, 3",
    "MISS_RATE, 0",
    "BRIER_MIN_FDE, 2.224214",
    "KDE_NLL, 3.231501",
    "TOP_PROBABILITY, 0.6",
    "TOP_WINS, 0",
    "WINNER_LOG_PROBABILITY, -2.302585"
  })
  void theWorkedExample(Score score, double expected) {
    // The KDE's value is that of scipy.stats.gaussian_kde, which Trajectron++ calls.
    assertEquals(expected, scores(2, FUTURES).get(score), 1e-6);
  }

  @Test
  void theBestMeanAndTheBestEndMayBeOfDifferentPaths() {
    WindowScores scores =
        scores(1.5, pixels(0, 0, 1.5, 1), pixels(0, 3, 1.5, 0.5), pixels(9, 9, 9, 9));
    assertEquals(0.5, scores.get(Score.MIN_ADE), 1e-12);
    assertEquals(0.5, scores.get(Score.MIN_FDE), 1e-12);
    assertEquals(0.5 + 0.75 * 0.75, scores.get(Score.BRIER_MIN_FDE), 1e-12);
  }

  @Test
  void aMissIsOverTwoMetresAndTheLogDensityHasAFloor() {
    assertEquals(0, scores(7, FUTURES).get(Score.MISS_RATE));
    assertEquals(1, scores(7.01, FUTURES).get(Score.MISS_RATE));
    assertEquals(11.338967, scores(90, FUTURES).get(Score.KDE_NLL), 1e-6);
    assertEquals(
        Double.NaN,
        scores(2, pixels(0, 1, 1, 1), pixels(0, 2, 2, 2), pixels(0, 3, 3, 3)).get(Score.KDE_NLL));
  }

  @Test
  void peopleCollideWithinTwentyCentimetresAtAStepOrHalfwayBetweenTwo() {
    double[] east = pixels(0, 0, 2, 0, 4, 0);
    double none = Double.NaN;
    assertTrue(WindowScores.collide(east, pixels(2, 0.19, 0, 0.19, -2, 0.19), 2));
    assertFalse(WindowScores.collide(east, pixels(2, 0.21, 0, 0.21, -2, 0.21), 2));
    // TrajNet++ misses a meeting at a quarter of a step, and needs two frames in common.
    assertFalse(WindowScores.collide(east, pixels(1, 0, -1, 0, -3, 0), 2));
    assertFalse(WindowScores.collide(east, pixels(none, none, 2, 0, none, none), 2));
    assertTrue(WindowScores.collide(east, pixels(4, 0, none, none, 0, 0), 2));
  }
}
