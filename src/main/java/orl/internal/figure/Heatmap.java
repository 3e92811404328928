package orl.internal.figure;

import java.awt.Color;
import java.awt.Font;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.annotations.XYTextAnnotation;
import org.jfree.chart.axis.SymbolAxis;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.LookupPaintScale;
import org.jfree.chart.renderer.xy.XYBlockRenderer;
import org.jfree.chart.title.PaintScaleLegend;
import org.jfree.chart.ui.RectangleEdge;
import org.jfree.data.xy.DefaultXYZDataset;
import orl.internal.support.Decimals;

/** Errors over two settings: the lighter, the better. */
public final class Heatmap {
  private static final int SHADES = 64;
  private static final int MOST_NUMBERED = 9;

  /** A setting's name, and its values as text. */
  public record Side(String name, List<String> values) {}

  private Heatmap() {}

  /** {@code errors} is by x and then y, and finite. */
  public static Figure of(String title, String measure, Side x, Side y, double[][] errors) {
    int height = y.values().size();
    double[] z = Arrays.stream(errors).flatMapToDouble(Arrays::stream).toArray();
    double least = Arrays.stream(z).min().orElseThrow();
    // A few diverging settings must not wash out the differences among the good ones.
    double most =
        Math.max(Math.min(Arrays.stream(z).max().orElseThrow(), 3 * least), least * 1.001 + 1e-6);
    LookupPaintScale scale = new LookupPaintScale(least, most, shade(1));
    for (int i = 0; i < SHADES; i++) {
      scale.add(least + (most - least) * i / SHADES, shade(i / (SHADES - 1.0)));
    }
    XYBlockRenderer renderer = new XYBlockRenderer();
    renderer.setPaintScale(scale);
    DefaultXYZDataset data = new DefaultXYZDataset();
    data.addSeries(
        measure,
        new double[][] {
          IntStream.range(0, z.length).map(i -> i / height).asDoubleStream().toArray(),
          IntStream.range(0, z.length).map(i -> i % height).asDoubleStream().toArray(),
          z
        });
    XYPlot plot = new XYPlot(data, axis(x), axis(y), renderer);
    for (int i = 0; Math.max(errors.length, height) <= MOST_NUMBERED && i < z.length; i++) {
      int column = i / height;
      XYTextAnnotation number =
          new XYTextAnnotation(
              z[i] < 1e4 ? Decimals.error(z[i]) : Decimals.format("%.0e", z[i]),
              column,
              i % height);
      number.setFont(z[i] == least ? Style.TEXT.deriveFont(Font.BOLD) : Style.TEXT);
      number.setPaint(z[i] > (least + most) / 2 ? Color.WHITE : Color.BLACK);
      plot.addAnnotation(number);
    }
    JFreeChart chart = Style.chart(title, plot, false);
    PaintScaleLegend legend = new PaintScaleLegend(scale, Style.linear(measure));
    legend.setPosition(RectangleEdge.RIGHT);
    legend.setMargin(8, 8, 44, 4);
    chart.addSubtitle(legend);
    return new Figure(chart, 680);
  }

  private static SymbolAxis axis(Side side) {
    SymbolAxis axis = new SymbolAxis(side.name(), side.values().toArray(String[]::new));
    axis.setGridBandsVisible(false);
    axis.setRange(-0.5, side.values().size() - 0.5);
    return Style.dress(axis);
  }

  private static Color shade(double share) {
    return new Color(
        (int) (247 - 239 * share), (int) (251 - 203 * share), (int) (255 - 148 * share));
  }
}
