package orl.internal.diagnose;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import orl.internal.engine.Engine;
import orl.internal.engine.Learning;
import orl.internal.engine.Outcome;
import orl.internal.engine.Problem;
import orl.internal.engine.SimulatedBatch;
import orl.internal.engine.Task;
import orl.internal.engine.Weighting;
import orl.internal.engine.reference.ReferenceEngine;
import orl.internal.experts.PathModel;
import orl.internal.method.paper.OrlSettings;
import orl.internal.model.Bundle;
import orl.internal.support.Decimals;
import orl.internal.tracks.SceneFiles;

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
            new OrlSettings(10, 3, 0.95, 1e-3, 1, Double.POSITIVE_INFINITY, true, false).task(true),
            // The shape of orl-plus: one strided learner, and weights that forget and adapt.
            new Task(
                30,
                Optional.of(new Learning(1, 2, 5, 0.99, 100, Double.POSITIVE_INFINITY, 0)),
                List.of(new Weighting(1e-3, 0.99, 1, List.of(), false)),
                true));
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

  /**
   * Asks the model about someone who walks straight on. After a second, some path must be near
   * them.
   */
  public static Verdict model(Bundle bundle, int gpu) {
    double pace = 30;
    try (PathModel model = new PathModel(bundle, 1, 0, gpu, 1)) {
      double[][] past = {
        IntStream.rangeClosed(-4, 0).mapToDouble(t -> 500 + pace * t).toArray(),
        {500, 500, 500, 500, 500}
      };
      double[][] next =
          model.answer(SceneFiles.NONE, List.of(model.question("check", 0, past))).get(0).at(1);
      double nearest =
          Arrays.stream(next)
              .mapToDouble(at -> Math.hypot(at[0] - 500 - pace, at[1] - 500))
              .reduce(Math::min)
              .orElseThrow();
      return new Verdict(
          nearest <= pace / 2,
          Decimals.format(
              "%s on %s; its nearest path is %.1f px from a straight walk after 1 s",
              bundle.name(), model.device().orElseThrow(), nearest));
    }
  }
}
