package orl.internal.sweep;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import orl.internal.engine.Learning;
import orl.internal.method.paper.OrlSettings;
import orl.internal.support.Decimals;
import orl.internal.support.Limits;

/** Every combination of some values of each setting. */
public record Grid(List<OrlSettings> points) {
  public static final int MOST_POINTS = 10_000;

  /** {@code values} has every axis. */
  public static Grid of(Map<Axis, List<Double>> values, boolean hold, boolean hindsight) {
    double size = values.values().stream().mapToDouble(List::size).reduce(1, (a, b) -> a * b);
    Limits.check(
        size <= MOST_POINTS,
        "a sweep",
        "at most " + MOST_POINTS + " points",
        Decimals.format("%.0f", size));
    List<List<Double>> combinations = List.of(List.of());
    for (Axis axis : Axis.values()) {
      combinations =
          combinations.stream()
              .flatMap(
                  start ->
                      values.get(axis).stream()
                          .distinct()
                          .map(value -> Stream.concat(start.stream(), Stream.of(value)).toList()))
              .toList();
    }
    return new Grid(
        combinations.stream()
            .map(
                c ->
                    new OrlSettings(
                        whole(c.get(0), Axis.HORIZON),
                        whole(c.get(1), Axis.MEMORY),
                        c.get(2),
                        c.get(3),
                        c.get(4),
                        c.get(5),
                        hold,
                        hindsight))
            .toList());
  }

  private static int whole(double value, Axis axis) {
    Limits.check(value == Math.rint(value), "--" + axis, "a whole number", Decimals.brief(value));
    return (int) value;
  }

  /**
   * Reads {@code 1,2,5}, {@code FROM:TO:STEP} or {@code FROM:TO:xFACTOR}, or several with commas.
   */
  public static List<Double> parse(Axis axis, String text, ToDoubleFunction<String> number) {
    List<Double> values = new ArrayList<>();
    for (String item : text.split(",", -1)) {
      String[] range = item.strip().split(":", -1);
      Limits.check(
          range.length <= 3,
          "--" + axis,
          "a list such as 1,2,5 or a range such as 1:9:2 or 1:100:x10",
          item);
      double from = number.applyAsDouble(range[0]);
      if (range.length == 1) {
        values.add(from);
        continue;
      }
      double to = number.applyAsDouble(range[1]);
      boolean geometric = range.length == 3 && range[2].startsWith("x");
      double step =
          range.length == 2
              ? number.applyAsDouble(range[1].endsWith("s") ? "1s" : "1")
              : number.applyAsDouble(range[2].substring(geometric ? 1 : 0));
      double count = geometric ? Math.log(to / from) / Math.log(step) : (to - from) / step;
      Limits.check(
          count >= 0 && step != 0 && Double.isFinite(step) && count + values.size() < MOST_POINTS,
          "--" + axis,
          "a range that reaches its end within " + MOST_POINTS + " values",
          item);
      for (int i = 0; i <= count + 1e-9; i++) {
        values.add(
            new BigDecimal(
                    geometric ? from * Math.pow(step, i) : from + i * step,
                    new java.math.MathContext(12))
                .doubleValue());
      }
    }
    return values;
  }

  public List<Double> values(Axis axis) {
    return points.stream().map(axis::of).distinct().sorted().toList();
  }

  /**
   * The points that differ in lambda alone, and so share their learners, in groups that fit a task.
   */
  public List<List<OrlSettings>> families() {
    int most = 64;
    Map<Learning, List<OrlSettings>> families =
        points.stream()
            .collect(
                Collectors.groupingBy(
                    OrlSettings::learning, LinkedHashMap::new, Collectors.toList()));
    return families.values().stream()
        .flatMap(
            all ->
                IntStream.iterate(0, from -> from < all.size(), from -> from + most)
                    .mapToObj(from -> all.subList(from, Math.min(all.size(), from + most))))
        .toList();
  }
}
