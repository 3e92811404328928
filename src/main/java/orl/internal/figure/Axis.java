package orl.internal.figure;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import orl.internal.support.Decimals;

/**
 * An axis of a chart. It runs from {@code start} at the left or bottom to {@code end}.
 *
 * @param ticks the labels, by the value at which they stand
 */
record Axis(
    String label, double start, double end, boolean logarithmic, Map<Double, String> ticks) {
  private static final int MOST_DECADES = 7;

  /** Exactly this range, with ticks at about five round numbers. */
  static Axis between(String label, double start, double end) {
    double step = step(Math.abs(end - start));
    BigDecimal round = new BigDecimal(step, new MathContext(1));
    Map<Double, String> ticks = new LinkedHashMap<>();
    long first = (long) Math.ceil(Math.min(start, end) / step - 1e-9);
    for (long i = first;
        i < first + 8 && (double) i * step <= Math.max(start, end) + 1e-9 * step;
        i++) {
      BigDecimal value = round.multiply(BigDecimal.valueOf(i)).stripTrailingZeros();
      ticks.put(value.doubleValue(), step < 1e6 ? value.toPlainString() : value.toString());
    }
    return new Axis(label, start, end, false, ticks);
  }

  /** From a round number at or below {@code floor} and the values, to one at or above them. */
  static Axis linear(String label, double floor, DoubleStream values) {
    DoubleSummaryStatistics range = values.filter(Double::isFinite).summaryStatistics();
    double least = Math.min(floor, range.getMin());
    double most = Math.max(range.getMax(), least + 1e-3 * (1 + Math.abs(least)));
    double step = step(most - least);
    return between(
        label, Math.floor(least / step + 1e-9) * step, Math.ceil(most / step - 1e-9) * step);
  }

  /** Starts at a power of ten. The lowest hundredth of the values may lie below it. */
  static Axis logarithmic(String label, DoubleStream values) {
    double[] sorted =
        DoubleStream.concat(values.filter(Double::isFinite), DoubleStream.of(1e-3))
            .sorted()
            .toArray();
    double top = Math.log10(1.5 * sorted[sorted.length - 1]);
    double least = Math.log10(sorted[Math.min(sorted.length - 1, 1 + sorted.length / 100)]);
    int bottom = (int) Math.floor(Math.min(top - 1, Math.max(top - MOST_DECADES, least)));
    Map<Double, String> ticks = new LinkedHashMap<>();
    for (int power = bottom; power <= top; power++) {
      ticks.put(
          Math.pow(10, power),
          top < 5 && bottom > -4 ? Decimals.brief(Math.pow(10, power)) : "1e" + power);
    }
    return new Axis(label, Math.pow(10, bottom), Math.pow(10, top), true, ticks);
  }

  /** Name i stands at the value i. Only every n-th is labelled if there are over {@code most}. */
  static Axis categories(String label, List<String> names, int most) {
    Map<Double, String> ticks = new LinkedHashMap<>();
    for (int i = 0; i < names.size(); i += 1 + (names.size() - 1) / most) {
      ticks.put((double) i, names.get(i));
    }
    return new Axis(label, -0.5, names.size() - 0.5, false, ticks);
  }

  private static double step(double range) {
    double power = Math.pow(10, Math.floor(Math.log10(range / 6)));
    return DoubleStream.of(1, 2, 5)
        .map(f -> f * power)
        .filter(step -> range / step <= 6.001)
        .findFirst()
        .orElse(10 * power);
  }

  /** Where a value lies: 0 at the start, and 1 at the end. Far values are brought nearer. */
  double share(double value) {
    double share =
        logarithmic
            ? Math.log(Math.max(value, start) / start) / Math.log(end / start)
            : (value - start) / (end - start);
    return Math.max(-50, Math.min(share, 50));
  }
}
