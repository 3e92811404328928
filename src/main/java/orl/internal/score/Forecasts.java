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

  /** Of the forecast that was made at step {@code made}. */
  public double squaredError(EpisodeForecast forecast, int made) {
    double sum = 0;
    for (int d = 0; d < truth.length; d++) {
      double error = forecast.positions()[d][made] - truth[d][made + horizon];
      sum += error * error;
    }
    return sum;
  }

  public double error(EpisodeForecast forecast, int made) {
    return Math.sqrt(squaredError(forecast, made));
  }

  /** False for a method without a radius. */
  public boolean isCovered(EpisodeForecast forecast, int made) {
    return forecast.radii().length > 0 && error(forecast, made) <= forecast.radii()[made];
  }
}
