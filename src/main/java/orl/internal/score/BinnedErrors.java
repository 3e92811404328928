package orl.internal.score;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import orl.internal.method.EpisodeForecast;

/**
 * Errors pooled in bins of time.
 *
 * @param steps how many steps each bin holds
 * @param distance by method and bin, summed, in pixels
 * @param covered by bin: at how many steps the first method's radius held the truth
 */
@SuppressWarnings("ArrayRecordComponent") // Accumulators.
public record BinnedErrors(double[] steps, Map<String, double[]> distance, double[] covered) {
  static BinnedErrors empty(int bins, RunDescription run) {
    Map<String, double[]> distance = new LinkedHashMap<>();
    run.methods().forEach(method -> distance.put(method.name(), new double[bins]));
    return new BinnedErrors(new double[bins], distance, new double[bins]);
  }

  /** {@code binOf} takes the step at which a forecast was made. */
  void add(Forecasts forecasts, IntUnaryOperator binOf) {
    int[] scored = forecasts.scored();
    int[] bins = Arrays.stream(scored).map(binOf).toArray();
    distance.forEach(
        (method, sums) -> {
          EpisodeForecast forecast = forecasts.byMethod().get(method);
          for (int i = 0; i < bins.length; i++) {
            sums[bins[i]] += forecasts.error(forecast, scored[i]);
          }
        });
    EpisodeForecast first = forecasts.byMethod().values().iterator().next();
    for (int i = 0; i < bins.length; i++) {
      steps[bins[i]]++;
      covered[bins[i]] += forecasts.isCovered(first, scored[i]) ? 1 : 0;
    }
  }

  void add(BinnedErrors other) {
    for (int bin = 0; bin < other.steps.length; bin++) {
      steps[bin] += other.steps[bin];
      covered[bin] += other.covered[bin];
      for (Map.Entry<String, double[]> sums : distance.entrySet()) {
        sums.getValue()[bin] += other.distance.get(sums.getKey())[bin];
      }
    }
  }

  /** The bins that hold a step. */
  public int[] used() {
    return IntStream.range(0, steps.length).filter(bin -> steps[bin] > 0).toArray();
  }

  public double ade(String method, int bin) {
    return distance.get(method)[bin] / steps[bin];
  }
}
