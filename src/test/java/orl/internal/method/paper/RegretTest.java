package orl.internal.method.paper;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import orl.internal.engine.Engine;
import orl.internal.engine.Outcome;
import orl.internal.engine.Problem;
import orl.internal.engine.Task;
import orl.internal.engine.reference.ReferenceEngine;
import orl.internal.support.BadInputException;
import orl.testing.Problems;

/**
 * Regret on simulated residuals that turn by a fixed angle at each step, with unit noise. Theorem
 * 1's own constants are too loose to fail, so these bounds are those of least squares: the excess
 * loss is about the number of M's entries times the logarithm of T.
 */
class RegretTest {
  private static final double ANGLE = 1;
  private static final double DECAY = 0.95;
  private static final double NEVER_LEARNS = 1e30;

  /** One expert, which says zero; the turn changes its sense at step {@code reversal}. */
  private static Problem turning(int steps, int horizon, int reversal) {
    Random random = new Random(steps);
    double[][] e = new double[2][steps];
    for (int t = horizon; t < steps; t++) {
      double c = DECAY * Math.cos(ANGLE);
      double s = DECAY * Math.sin(t < reversal ? ANGLE : -ANGLE);
      e[0][t] = c * e[0][t - horizon] - s * e[1][t - horizon] + random.nextGaussian();
      e[1][t] = s * e[0][t - horizon] + c * e[1][t - horizon] + random.nextGaussian();
    }
    return Problem.unadvised(e);
  }

  private static OrlSettings settings(int horizon, double forgetting, double regularizer) {
    return new OrlSettings(horizon, 1, forgetting, 1e-4, regularizer, 1, false, false);
  }

  private static double loss(Problem problem, OrlSettings settings) {
    try (Engine engine = new ReferenceEngine(1)) {
      return engine.run(List.of(problem), settings.task(false)).get(0).blend().squared();
    }
  }

  @ParameterizedTest
  @CsvSource({"300,1", "2400,1", "1200,3"})
  void regretAgainstTheBestFixedMatrixIsLogarithmicOnlyIfItLearns(int steps, int horizon) {
    Problem problem = turning(steps, horizon, steps);
    double best = BestFixed.loss(problem, settings(horizon, 1, 1));
    assertEquals(2, best / steps, 0.25, "the noise is all that the best M leaves");
    double allowed = 2 * 4 * horizon * Math.log(steps);
    double regret = loss(problem, settings(horizon, 1, 1)) - best;
    assertTrue(regret > 0 && regret < allowed, regret + " against " + allowed);
    assertTrue(loss(problem, settings(horizon, 1, NEVER_LEARNS)) - best > 20 * allowed);
  }

  @Test
  void theForgettingOfTheoryFollowsAChangeThatNoFixedMatrixCan() {
    int steps = 2000;
    Problem problem = turning(steps, 1, steps / 2);
    double drift = 2 * DECAY * Math.sin(ANGLE);
    OrlSettings tuned =
        settings(1, 1, 1).tunedByTheory(steps, drift, BestFixed.largestResidual(problem));
    double bestFixed = BestFixed.loss(problem, tuned);
    assertTrue(
        loss(problem, tuned) < bestFixed / 2, loss(problem, tuned) + " against " + bestFixed);
    assertTrue(loss(problem, settings(1, 1, 1)) > bestFixed / 2, "without forgetting");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 900})
  void theoryFollowsItsFormulas(double pathLength) {
    OrlSettings tuned =
        new OrlSettings(3, 5, 1, 1, 1, 4, false, false).tunedByTheory(750, pathLength, 10);
    double log = Math.log(250);
    assertEquals(
        1 - Math.sqrt(Math.max(pathLength / 3, log * log / 250) / 2000) / 2,
        tuned.forgetting(),
        1e-12);
    assertEquals(1 / (400.0 * 81), tuned.learningRate(), 1e-18);
  }

  @ParameterizedTest
  @CsvSource({"1e9,0", "0.5,2.25"})
  void theBestFixedMatrixIsThatOfTheBestExpertWithinTheBall(double bound, double loss) {
    // The second expert's residual is (3, 0) and then (0, 3); the first one's has no such rule.
    double[][] truth = {{3, 0}, {1, 4}};
    Problem problem = new Problem(truth, new double[][] {{3, 0, -12, 0}, {1, 1, -1, 1}}, 2);
    assertEquals(
        loss, BestFixed.loss(problem, new OrlSettings(1, 2, 1, 1, 1, bound, false, false)), 1e-5);
    assertEquals(13, BestFixed.largestResidual(problem));
  }

  @ParameterizedTest
  @CsvSource({"1,2,false", "4,3,true"})
  void stepByStepItGivesTheReferencesForecastsAndItsWeights(int horizon, int memory, boolean hold) {
    int experts = 3;
    Problem problem = Problems.walk(horizon, 2, 40, experts);
    OrlSettings settings = new OrlSettings(horizon, memory, 0.9, 0.01, 2, 1, hold, false);
    IntFunction<double[][]> advice =
        t ->
            Stream.of(problem.advice())
                .map(a -> Arrays.copyOfRange(a, t * experts, (t + 1) * experts))
                .toArray(double[][]::new);
    StepwiseOrl stepwise = new StepwiseOrl(2, experts, settings);
    IntStream.range(0, horizon).forEach(t -> stepwise.adviseEarly(t, advice.apply(t)));
    Outcome reference;
    try (Engine engine = new ReferenceEngine(1)) {
      reference = engine.run(List.of(problem), settings.task(true)).get(0);
    }
    for (int t = 0; t + horizon < 40; t++) {
      double[][] expected = reference.blend().forecasts();
      assertArrayEquals(
          new double[] {expected[0][t], expected[1][t]},
          stepwise.step(
              new double[] {problem.truth()[0][t], problem.truth()[1][t]},
              advice.apply(t + horizon)),
          1e-5);
    }
    double[] weights =
        Arrays.stream(reference.expertLoss()).map(loss -> Math.exp(-0.01 * loss)).toArray();
    double total = Arrays.stream(weights).sum();
    double[][] over = StepwiseOrl.weightsOver(problem, settings);
    for (int i = 0; i < experts; i++) {
      assertEquals(weights[i] / total, over[i][39], 1e-6);
    }
  }

  @Test
  void withoutABoundTheBestFixedMatrixIsThatOfLeastSquares() {
    int k = 3;
    Problem problem = Problems.walk(4, 2, 50, 1);
    SimpleMatrix e =
        new SimpleMatrix(problem.truth()).minus(new SimpleMatrix(problem.advice())).transpose();
    SimpleMatrix earlier = new SimpleMatrix(1, 2).concatRows(e.rows(0, 49 - k));
    SimpleMatrix z = earlier.concatColumns(e.rows(0, 50 - k));
    double miss = z.mult(z.solve(e.rows(k, 50))).minus(e.rows(k, 50)).normF();
    OrlSettings settings = new OrlSettings(k, 2, 1, 1, 1, 1e9, false, false);
    assertEquals(miss * miss, BestFixed.loss(problem, settings), 1e-6);
  }

  @ParameterizedTest
  @CsvSource({"false,1,10", "true,1,0", "true,7,0", "true,0.25,7.5"})
  void holdingStartsFromTheResidualAsFarAsTheBoundAllows(boolean hold, double bound, double error) {
    Problem standing = Problem.unadvised(new double[][] {{6, 6}, {8, 8}});
    try (Engine engine = new ReferenceEngine(1)) {
      Task task = new OrlSettings(1, 2, 1, 1, 1, bound, hold, false).task(false);
      Outcome.Blend blend = engine.run(List.of(standing), task).get(0).blend();
      assertEquals(error, blend.distance(), 1e-12);
      assertEquals(error * error, blend.squared(), 1e-12);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "Infinity,1,1,norm bound",
    "1,-1,1,0 or more",
    "1,1,0,residual bound",
    "1,801,1,8 D T"
  })
  void theoryRefusesWhatItCannotTune(double bound, double path, double residual, String cause) {
    OrlSettings settings = new OrlSettings(1, 1, 1, 1, 1, bound, false, false);
    String message =
        assertThrows(BadInputException.class, () -> settings.tunedByTheory(100, path, residual))
            .getMessage();
    assertTrue(message.contains(cause), message);
  }
}
