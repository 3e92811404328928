package orl.internal.figure;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.RenderingHints;
import java.awt.Stroke;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jfree.chart.ChartRenderingInfo;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.annotations.XYShapeAnnotation;
import org.jfree.chart.axis.AxisSpace;
import org.jfree.chart.plot.XYPlot;
import orl.internal.io.Photos;
import orl.internal.method.EpisodeForecast;
import orl.internal.method.Kalman;
import orl.internal.method.Method;
import orl.internal.method.Orl;
import orl.internal.score.EpisodeDetail;
import orl.internal.score.Forecasts;
import orl.internal.score.MethodInfo;
import orl.internal.score.RunDescription;
import orl.internal.tracks.Units;

/** A walk and its forecasts on the scene's photo, with the offline paths behind them. */
final class SceneFigure {
  static final int MOST_EXPERTS = 40;
  private static final int CIRCLES = 8;
  private static final int PATH_POINTS = 60;
  private static final double LEAST_MARGIN = 50;

  private SceneFigure() {}

  static Figure of(EpisodeDetail detail, RunDescription run) {
    Units units = run.units();
    XYPlot plot =
        curves(detail, run)
            .plot(
                Style.linear("x (" + units.name() + ")"), Style.linear("y (" + units.name() + ")"));
    plot.getRangeAxis().setInverted(units.scale() == 1 || !detail.photo().isEmpty());
    AxisSpace labels = new AxisSpace();
    labels.setLeft(64);
    plot.setFixedRangeAxisSpace(labels);
    JFreeChart chart =
        Style.chart(EpisodeFigures.title("Paths, with the radius of orl-plus", run), plot, true);
    Optional<BufferedImage> photo = Photos.readIfThere(detail.photo());
    Rectangle2D view = view(detail, aspect(chart), photo);
    plot.getDomainAxis().setRange(units.length(view.getMinX()), units.length(view.getMaxX()));
    plot.getRangeAxis().setRange(units.length(view.getMinY()), units.length(view.getMaxY()));
    photo.ifPresent(
        image -> {
          plot.setBackgroundImage(crop(image, view));
          plot.setBackgroundImageAlpha(0.55f);
          plot.setDomainGridlinesVisible(false);
          plot.setRangeGridlinesVisible(false);
        });
    addRadii(plot, detail.forecasts(), run);
    return new Figure(chart, Figure.WIDTH);
  }

  /** Solid, because Java2D fails on a dashed curve that is far larger than the view. */
  private static void addRadii(XYPlot plot, Forecasts forecasts, RunDescription run) {
    Units units = run.units();
    EpisodeForecast lead = forecasts.byMethod().get(run.lead());
    double[][] centres = lead.positions();
    for (int n = 0;
        n < forecasts.scored().length;
        n += Math.max(1, forecasts.scored().length / CIRCLES)) {
      int i = forecasts.scored()[n];
      double radius = units.length(lead.radii()[i]);
      plot.addAnnotation(
          new XYShapeAnnotation(
              new Ellipse2D.Double(
                  units.length(centres[0][i]) - radius,
                  units.length(centres[1][i]) - radius,
                  2 * radius,
                  2 * radius),
              Style.solid(0.7),
              Style.of(run.lead(), run)));
    }
  }

  private static Curves curves(EpisodeDetail detail, RunDescription run) {
    Curves curves = new Curves();
    Forecasts forecasts = detail.forecasts();
    add(curves, "walk", Color.BLACK, Style.solid(1.6), forecasts.truth(), run);
    add(curves, "past", Color.BLACK, Style.dashed(1.6), detail.past(), run);
    for (MethodInfo method : run.mainMethods()) {
      if (method.role() == Method.Role.CONTENDER || method.name().equals(Kalman.NAME)) {
        add(
            curves,
            method.label(),
            Style.of(method.name(), run),
            Style.solid(2),
            Arrays.stream(forecasts.byMethod().get(method.name()).positions())
                .map(
                    all ->
                        Arrays.stream(forecasts.scored()).mapToDouble(made -> all[made]).toArray())
                .toArray(double[][]::new),
            run);
      }
    }
    int points = Math.min(PATH_POINTS, forecasts.steps());
    List<double[][]> steps =
        IntStream.range(0, points)
            .mapToObj(
                i -> detail.paths().at((int) ((long) i * (forecasts.steps() - 1) / (points - 1))))
            .toList();
    for (int i = 0;
        run.has(Orl.NAME) && i < Math.min(detail.paths().experts(), MOST_EXPERTS);
        i++) {
      int expert = i;
      curves.add(
          i == 0 ? "experts" : "",
          new Color(0x6A5ACD),
          Style.solid(0.6),
          points,
          t -> run.units().length(steps.get(t)[expert][0]),
          t -> run.units().length(steps.get(t)[expert][1]));
    }
    return curves;
  }

  private static void add(
      Curves curves,
      String name,
      Color colour,
      Stroke stroke,
      double[][] path,
      RunDescription run) {
    curves.add(
        name,
        colour,
        stroke,
        path[0].length,
        t -> run.units().length(path[0][t]),
        t -> run.units().length(path[1][t]));
  }

  /** The width of the plot's area over its height, which only a layout can tell. */
  private static double aspect(JFreeChart chart) {
    ChartRenderingInfo layout = new ChartRenderingInfo(null);
    Graphics2D nowhere = new BufferedImage(1, 1, BufferedImage.TYPE_INT_RGB).createGraphics();
    chart.draw(nowhere, new Rectangle(Figure.WIDTH, Figure.HEIGHT), layout);
    nowhere.dispose();
    Rectangle2D area = layout.getPlotInfo().getDataArea();
    return area.getWidth() / area.getHeight();
  }

  /** The walk and its past with a margin, in pixels, at the same scale in x and y. */
  private static Rectangle2D view(
      EpisodeDetail detail, double aspect, Optional<BufferedImage> photo) {
    IntFunction<DoubleSummaryStatistics> extent =
        d ->
            DoubleStream.concat(
                    Arrays.stream(detail.past()[d]), Arrays.stream(detail.forecasts().truth()[d]))
                .summaryStatistics();
    DoubleSummaryStatistics x = extent.apply(0);
    DoubleSummaryStatistics y = extent.apply(1);
    double height =
        1.15 * Math.max(y.getMax() - y.getMin(), (x.getMax() - x.getMin()) / aspect)
            + 2 * LEAST_MARGIN;
    double width = height * aspect;
    return new Rectangle2D.Double(
        start(x, width, photo.map(BufferedImage::getWidth)),
        start(y, height, photo.map(BufferedImage::getHeight)),
        width,
        height);
  }

  /** Centres the walk, and then moves onto the photo if the walk is on it. */
  private static double start(
      DoubleSummaryStatistics walk, double length, Optional<Integer> photo) {
    double centred = (walk.getMin() + walk.getMax() - length) / 2;
    return photo
        .filter(size -> walk.getMin() >= 0 && walk.getMax() <= size)
        .map(
            size ->
                size < length ? (size - length) / 2 : Math.max(0, Math.min(centred, size - length)))
        .orElse(centred);
  }

  private static BufferedImage crop(BufferedImage whole, Rectangle2D view) {
    double zoom = 2.0 * Figure.WIDTH / view.getWidth();
    BufferedImage crop =
        new BufferedImage(
            2 * Figure.WIDTH,
            (int) Math.round(zoom * view.getHeight()),
            BufferedImage.TYPE_INT_RGB);
    Graphics2D canvas = crop.createGraphics();
    canvas.setColor(Color.WHITE);
    canvas.fillRect(0, 0, crop.getWidth(), crop.getHeight());
    canvas.setRenderingHint(
        RenderingHints.KEY_INTERPOLATION, RenderingHints.VALUE_INTERPOLATION_BILINEAR);
    canvas.scale(zoom, zoom);
    canvas.translate(-view.getMinX(), -view.getMinY());
    canvas.drawImage(whole, 0, 0, null);
    canvas.dispose();
    return crop;
  }
}
