package orl.internal.report.page;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import orl.internal.support.Decimals;

/** Lines over two linear axes, placed in the template's frame of 420 by 260. */
record LineChart(
    String title,
    String caption,
    String xLabel,
    String yLabel,
    List<Tick> xTicks,
    List<Tick> yTicks,
    List<Line> lines) {
  private static final double LEFT = 54;
  private static final double RIGHT = 404;
  private static final double TOP = 10;
  private static final double BOTTOM = 218;
  private static final int MOST_POINTS = 200;

  /** What to draw. */
  @SuppressWarnings("ArrayRecordComponent") // Never written to.
  record Series(String name, double[] x, double[] y) {}

  record Tick(String at, String label) {}

  /** {@code style} numbers the colours and dashes; {@code dots} are drawn where points are few. */
  record Line(String name, int style, String points, List<Tick> dots) {}

  private record Axis(double low, double high, double step, double from, double to) {
    /** From a round number to a round number, in about four steps. */
    static Axis over(double least, double most, double from, double to) {
      double range = Math.max(most - least, 1e-9 + 1e-3 * Math.abs(most));
      double power = Math.pow(10, Math.floor(Math.log10(range / 5)));
      double step =
          DoubleStream.of(1, 2, 5, 10)
              .map(f -> f * power)
              .filter(s -> range / s <= 5.001)
              .findFirst()
              .orElse(10 * power);
      double low = Math.floor(least / step + 1e-9) * step;
      return new Axis(
          low, Math.max(low + step, Math.ceil(most / step - 1e-9) * step), step, from, to);
    }

    String place(double value) {
      return Decimals.format(
          "%.1f", from + (to - from) * (Math.min(value, high) - low) / (high - low));
    }

    List<Tick> ticks() {
      return LongStream.rangeClosed(0, Math.round((high - low) / step))
          .mapToDouble(i -> low + (double) i * step)
          .mapToObj(
              value ->
                  new Tick(place(value), Decimals.brief(Math.abs(value) < step / 2 ? 0 : value)))
          .toList();
    }
  }

  /** The y axis starts at {@code floor} or below. */
  static LineChart of(
      String title,
      String caption,
      String xLabel,
      String yLabel,
      double floor,
      List<Series> series) {
    DoubleSummaryStatistics xs =
        series.stream().flatMapToDouble(s -> Arrays.stream(s.x())).summaryStatistics();
    DoubleSummaryStatistics ys =
        series.stream().flatMapToDouble(s -> Arrays.stream(s.y())).summaryStatistics();
    Axis x = Axis.over(0, xs.getMax(), LEFT, RIGHT);
    Axis y = Axis.over(Math.min(floor, ys.getMin()), ys.getMax(), BOTTOM, TOP);
    List<Line> lines = new ArrayList<>();
    for (Series one : series) {
      int stride = 1 + one.x().length / MOST_POINTS;
      List<Tick> points =
          IntStream.iterate(0, i -> i < one.x().length, i -> i + stride)
              .mapToObj(i -> new Tick(x.place(one.x()[i]), y.place(one.y()[i])))
              .toList();
      lines.add(
          new Line(
              one.name(),
              lines.size(),
              points.stream().map(p -> p.at() + "," + p.label()).collect(Collectors.joining(" ")),
              points.size() <= 6 ? points : List.of()));
    }
    return new LineChart(title, caption, xLabel, yLabel, x.ticks(), y.ticks(), lines);
  }
}
