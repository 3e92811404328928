package orl.internal.method;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import orl.internal.engine.Engine;
import orl.internal.engine.Problem;
import orl.internal.engine.Task;
import orl.internal.method.paper.OrlSettings;

/**
 * Episodes that each have a step to score.
 *
 * @param scored for each episode, the steps t whose forecasts of t + k are scored
 */
public record EpisodeBatch(
    List<Problem> problems, List<BitSet> scored, OrlSettings settings, Engine engine) {
  /** Has the engine do a task with one weighting that keeps its forecasts. */
  List<EpisodeForecast> solve(List<Problem> posed, Task task) {
    return engine.run(posed, task).stream()
        .map(
            outcome ->
                new EpisodeForecast(
                    outcome.blend().forecasts(),
                    new double[0],
                    Arrays.stream(outcome.expertLoss()).min().orElseThrow()))
        .toList();
  }
}
