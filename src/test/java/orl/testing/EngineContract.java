package orl.testing;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import orl.internal.engine.Engine;
import orl.internal.engine.Knots;
import orl.internal.engine.Learning;
import orl.internal.engine.Outcome;
import orl.internal.engine.Problem;
import orl.internal.engine.Task;
import orl.internal.engine.Weighting;
import orl.internal.engine.reference.ReferenceEngine;

/** What every fp64 engine must do. An engine's test class extends this. */
public abstract class EngineContract {
  private static final double UNBOUNDED = Double.POSITIVE_INFINITY;

  protected abstract Engine open();

  private List<Outcome> run(List<Problem> batch, Task task) {
    try (Engine engine = open()) {
      return engine.run(batch, task);
    }
  }

  private double[][] forecasts(Problem problem, Task task) {
    return run(List.of(problem), task).get(0).blend().forecasts();
  }

  @ParameterizedTest
  @MethodSource("orl.testing.Cases#names")
  public void matchesTheCases(String name) throws IOException {
    try (Engine engine = open()) {
      assumeTrue(
          !(engine instanceof ReferenceEngine && Shared.isMissing("cases")),
          "the simulated cases come from this very engine");
      Cases.check(engine, name);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  public void matchesTheReferenceOnRaggedBatchesWithAnySettings(int dimension) {
    Random random = new Random(dimension);
    try (Engine engine = open();
        Engine reference = new ReferenceEngine(1)) {
      for (int trial = 0; trial < (dimension == 2 ? 24 : 6); trial++) {
        int k = 1 + random.nextInt(7);
        int experts = 1 + random.nextInt(10);
        Learning learning =
            new Learning(
                1 + random.nextInt(dimension == 3 ? 2 : 3),
                0.8 + 0.2 * random.nextDouble(),
                Math.pow(10, random.nextInt(3)),
                trial % 3 == 2 ? UNBOUNDED : 1 + random.nextInt(2),
                random.nextInt(3) / 2.0);
        List<Weighting> weightings =
            List.of(Weighting.exponential(1e-3, trial % 2 == 0), new Weighting(0.05, false));
        Task task =
            new Task(
                k,
                trial % 6 == 5 ? Optional.empty() : Optional.of(learning),
                weightings,
                trial != 1);
        List<Problem> batch =
            IntStream.of(1, k, k + 1, 2 * k + 1, 30 + random.nextInt(20))
                .mapToObj(steps -> Problems.walk(random.nextLong(), dimension, steps, experts))
                .toList();
        Problems.assertClose(reference.run(batch, task), engine.run(batch, task), 1e-5);
      }
    }
  }

  @Test
  public void tasksGiveTheSameTogetherAsAlone() {
    List<Problem> batch = IntStream.of(30, 3, 41).mapToObj(n -> Problems.walk(n, 2, n, 3)).toList();
    Task paper = Problems.paper(4, 2, 1);
    List<Task> tasks =
        List.of(
            paper,
            Problems.paper(4, 2, UNBOUNDED),
            new Task(4, Optional.of(new Learning(2, 0.95, 10, 2, 1)), paper.weightings(), true),
            Problems.paper(5, 2, 1),
            paper);
    try (Engine engine = open()) {
      Map<Integer, List<Outcome>> together = new HashMap<>();
      engine.runAll(batch, tasks, (outcomes, task) -> together.put(task, outcomes));
      for (int i = 0; i < tasks.size(); i++) {
        Problems.assertClose(engine.run(batch, tasks.get(i)), together.get(i), 0);
      }
    }
  }

  /** The last knots are not needed, and the spacing may be no whole number of steps. */
  @ParameterizedTest
  @ValueSource(doubles = {0.4, 1, 2.5, 30})
  public void knotsGiveTheSameAsThePathsBetweenThem(double stepsPerKnot) {
    List<Problem> sparse = new ArrayList<>();
    for (int steps : new int[] {31, 9, 47}) {
      Problem walk = Problems.walk(steps, 2, steps, 3);
      Knots knots = new Knots(3, stepsPerKnot, Problems.walk(steps, 2, 120, 3).advice());
      sparse.add(new Problem(walk.truth(), knots));
    }
    List<Problem> dense =
        sparse.stream().map(p -> new Problem(p.truth(), p.knots().expand(p.steps()), 3)).toList();
    Task task = Problems.paper(4, 2, 1);
    Problems.assertClose(run(dense, task), run(sparse, task), 1e-6);
  }

  @Test
  public void withoutABoundEqualsDiscountedRidgeRegression() {
    int k = 3;
    Problem problem = Problems.walk(5, 2, 60, 1);
    double[][] forecasts = forecasts(problem, Problems.paper(k, 2, UNBOUNDED));
    for (int now = 0; now + k < problem.steps(); now++) {
      SimpleMatrix gram = SimpleMatrix.identity(4).scale(Math.pow(0.8, Math.floorDiv(now, k)));
      SimpleMatrix cross = new SimpleMatrix(4, 2);
      for (int age = 0; age < now / k; age++) {
        SimpleMatrix z = regressor(problem, now - (age + 1) * k);
        SimpleMatrix e = regressor(problem, now - age * k).rows(2, 4);
        gram = gram.plus(Math.pow(0.8, age), z.mult(z.transpose()));
        cross = cross.plus(Math.pow(0.8, age), z.mult(e.transpose()));
      }
      SimpleMatrix predicted = gram.solve(cross).transpose().mult(regressor(problem, now));
      for (int d = 0; d < 2; d++) {
        assertEquals(problem.advice()[d][now + k] + predicted.get(d), forecasts[d][now], 1e-7);
      }
    }
  }

  private static SimpleMatrix regressor(Problem problem, int t) {
    SimpleMatrix z = new SimpleMatrix(4, 1);
    for (int j = t == 0 ? 2 : 0; j < 4; j++) {
      int step = t - 1 + j / 2;
      z.set(j, problem.truth()[j % 2][step] - problem.advice()[j % 2][step]);
    }
    return z;
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, UNBOUNDED})
  public void changingTheFutureChangesNoEarlierForecast(double bound) {
    Task task = Problems.paper(7, 2, bound);
    double[][] before = forecasts(Problems.walk(9, 2, 80, 3), task);
    for (int now : new int[] {0, 10, 23, 51}) {
      Problem changed = Problems.walk(9, 2, 80, 3);
      Arrays.fill(changed.truth()[0], now + 1, 80, 1e6);
      double[][] after = forecasts(changed, task);
      for (int d = 0; d < 2; d++) {
        assertArrayEquals(Arrays.copyOf(before[d], now + 1), Arrays.copyOf(after[d], now + 1));
      }
      assertNotEquals(before[0][now + 8], after[0][now + 8]);
    }
  }

  @Test
  public void weightsSurviveHugeLosses() {
    Problem problem = new Problem(new double[2][50], new double[2][150], 3);
    Arrays.setAll(problem.advice()[0], at -> 1e6 * (3 - at % 3));
    Task task = new Task(1, Optional.empty(), List.of(Weighting.exponential(1, false)), true);
    double[][] forecasts = forecasts(problem, task);
    assertEquals(2e6, forecasts[0][0], 1e-6);
    for (int t = 1; t < 49; t++) {
      assertEquals(1e6, forecasts[0][t], 1e-6);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, UNBOUNDED})
  public void staysAccurateForAPersonStandingStill(double bound) {
    Problem still = Problems.standingStill(6001, 3);
    for (Problem problem : List.of(still, Problem.unadvised(still.truth()))) {
      double[][] forecasts = forecasts(problem, Problems.paper(1, 2, bound));
      for (int t = 0; t < 6000; t++) {
        double error =
            Math.hypot(
                forecasts[0][t] - still.truth()[0][0], forecasts[1][t] - still.truth()[1][0]);
        assertTrue(error < (t < 100 ? 1000 : 0.01), "error " + error + " at step " + t);
      }
    }
  }

  /**
   * The experts' errors are as large as the rate allows, so equal weights would break the bound.
   */
  @Test
  public void meetsTheRegretBoundOfExponentialWeights() {
    int steps = 1500;
    Random random = new Random(3);
    Problem problem = new Problem(new double[2][steps], new double[2][steps * 4], 4);
    for (int t = 0; t < steps; t++) {
      double angle = 2 * Math.PI * random.nextDouble();
      for (int i = 1; i < 4; i++) {
        problem.advice()[0][t * 4 + i] = Math.cos(angle);
        problem.advice()[1][t * 4 + i] = Math.sin(angle);
      }
    }
    double safeRate = 1.0 / (4 * (1 + 2)); // 1 / (4 Dr^2 (1 + p D^2)) with Dr = D = 1 and p = 2
    List<Weighting> weightings =
        List.of(Weighting.exponential(safeRate, false), Weighting.exponential(0, false));
    Outcome outcome =
        run(List.of(problem), new Task(1, Problems.paper(1, 2, 1).learning(), weightings, false))
            .get(0);
    double allowed =
        Arrays.stream(outcome.expertLoss()).min().orElseThrow() + Math.log(4) / safeRate;
    assertTrue(outcome.blends().get(0).squared() <= allowed);
    assertTrue(outcome.blends().get(1).squared() > allowed);
  }
}
