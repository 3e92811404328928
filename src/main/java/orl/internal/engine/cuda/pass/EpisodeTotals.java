package orl.internal.engine.cuda.pass;

import java.nio.ByteBuffer;
import orl.internal.engine.Learning;
import orl.internal.engine.Problem;

/** Counts summed over some jobs. {@code Episode} in common.cuh defines the units. */
public record EpisodeTotals(
    int episodes, int values, int samples, int cells, int scored, int experts, int learners) {
  static final EpisodeTotals NONE = new EpisodeTotals(0, 0, 0, 0, 0, 0, 0);

  /** The size of an {@code Episode}. */
  static final int ROW_BYTES = 10 * Integer.BYTES + 5 * Double.BYTES;

  /** The numbers for a row that has no learner. */
  private static final Learning UNUSED = new Learning(1, 1, 1, 1, 0);

  static int learnersOf(Job job) {
    int k = job.task().horizon();
    int copies = Math.min(k, Math.max(0, job.task().scoredSteps(job.problem()) - k));
    return job.task().learning().isPresent() ? copies * job.problem().experts() : 0;
  }

  /** With {@code shared}, the job's paths are those of the one before. */
  EpisodeTotals plus(Job job, boolean shared) {
    int width = job.problem().experts();
    int length = job.task().scoredSteps(job.problem());
    return new EpisodeTotals(
        episodes + 1,
        values + (shared ? 0 : ResidentPaths.values(job.problem())),
        samples + (shared ? 0 : job.problem().steps() * width),
        cells + length * width,
        scored + length,
        experts + width,
        learners + learnersOf(job));
  }

  /**
   * Appends the {@code Episode} of a job that follows these, and brings them to {@code after}.
   *
   * @param firstValue where the job's truth and knots start
   */
  void putRow(ByteBuffer table, Job job, EpisodeTotals after, int firstValue) {
    Problem problem = job.problem();
    table.putDouble(problem.knots().stepsPerKnot()).putInt(ResidentPaths.knots(problem));
    table.putInt(problem.steps()).putInt(problem.experts()).putInt(firstValue);
    table.putInt(after.samples - problem.steps() * problem.experts());
    putRest(table, job.task().learning().orElse(UNUSED));
  }

  /** Appends the row of grand totals. */
  void putLastRow(ByteBuffer table) {
    table.putDouble(1).putInt(0).putInt(0).putInt(0).putInt(values).putInt(samples);
    putRest(table, UNUSED);
  }

  private void putRest(ByteBuffer table, Learning learning) {
    table.putInt(cells).putInt(scored).putInt(experts).putInt(learners).putInt(0);
    table.putDouble(learning.forgetting()).putDouble(learning.regularizer());
    table.putDouble(learning.normBound()).putDouble(learning.initial());
  }
}
