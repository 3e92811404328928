package orl.internal.engine.vector;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static orl.internal.engine.vector.Lanes.SPECIES;
import static orl.internal.engine.vector.Lanes.START;
import static orl.internal.engine.vector.Lanes.WIDTH;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import jdk.incubator.vector.DoubleVector;
import orl.internal.engine.Knots;
import orl.internal.engine.Learning;
import orl.internal.engine.Outcome;
import orl.internal.engine.Problem;
import orl.internal.engine.Task;
import orl.internal.engine.Weighting;
import orl.internal.engine.cpu.EpisodeSolver;

/**
 * The kernel with one learner in each vector lane.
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
    int n = problem.dimension();
    int size = problem.steps() * problem.experts();
    int plane = Lanes.roundUp(size) + WIDTH;
    // Zeros come before the residuals. A lag that reaches past the episode's start reads only
    // those.
    int memory = task.learning().map(Learning::memory).orElse(1);
    int zeros = Lanes.roundUp(problem.experts() * Math.min(problem.steps(), memory - 1));
    if (forecasts.length < START + n * plane) {
      forecasts = new double[START + n * plane];
    }
    if (residuals.length < START + n * (zeros + plane)) {
      residuals = new double[START + n * (zeros + plane)];
    }
    int[] regressor = new int[n * memory];
    for (int d = 0; d < n; d++) {
      int own = START + d * plane;
      int origin = START + d * (zeros + plane) + zeros;
      Arrays.fill(residuals, origin - zeros, origin, 0);
      int done =
          problem.knots().stepsPerKnot() == 1
              ? 0
              : interpolate(problem.knots(), d, problem.steps(), own);
      problem.knots().write(d, done, problem.steps(), forecasts, own + done * problem.experts());
      subtract(problem.truth()[d], problem.experts(), own, origin);
      Arrays.fill(forecasts, own + size, own + plane, 0);
      Arrays.fill(residuals, origin + size, origin + plane, 0);
      for (int lag = 0; lag < memory; lag++) {
        regressor[n * lag + d] = origin - problem.experts() * Math.min(problem.steps(), lag);
      }
    }
    if (task.learning().isPresent() && task.scoredSteps(problem) > 0) {
      LaneLearners fitting = learners(n, task.learning().get());
      fitting.bind(residuals, regressor, forecasts, plane);
      fitting.run(
          task.horizon() * problem.experts(), task.scoredSteps(problem) * problem.experts());
    }
    List<Outcome.Blend> blends = new ArrayList<>();
    blender.bind(problem, forecasts, plane);
    for (Weighting weighting : task.weightings()) {
      blends.add(blender.blend(weighting, task));
    }
    return new Outcome(blends, blender.expertLoss());
  }

  private LaneLearners learners(int dimension, Learning learning) {
    if (learners == null || !learners.serves(dimension, learning)) {
      learners =
          dimension == 2 && learning.memory() == 2 && !learning.bounded()
              ? new RegisterLearners(learning)
              : new LaneLearners(dimension, learning);
    }
    return learners;
  }

  /**
   * {@link Knots#write} in vectors, for as long as they stay within the knots; returns how many
   * steps that is. Each step's last vector spills into the next step, which then overwrites it.
   */
  private int interpolate(Knots knots, int d, int steps, int to) {
    double[] values = knots.values()[d];
    int experts = knots.experts();
    int padded = Lanes.roundUp(experts);
    for (int t = 0; t < steps; t++, to += experts) {
      double place = t / knots.stepsPerKnot();
      int before = ((int) place) * experts;
      if (before + experts + padded > values.length) {
        return t;
      }
      DoubleVector share = broadcast(SPECIES, place - (int) place);
      for (int i = 0; i < padded; i = Lanes.base(i + WIDTH)) {
        DoubleVector from = fromArray(SPECIES, values, before + i);
        fromArray(SPECIES, values, before + experts + i)
            .sub(from)
            .mul(share)
            .add(from)
            .intoArray(forecasts, to + i);
      }
    }
    return steps;
  }

  /** The residuals. Their vectors spill in the same way. */
  private void subtract(double[] truth, int experts, int from, int to) {
    for (int t = 0; t < truth.length; t++) {
      DoubleVector r = broadcast(SPECIES, truth[t]);
      for (int i = t * experts; i < (t + 1) * experts; i = Lanes.base(i + WIDTH)) {
        r.sub(fromArray(SPECIES, forecasts, from + i)).intoArray(residuals, to + i);
      }
    }
  }
}
