package orl.internal.diagnose;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import orl.internal.engine.Engine;
import orl.internal.engine.Outcome;
import orl.internal.engine.Problem;
import orl.internal.engine.SimulatedBatch;
import orl.internal.engine.Task;
import orl.internal.engine.reference.ReferenceEngine;
import orl.internal.method.paper.OrlSettings;
import orl.internal.support.Decimals;

/** Checks an engine against the reference on simulated walks. */
public final class SelfCheck {
  private static final double FP64_PIXELS = 1e-4;
  private static final double FP32_SHARE = 0.005;

  /** How a check went. */
  public record Verdict(boolean passed, String detail) {}

  private final List<Problem> problems = SimulatedBatch.of(6, 20, 200, 1);
  private final Map<Task, List<Outcome>> expected = new LinkedHashMap<>();

  public SelfCheck(int threads) {
    List<Task> tasks =
        List.of(
            OrlSettings.PAPER.task(true),
            new OrlSettings(10, 3, 0.95, 1e-3, 1, Double.POSITIVE_INFINITY, true, false)
                .task(true));
    try (Engine reference = new ReferenceEngine(threads)) {
      tasks.forEach(task -> expected.put(task, reference.run(problems, task)));
    }
  }

  /** In fp64 every forecast must be near the reference's; in fp32 the ADE must. NaN fails. */
  public Verdict run(Engine engine, boolean fp32) {
    double pixels = 0;
    double share = 0;
    for (Map.Entry<Task, List<Outcome>> entry : expected.entrySet()) {
      List<Outcome> outcomes = engine.run(problems, entry.getKey());
      share = Math.max(share, Math.abs(distance(outcomes) / distance(entry.getValue()) - 1));
      for (int i = 0; i < outcomes.size(); i++) {
        double[][] mine = outcomes.get(i).blend().forecasts();
        double[][] theirs = entry.getValue().get(i).blend().forecasts();
        for (int d = 0; d < mine.length; d++) {
          for (int t = 0; t < mine[d].length; t++) {
            pixels = Math.max(pixels, Math.abs(mine[d][t] - theirs[d][t]));
          }
        }
      }
    }
    return new Verdict(
        share <= FP32_SHARE && (fp32 || pixels <= FP64_PIXELS),
        Decimals.format(
            "forecasts within %.1e px and ADE within %.1e%% of the reference",
            pixels, 100 * share));
  }

  private static double distance(List<Outcome> outcomes) {
    return outcomes.stream().mapToDouble(outcome -> outcome.blend().distance()).sum();
  }
}
