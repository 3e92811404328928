package orl.internal.method.site;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The radius by itself, on simulated errors whose distribution is known. */
class RadiusTest {
  private Motion motion = Axes.steady(0, 0, 0, 0, 0, 0);
  private final Random random = new Random(1);

  /** Over some forecasts: the share that the radius held, and its mean. */
  private record Outcome(double coverage, double radius) {}

  /** One forecast a frame, whose error is normal with deviation {@code sigma} along each axis. */
  private Outcome feed(Radius radius, int frames, double sigma, double headError) {
    double held = 0;
    double sum = 0;
    for (int frame = 0; frame < frames; frame++) {
      Radius.Estimate made = estimate(radius, headError);
      double given = made.radius();
      double dx = sigma * random.nextGaussian();
      double dy = sigma * random.nextGaussian();
      radius.learn(made, Math.hypot(dx, dy), 1);
      radius.update();
      held += Math.hypot(dx, dy) <= given ? 1 : 0;
      sum += given;
    }
    return new Outcome(held / frames, sum / frames);
  }

  private Outcome feed(Radius radius, int frames, double sigma) {
    return feed(radius, frames, sigma, 0);
  }

  private Radius.Estimate estimate(Radius radius, double headError) {
    return radius.of(new Radius.Difficulty(motion, 0, headError, false, new Radius.Times(9, 9, 9)));
  }

  /** The least radius that holds such an error this often. */
  private static double ideal(double coverage, double sigma) {
    return sigma * Math.sqrt(-2 * Math.log(1 - coverage));
  }

  @ParameterizedTest
  @CsvSource({"0.5,0.3", "0.9,0.02", "0.9,0.3", "0.9,3", "0.99,0.3"})
  void itHoldsTheTruthAsOftenAsAskedAndIsNoLargerThanItMustBe(double coverage, double sigma) {
    Radius radius = new Radius(coverage, 2, 1, true);
    feed(radius, 2000, sigma);
    Outcome outcome = feed(radius, 3000, sigma);
    assertEquals(coverage, outcome.coverage(), 0.1 * (1 - coverage));
    assertEquals(1, outcome.radius() / ideal(coverage, sigma), 0.08);
  }

  @ParameterizedTest
  @CsvSource({"0.1,0.3", "0.3,0.1"})
  void itFollowsAChangeOfNoise(double before, double after) {
    Radius radius = new Radius(0.9, 2, 1, true);
    feed(radius, 1500, before);
    feed(radius, 1000, after);
    Outcome outcome = feed(radius, 1500, after);
    assertEquals(0.9, outcome.coverage(), 0.03);
    assertEquals(1, outcome.radius() / ideal(0.9, after), 0.15);
  }

  @Test
  void itLearnsWhichForecastsAreHard() {
    Radius radius = new Radius(0.9, 2, 1, true);
    double[] held = new double[2];
    for (int round = 0; round < 4000; round++) {
      for (int hard = 0; hard < 2; hard++) {
        double coverage = feed(radius, 1, 0.1 + 0.4 * hard, hard).coverage();
        held[hard] += round < 2000 ? 0 : coverage / 2000;
      }
    }
    assertArrayEquals(new double[] {0.9, 0.9}, held, 0.03);
  }

  private double first(double coverage, double seconds, boolean scaleKnown) {
    return estimate(new Radius(coverage, seconds, 1, scaleKnown), 0).radius();
  }

  @Test
  void beforeAnyOutcomeItGrowsWithEverySignOfDifficulty() {
    double plain = first(0.9, 2, true);
    assertTrue(plain > 0.07 * Math.log(10) && plain < 0.25, plain + " m/s");
    assertTrue(first(0.99, 2, true) > 1.5 * plain);
    assertTrue(first(0.9, 10, true) > 1.5 * plain);
    assertTrue(first(0.9, 2, false) > 1.5 * plain);
    motion = Axes.steady(0, 0, 0, 1.3, 0, 0);
    double walking = first(0.9, 2, true);
    motion = Axes.steady(0, 0, 0, 1.3, 0, 0.5);
    double restless = first(0.9, 2, true);
    motion = Axes.steady(0, 0, 0, 1.3, 1, 0.5);
    assertTrue(plain < walking && walking < restless && restless < first(0.9, 2, true));
  }

  /**
   * As in use: outcomes come a horizon late, and a walk's forecasts err alike while they overlap.
   */
  @Test
  void itLearnsFromLateAndOverlappingOutcomesOfItsOwnForecasts() {
    int overlap = 8;
    Radius radius = new Radius(0.9, 2, overlap, true);
    int frames = 16_000;
    Radius.Estimate[] made = new Radius.Estimate[frames];
    double[] errors = new double[frames];
    double[] error = new double[2];
    double held = 0;
    double sum = 0;
    for (int frame = 0; frame < frames; frame++) {
      if (frame >= overlap) {
        radius.learn(made[frame - overlap], errors[frame - overlap], 1);
      }
      if (frame % overlap == 0) {
        Arrays.setAll(error, d -> 0.3 * random.nextGaussian());
      }
      made[frame] = estimate(radius, 0);
      double given = made[frame].radius();
      errors[frame] = Math.hypot(error[0], error[1]);
      radius.update();
      if (frame >= frames / 2) {
        held += Math.hypot(error[0], error[1]) <= given ? 2.0 / frames : 0;
        sum += 2 * given / frames;
      }
    }
    assertEquals(0.9, held, 0.015);
    assertEquals(1, sum / ideal(0.9, 0.3), 0.15);
  }

  @Test
  void itForgetsErrorsOfAnotherShape() {
    Radius radius = new Radius(0.9, 2, 1, true);
    for (int frame = 0; frame < 5000; frame++) {
      feed(radius, 1, frame % 3 == 0 ? 0.8 : 0.05);
    }
    feed(radius, 4000, 0.3);
    Outcome outcome = feed(radius, 2000, 0.3);
    assertEquals(0.9, outcome.coverage(), 0.015);
  }

  @Test
  void theFirstRadiusIsThatOfAnExponentialErrorMadeGenerousWhateverTheOverlap() {
    // The prior counts as 30 scores of the 40 that are few, which raises the odds by 16 / 25.
    double expected = 0.07 * Math.log(1 + 9 * (1 + 16.0 / 25));
    for (int overlap : new int[] {1, 8}) {
      assertEquals(expected, estimate(new Radius(0.9, 2, overlap, true), 0).radius(), 2e-4);
    }
  }
}
