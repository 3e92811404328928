package orl.internal.method;

import java.util.List;
import orl.internal.engine.Problem;

/** The paper's learner on the position itself, with no expert. */
final class Online implements EpisodeMethod {
  @Override
  public String name() {
    return "online";
  }

  @Override
  public List<EpisodeForecast> forecast(EpisodeBatch batch) {
    return batch.solve(
        batch.problems().stream().map(p -> Problem.unadvised(p.truth())).toList(),
        batch.settings().task(true));
  }
}
