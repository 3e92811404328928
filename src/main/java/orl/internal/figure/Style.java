package orl.internal.figure;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Stroke;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.ui.RectangleInsets;
import orl.internal.score.MethodInfo;
import orl.internal.score.RunDescription;

/**
 * The look that all figures share. The colours are Okabe and Ito's, which colour-blind readers can
 * tell apart.
 */
final class Style {
  static final Font TEXT = new Font(Font.SANS_SERIF, Font.PLAIN, 12);
  static final Color FAINT = new Color(0xB8B8B8);
  static final List<Color> PALETTE =
      Stream.of(0xD55E00, 0x0072B2, 0xCC79A7, 0x009E73, 0xE69F00, 0x666666, 0x56B4E9, 0x000000)
          .map(Color::new)
          .toList();
  private static final Font TITLE = new Font(Font.SANS_SERIF, Font.BOLD, 14);
  private static final Color GRID = new Color(0xE6E6E6);

  private Style() {}

  static Color of(String method, RunDescription run) {
    return PALETTE.get(
        run.methods().stream().map(MethodInfo::name).toList().indexOf(method) % PALETTE.size());
  }

  static Stroke solid(double width) {
    return new BasicStroke((float) width, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND);
  }

  static Stroke dashed(double width) {
    return new BasicStroke(
        (float) width, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, new float[] {5, 3}, 0);
  }

  static NumberAxis linear(String label) {
    NumberAxis axis = new NumberAxis(label);
    axis.setStandardTickUnits(NumberAxis.createStandardTickUnits(Locale.ROOT));
    axis.setAutoRangeIncludesZero(false);
    axis.setLowerMargin(0);
    axis.setUpperMargin(0.01);
    return dress(axis);
  }

  /** From a power of ten to just over {@code most}, in no more than five decades. */
  static LogAxis logarithmic(String label, double least, double most) {
    LogAxis axis = new LogAxis(label);
    double top = Math.log10(1.5 * Math.max(most, 1e-3));
    double bottom = Math.floor(Math.min(top - 1, Math.max(top - 4, Math.log10(least))));
    axis.setRange(Math.pow(10, bottom), Math.pow(10, top));
    axis.setTickUnit(new org.jfree.chart.axis.NumberTickUnit(1));
    axis.setNumberFormatOverride(
        new DecimalFormat("#,##0.########", DecimalFormatSymbols.getInstance(Locale.ROOT)));
    return dress(axis);
  }

  static <A extends ValueAxis> A dress(A axis) {
    axis.setLabelFont(TEXT);
    axis.setTickLabelFont(TEXT);
    return axis;
  }

  static JFreeChart chart(String title, XYPlot plot, boolean legend) {
    plot.setBackgroundPaint(Color.WHITE);
    plot.setDomainGridlinePaint(GRID);
    plot.setRangeGridlinePaint(GRID);
    plot.setDomainGridlineStroke(solid(1));
    plot.setRangeGridlineStroke(solid(1));
    JFreeChart chart = new JFreeChart(title, TITLE, plot, legend);
    chart.setBackgroundPaint(Color.WHITE);
    chart.setPadding(new RectangleInsets(6, 4, 4, 10));
    if (legend) {
      chart.getLegend().setItemFont(TEXT);
      chart.getLegend().setItemLabelPadding(new RectangleInsets(2, 3, 2, 10));
    }
    return chart;
  }
}
