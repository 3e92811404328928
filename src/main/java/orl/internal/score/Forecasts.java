package orl.internal.score;

import java.util.Map;
import orl.internal.method.EpisodeForecast;

/**
 * Every method's forecasts for one episode, in pixels.
 *
 * @param truth {@code truth[d][t]}
 * @param scored the steps t whose forecasts of t + k are scored
 */
@SuppressWarnings("ArrayRecordComponent") // Bulk data, never written to.
public record Forecasts(
    int horizon, double[][] truth, int[] scored, Map<String, EpisodeForecast> byMethod) {
  /** T + 1. */
  public int steps() {
    return truth[0].length;
  }

  /** Those of the first method. */
  public EpisodeForecast first() {
    return byMethod.values().iterator().next();
  }

  /** The distance from the truth of the forecast that was made at step {@code made}. */
  public double error(EpisodeForecast forecast, int made) {
    double sum = 0;
    for (int d = 0; d < truth.length; d++) {
      double error = forecast.positions()[d][made] - truth[d][made + horizon];
      sum += error * error;
    }
    return Math.sqrt(sum);
  }

  /** Adds that forecast to a tally, with its radius if it has one. */
  public ErrorTally addTo(ErrorTally tally, EpisodeForecast forecast, int made) {
    return forecast.radii().length > 0
        ? tally.addWithRadius(error(forecast, made), forecast.radii()[made])
        : tally.add(error(forecast, made), 1);
  }
}
