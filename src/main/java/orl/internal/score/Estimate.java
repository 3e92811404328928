package orl.internal.score;

import java.util.List;
import java.util.function.ToDoubleFunction;
import orl.internal.support.Decimals;

/**
 * A figure with its 95% bootstrap interval.
 *
 * @param interval low and high; empty where there are too few people to draw
 */
public record Estimate(double value, List<Double> interval) {

  /** {@code statistic} of the whole sample, and the percentiles of it over the resamples. */
  public static <T> Estimate of(T whole, List<T> resamples, ToDoubleFunction<T> statistic) {
    double[] sorted = resamples.stream().mapToDouble(statistic).sorted().toArray();
    int tail = sorted.length / 40;
    return new Estimate(
        statistic.applyAsDouble(whole),
        sorted.length == 0 ? List.of() : List.of(sorted[tail], sorted[sorted.length - 1 - tail]));
  }

  /** Such as "1.20 to 3.40". */
  public String range() {
    return interval.isEmpty()
        ? ""
        : Decimals.error(interval.get(0)) + " to " + Decimals.error(interval.get(1));
  }
}
