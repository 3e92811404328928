package orl.internal.method;

import java.util.List;
import java.util.Optional;
import orl.internal.engine.Task;
import orl.internal.method.paper.OrlSettings;

/** The paper's weights on the uncorrected paths. */
final class OfflineExperts implements EpisodeMethod {
  @Override
  public String name() {
    return "offline-experts";
  }

  @Override
  public Needs needs() {
    return Needs.OFFLINE_PATHS;
  }

  @Override
  public boolean usesHindsight(OrlSettings settings) {
    return settings.hindsight();
  }

  @Override
  public List<EpisodeForecast> forecast(EpisodeBatch batch) {
    OrlSettings settings = batch.settings();
    return batch.solve(
        batch.problems(),
        new Task(settings.horizon(), Optional.empty(), List.of(settings.weighting()), true));
  }
}
