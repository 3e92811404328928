package orl.internal.engine.cuda.pass;

import java.nio.ByteBuffer;
import orl.internal.engine.Problem;
import orl.internal.engine.Task;

/** Counts summed over some episodes. {@code Episode} in common.cuh defines the units. */
public record EpisodeTotals(
    int episodes, int steps, int samples, int cells, int scored, int experts, int learners) {
  static final EpisodeTotals NONE = new EpisodeTotals(0, 0, 0, 0, 0, 0, 0);

  /** The size of an {@code Episode}. */
  static final int ROW_BYTES = 8 * Integer.BYTES;

  public EpisodeTotals plus(Problem problem, Task task) {
    int width = problem.experts();
    int length = task.scoredSteps(problem);
    int updates = Math.max(0, length - task.horizon());
    int copies = task.learning().map(learning -> Math.min(learning.copies(), updates)).orElse(0);
    return new EpisodeTotals(
        episodes + 1,
        steps + problem.steps(),
        samples + problem.steps() * width,
        cells + length * width,
        scored + length,
        experts + width,
        learners + copies * width);
  }

  /** Appends the {@code Episode} of a problem of this size that follows these episodes. */
  void putRow(ByteBuffer table, int ownSteps, int ownExperts) {
    table.putInt(ownSteps).putInt(ownExperts);
    table
        .putInt(steps)
        .putInt(samples)
        .putInt(cells)
        .putInt(scored)
        .putInt(experts)
        .putInt(learners);
  }
}
