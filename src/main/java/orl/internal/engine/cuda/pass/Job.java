package orl.internal.engine.cuda.pass;

import orl.internal.engine.Problem;
import orl.internal.engine.Task;

/**
 * One problem under one task. The jobs of a pass have tasks that differ at most in the learners'
 * numbers.
 *
 * @param source the problem's place in its batch: neighbours with the same one share an upload
 */
public record Job(int source, Problem problem, Task task) {
  /**
   * Whether floats would put forecasts pixels off. They do where P is nearly singular and nothing
   * keeps M small in its weak directions: when positions themselves are learned, with one expert,
   * and when the regulariser fades under a loose bound.
   */
  public boolean needsDoubles() {
    int updates = task.scoredSteps(problem) / task.horizon();
    return task.learning()
        .filter(
            learning ->
                problem.experts() == 1
                    || (learning.normBound() > 2
                        && learning.regularizer() * Math.pow(learning.forgetting(), updates)
                            < 0.01))
        .isPresent();
  }
}
