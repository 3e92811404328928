package orl.internal.engine.cuda;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import orl.internal.engine.Engine;
import orl.internal.engine.Outcome;
import orl.internal.engine.Problem;
import orl.internal.engine.SimulatedBatch;
import orl.internal.engine.Task;
import orl.internal.engine.cpu.CpuEngine;
import orl.internal.engine.reference.ReferenceEngine;
import orl.testing.EngineContract;
import orl.testing.Problems;
import orl.testing.UsesSharedData;
import orl.testing.Workload;

/** What both GPU back ends must do: on the GPU if there is one, and otherwise on the stand-in. */
abstract class GpuContract extends EngineContract {
  abstract String backend();

  @Override
  protected Engine open() {
    return Gpu.open(backend(), false, 0);
  }

  @BeforeEach
  void findADevice() {
    StandIn.loadUnlessThereIsAGpu();
  }

  @AfterEach
  void nothingWasMisusedOrLeaked() {
    StandIn.assertClean();
  }

  static List<Outcome> reference(List<Problem> batch, Task task) {
    try (Engine reference = new ReferenceEngine(1)) {
      return reference.run(batch, task);
    }
  }

  private List<Outcome> inFp32(List<Problem> batch, Task task) {
    try (Engine engine = Gpu.open(backend(), true, 0)) {
      return engine.run(batch, task);
    }
  }

  @Test
  void problemsMayDifferInTheirNumberOfExperts() {
    List<Problem> batch =
        List.of(
            Problems.walk(1, 2, 20, 7),
            Problems.walk(2, 2, 2, 3),
            Problems.walk(3, 2, 41, 1),
            Problems.walk(4, 2, 12, 150));
    Task task = Problems.paper(3, 2, 1);
    try (Engine engine = open()) {
      Problems.assertClose(reference(batch, task), engine.run(batch, task), 1e-5);
      assertEquals(List.of(), engine.run(List.of(), task));
    }
  }

  @Test
  void anyThreadMayCallIt() {
    List<Problem> batch = List.of(Problems.walk(1, 2, 30, 2));
    Task task = Problems.paper(3, 2, 1);
    Engine engine = open();
    List<Outcome> there = CompletableFuture.supplyAsync(() -> engine.run(batch, task)).join();
    Problems.assertClose(there, engine.run(batch, task), 0);
    CompletableFuture.runAsync(engine::close).join();
    engine.close();
    assertThrows(IllegalStateException.class, () -> engine.run(batch, task));
  }

  @UsesSharedData
  @Test
  void fp32IsWithinHalfAPercentOfFp64OnTheSpeedWorkload() throws IOException, InterruptedException {
    List<Problem> problems = Workload.problems();
    try (Engine fp32 = Gpu.open(backend(), true, 0);
        Engine fp64 = new CpuEngine(1)) {
      for (double bound : new double[] {1, Double.POSITIVE_INFINITY}) {
        Task task = Problems.paper(60, 2, bound);
        double change = distance(fp32.run(problems, task)) / distance(fp64.run(problems, task)) - 1;
        System.out.println(
            backend() + ", D = " + bound + ": fp32 changes ade by a share of " + change);
        assertEquals(0, change, 0.005);
      }
    }
  }

  /** Residuals of a thousand pixels make P's condition number a million at the first update. */
  @ParameterizedTest
  @ValueSource(doubles = {1, Double.POSITIVE_INFINITY})
  void fp32IsAccurateWhenTheExpertsAreFarOff(double bound) {
    List<Problem> batch =
        SimulatedBatch.of(4, 1, 600, 1).stream()
            .map(p -> new Problem(p.truth(), new double[2][2 * p.steps()], 2))
            .toList();
    Task task = Problems.paper(60, 2, bound);
    List<Outcome> expected = reference(batch, task);
    List<Outcome> actual = inFp32(batch, task);
    Problems.assertClose(expected, actual, 0.3);
    assertThrows(
        AssertionError.class,
        () -> Problems.assertClose(expected, actual, 1e-5),
        "these were not floats");
  }

  @Test
  void fp32LeavesToDoublesWhatFloatsCannotDo() {
    Problem walk = Problems.walk(1, 2, 200, 2);
    List<Problem> online = List.of(Problem.unadvised(walk.truth()));
    Task bounded = Problems.paper(3, 2, 1);
    Problems.assertClose(reference(online, bounded), inFp32(online, bounded), 1e-4);
    Task loose = Problems.paper(3, 2, Double.POSITIVE_INFINITY);
    Problems.assertClose(reference(List.of(walk), loose), inFp32(List.of(walk), loose), 1e-4);
  }

  private static double distance(List<Outcome> outcomes) {
    return outcomes.stream().mapToDouble(outcome -> outcome.blend().distance()).sum();
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, Double.POSITIVE_INFINITY})
  void fp32StaysAccurateForAPersonStandingStill(double bound) {
    Problem still = Problems.standingStill(6001, 3);
    for (Outcome outcome :
        inFp32(List.of(still, Problem.unadvised(still.truth())), Problems.paper(1, 2, bound))) {
      double[][] forecasts = outcome.blend().forecasts();
      for (int t = 0; t < 6000; t++) {
        double error =
            Math.hypot(
                forecasts[0][t] - still.truth()[0][0], forecasts[1][t] - still.truth()[1][0]);
        assertTrue(error < (t < 100 ? 1000 : 0.01), "error " + error + " at step " + t);
      }
      assertTrue(Arrays.stream(outcome.expertLoss()).allMatch(Double::isFinite));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void fp32IsAccurateFarFromTheOrigin(int dimension) {
    Problem problem = Problems.walk(7, dimension, 60, 4);
    for (double[][] path : List.of(problem.truth(), problem.advice())) {
      for (double[] values : path) {
        Arrays.setAll(values, at -> values[at] + 1e8);
      }
    }
    Task task = Problems.paper(5, 2, 1);
    Problems.assertClose(reference(List.of(problem), task), inFp32(List.of(problem), task), 0.01);
  }
}
