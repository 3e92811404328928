package orl.internal.engine.vector;

import static orl.internal.engine.vector.Lanes.SPECIES;
import static orl.internal.engine.vector.Lanes.START;
import static orl.internal.engine.vector.Lanes.WIDTH;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import jdk.incubator.vector.DoubleVector;
import orl.internal.engine.Learning;
import orl.internal.engine.Outcome;
import orl.internal.engine.Problem;
import orl.internal.engine.Task;
import orl.internal.engine.Weighting;
import orl.internal.engine.cpu.EpisodeSolver;

/**
 * The kernel for n = 2, with one learner in each vector lane.
 *
 * <p>Data is indexed by step * N + expert. Learner (copy, expert) acts at steps copy, copy + k and
 * so on, so the learners of one round are a contiguous run of that index, and every load is a plain
 * one. No lane's arithmetic depends on its neighbours, which hold later steps.
 */
public final class VectorSolver implements EpisodeSolver {
  private final Blender blender = new Blender();
  private double[] residuals = new double[0];
  private double[] forecasts = new double[0];
  private LaneLearners learners;

  public VectorSolver() {}

  @Override
  public String description() {
    return SPECIES.vectorBitSize() + "-bit vectors";
  }

  @Override
  public Outcome solve(Problem problem, Task task) {
    int size = problem.steps() * problem.experts();
    int plane = Lanes.roundUp(size) + WIDTH;
    if (forecasts.length < START + 2 * plane) {
      forecasts = new double[START + 2 * plane];
    }
    for (int d = 0; d < 2; d++) {
      System.arraycopy(problem.advice()[d], 0, forecasts, START + d * plane, size);
      Arrays.fill(forecasts, START + d * plane + size, START + (d + 1) * plane, 0);
    }
    if (task.learning().isPresent() && task.scoredSteps(problem) > 0) {
      correct(problem, task.horizon(), task.learning().get(), plane);
    }
    List<Outcome.Blend> blends = new ArrayList<>();
    blender.bind(problem, forecasts, plane);
    for (Weighting weighting : task.weightings()) {
      blends.add(blender.blend(weighting, task));
    }
    return new Outcome(blends, blender.expertLoss());
  }

  private void correct(Problem problem, int k, Learning learning, int plane) {
    int experts = problem.experts();
    // A lag that reaches past the episode's start reads only zeros, however far past it goes.
    int[] lags = new int[learning.memory()];
    for (int i = 0; i < lags.length; i++) {
      lags[i] = experts * Math.min(problem.steps(), lags.length - 1 - i);
    }
    int origin = START + Lanes.roundUp(lags[0]);
    int span = origin - START + plane;
    if (residuals.length < START + 2 * span) {
      residuals = new double[START + 2 * span];
    }
    int[] regressor = new int[2 * lags.length];
    for (int d = 0; d < 2; d++) {
      int from = origin + d * span;
      Arrays.fill(residuals, START + d * span, from, 0);
      subtract(problem.truth()[d], experts, START + d * plane, from);
      Arrays.fill(residuals, from + problem.steps() * experts, from + plane, 0);
      for (int i = 0; i < lags.length; i++) {
        regressor[2 * i + d] = from - lags[i];
      }
    }
    if (learners == null || !learners.learning.equals(learning)) {
      learners =
          learning.memory() == 2
              ? (learning.bounded()
                  ? new UnrolledLearners(learning)
                  : new RegisterLearners(learning))
              : new LaneLearners(learning);
    }
    learners.bind(residuals, regressor, forecasts, plane);
    learners.run(k * experts, (problem.steps() - k) * experts);
  }

  /** Each step's last vector spills into the next step, which then overwrites it. */
  private void subtract(double[] truth, int experts, int from, int to) {
    for (int t = 0; t < truth.length; t++) {
      DoubleVector r = DoubleVector.broadcast(SPECIES, truth[t]);
      for (int i = t * experts; i < (t + 1) * experts; i = Lanes.base(i + WIDTH)) {
        r.sub(DoubleVector.fromArray(SPECIES, forecasts, from + i)).intoArray(residuals, to + i);
      }
    }
  }
}
