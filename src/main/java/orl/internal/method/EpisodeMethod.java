package orl.internal.method;

import java.util.List;

/**
 * A method that works on whole episodes, in batches. A run prefers this side of one that has both.
 */
public interface EpisodeMethod extends Method {
  /** One forecast for each episode, in order. */
  List<EpisodeForecast> forecast(EpisodeBatch batch);
}
