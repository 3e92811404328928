package orl.testing;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import orl.internal.engine.Learning;
import orl.internal.engine.Outcome;
import orl.internal.engine.Problem;
import orl.internal.engine.Task;
import orl.internal.engine.Weighting;

/** Simulated problems, and comparison of outcomes. */
public final class Problems {
  private Problems() {}

  /** A wandering walk, with experts that set off from its start in straight lines. */
  public static Problem walk(long seed, int dimension, int steps, int experts) {
    Random random = new Random(seed);
    double[][] truth = new double[dimension][steps];
    double[][] advice = new double[dimension][steps * experts];
    for (int d = 0; d < dimension; d++) {
      double start = 200 + 600 * random.nextDouble();
      double position = start;
      double velocity = random.nextGaussian();
      for (int t = 0; t < steps; t++) {
        truth[d][t] = position + 0.3 * random.nextGaussian();
        velocity += 0.1 * random.nextGaussian();
        position += velocity;
      }
      for (int i = 0; i < experts; i++) {
        double guess = random.nextGaussian();
        for (int t = 0; t < steps; t++) {
          advice[d][t * experts + i] = start + guess * t;
        }
      }
    }
    return new Problem(truth, advice, experts);
  }

  /** A person who never moves. Expert 0 is exactly right; the others drift away. */
  public static Problem standingStill(int steps, int experts) {
    double[][] truth = new double[2][steps];
    double[][] advice = new double[2][steps * experts];
    for (int d = 0; d < 2; d++) {
      Arrays.fill(truth[d], 700.5 - 300 * d);
      for (int at = 0; at < advice[d].length; at++) {
        int t = at / experts;
        advice[d][at] = truth[d][0] + (at % experts) * (d == 0 ? 2 : 0.01 * t);
      }
    }
    return new Problem(truth, advice, experts);
  }

  /** The paper's settings at a horizon, memory and norm bound, keeping the forecasts. */
  public static Task paper(int horizon, int memory, double normBound) {
    return new Task(
        horizon,
        Optional.of(new Learning(memory, 0.8, 1, normBound, 0)),
        List.of(Weighting.exponential(1e-4, false)),
        true);
  }

  /** Asserts that every forecast and sum agrees; a NaN on either side fails. */
  public static void assertClose(List<Outcome> expected, List<Outcome> actual, double tolerance) {
    assertEquals(expected.size(), actual.size());
    for (int e = 0; e < expected.size(); e++) {
      Outcome want = expected.get(e);
      Outcome got = actual.get(e);
      assertClose(want.expertLoss(), got.expertLoss(), tolerance, true);
      assertEquals(want.blends().size(), got.blends().size());
      for (int b = 0; b < want.blends().size(); b++) {
        Outcome.Blend x = want.blends().get(b);
        Outcome.Blend y = got.blends().get(b);
        assertClose(
            new double[] {x.distance(), x.squared()},
            new double[] {y.distance(), y.squared()},
            tolerance,
            true);
        assertEquals(x.forecasts().length, y.forecasts().length);
        for (int d = 0; d < x.forecasts().length; d++) {
          assertClose(x.forecasts()[d], y.forecasts()[d], tolerance, false);
        }
      }
    }
  }

  private static void assertClose(double[] want, double[] got, double tolerance, boolean relative) {
    assertEquals(want.length, got.length);
    for (int i = 0; i < want.length; i++) {
      int at = i;
      assertTrue(
          Math.abs(want[i] - got[i]) <= tolerance * (relative ? 1 + Math.abs(want[i]) : 1),
          () -> "at " + at + ": expected " + want[at] + ", got " + got[at]);
    }
  }
}
