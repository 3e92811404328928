package orl.internal.figure;

import java.awt.Color;
import java.awt.Stroke;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.plot.SeriesRenderingOrder;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.data.xy.DefaultXYDataset;

/** Lines for one plot. The first one added lies on top. */
final class Curves {
  /** Longer lines are thinned, which keeps a page small. */
  private static final int MOST_POINTS = 300;

  private final DefaultXYDataset data = new DefaultXYDataset();
  private final XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer(true, false);
  private final List<double[]> heights = new ArrayList<>();

  Curves() {
    renderer.setDrawSeriesLineAsPath(true);
  }

  /** A line through {@code count} points. One without a name stays out of the legend. */
  void add(
      String name,
      Color colour,
      Stroke stroke,
      int count,
      IntToDoubleFunction x,
      IntToDoubleFunction y) {
    int points = Math.min(count, MOST_POINTS);
    int[] picks =
        IntStream.range(0, points)
            .map(i -> (int) ((long) i * (count - 1) / Math.max(1, points - 1)))
            .toArray();
    int series = data.getSeriesCount();
    heights.add(Arrays.stream(picks).mapToDouble(y).toArray());
    data.addSeries(
        name.isEmpty() ? "line " + series : name,
        new double[][] {Arrays.stream(picks).mapToDouble(x).toArray(), heights.get(series)});
    renderer.setSeriesPaint(series, colour);
    renderer.setSeriesStroke(series, stroke);
    renderer.setSeriesShapesVisible(series, count == 1);
    renderer.setSeriesVisibleInLegend(series, !name.isEmpty());
  }

  XYPlot plot(ValueAxis x, ValueAxis y) {
    XYPlot plot = new XYPlot(data, x, y, renderer);
    plot.setSeriesRenderingOrder(SeriesRenderingOrder.REVERSE);
    return plot;
  }

  /** With a logarithmic y. Values below its range are drawn at the bottom. */
  XYPlot logPlot(String x, String y) {
    double[] sorted = heights.stream().flatMapToDouble(Arrays::stream).sorted().toArray();
    ValueAxis axis = Style.logarithmic(y, sorted[sorted.length / 100], sorted[sorted.length - 1]);
    heights.forEach(
        values -> Arrays.setAll(values, i -> Math.max(values[i], axis.getLowerBound())));
    return plot(Style.linear(x), axis);
  }
}
