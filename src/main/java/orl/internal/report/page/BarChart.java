package orl.internal.report.page;

import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Predicate;
import orl.internal.report.Captions;
import orl.internal.score.Comparison;
import orl.internal.score.Estimate;
import orl.internal.score.MethodInfo;
import orl.internal.support.Decimals;

/** The methods' mean errors as bars, with their intervals. Places are percentages of the width. */
record BarChart(List<Bar> bars) {
  /** A method that is this many times worse than the leading one runs off the chart. */
  private static final double WIDEST = 3;

  record Bar(
      String name,
      boolean lead,
      String value,
      String width,
      boolean cut,
      boolean interval,
      String low,
      String span) {}

  /** The rows that {@code shown} picks, best first, on the scale of the whole comparison. */
  static BarChart of(Comparison comparison, Predicate<MethodInfo> shown, Captions captions) {
    String lead = captions.results().run().lead();
    double leading = comparison.rows().get(0).ade().value();
    double full =
        1e-12
            + 1.05
                * comparison.rows().stream()
                    .map(Comparison.Row::ade)
                    .filter(ade -> ade.value() <= WIDEST * leading)
                    .mapToDouble(
                        ade -> ade.interval().isEmpty() ? ade.value() : ade.interval().get(1))
                    .max()
                    .orElseThrow();
    DoubleFunction<String> share =
        value -> Decimals.format("%.1f", Math.min(100, 100 * value / full));
    return new BarChart(
        comparison.rows().stream()
            .filter(row -> shown.test(row.method()))
            .sorted(Comparator.comparingDouble(row -> row.ade().value()))
            .map(
                row -> {
                  Estimate ade = row.ade();
                  boolean interval = !ade.interval().isEmpty() && ade.interval().get(1) <= full;
                  return new Bar(
                      row.method().name(),
                      row.method().name().equals(lead),
                      captions.length(ade.value()),
                      share.apply(ade.value()),
                      ade.value() > full,
                      interval,
                      interval ? share.apply(ade.interval().get(0)) : "",
                      interval ? share.apply(ade.interval().get(1) - ade.interval().get(0)) : "");
                })
            .toList());
  }

  boolean any() {
    return !bars.isEmpty();
  }
}
