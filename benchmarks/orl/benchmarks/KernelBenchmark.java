package orl.benchmarks;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import orl.internal.engine.Outcome;
import orl.internal.engine.Problem;
import orl.internal.engine.SimulatedBatch;
import orl.internal.engine.Task;
import orl.internal.engine.cpu.EpisodeSolver;
import orl.internal.engine.vector.VectorSolver;
import orl.internal.method.paper.OrlSettings;

/** The vector kernel on one simulated episode. An operation is an expert-step. */
@State(Scope.Thread)
@Fork(1)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 5, time = 1)
public class KernelBenchmark {
  private static final int EXPERTS = 20;
  private static final int HORIZON = 60;
  private static final int SCORED = 480;

  @Param({"projected", "free", "weights"})
  public String stages;

  private final EpisodeSolver kernel = new VectorSolver();
  private Problem problem;
  private Task task;

  @Setup
  public void prepare() {
    problem = SimulatedBatch.episode(EXPERTS, HORIZON + SCORED, new Random(1));
    OrlSettings orl =
        new OrlSettings(
            HORIZON,
            2,
            0.8,
            1e-4,
            1,
            stages.equals("free") ? Double.POSITIVE_INFINITY : 1,
            false,
            false);
    task =
        stages.equals("weights")
            ? new Task(HORIZON, Optional.empty(), List.of(orl.weighting()), false)
            : orl.task(false);
  }

  @Benchmark
  @OperationsPerInvocation(EXPERTS * SCORED)
  public Outcome solve() {
    return kernel.solve(problem, task);
  }
}
