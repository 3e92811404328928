package orl.internal.figure;

import java.awt.AlphaComposite;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.Shape;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import orl.internal.support.Spread;
import orl.internal.tracks.Units;

/** Builds a {@link Figure}: it lays out two axes and a legend, and places data between them. */
final class Chart {
  /** At this width, the text is 7 pt in a paper's column of 3.5 inches. */
  static final int WIDTH = 420;

  /** A generous mean width of a letter. Layout must not depend on this machine's fonts. */
  static final double LETTER = 0.6 * Figure.FONT_SIZE;

  private static final int MOST_POINTS = 1000;
  private static final int PHOTO_WIDTH = 1000;

  private final int width;
  private final Axis x;
  private final Axis y;
  private final Rectangle2D area;
  private final List<Figure.Mark> content = new ArrayList<>();
  private final List<Figure.Mark> frame = new ArrayList<>();
  private final Map<String, Pen> legend = new LinkedHashMap<>();
  private final Set<String> marked = new HashSet<>();

  /** Data is divided by this before it is placed. A map takes pixels, and shows the data's unit. */
  private double scale = 1;

  /** {@code height} gives the height of the area between the axes, from its width. */
  Chart(int width, Axis x, Axis y, DoubleUnaryOperator height) {
    this.width = width;
    this.x = x;
    this.y = y;
    int longest = y.ticks().values().stream().mapToInt(String::length).max().orElse(0);
    double left = Math.ceil((y.label().isEmpty() ? 8 : 26) + LETTER * Math.max(3, longest));
    area =
        new Rectangle2D.Double(
            left, 8, width - left - 18, Math.rint(height.applyAsDouble(width - left - 18)));
    Pen grid = Pen.line(0xE4E4E4, 0.8);
    x.ticks()
        .forEach(
            (at, label) -> {
              content.add(
                  new Figure.Outline(
                      new Line2D.Double(x(at), area.getMinY(), x(at), area.getMaxY()), grid));
              frame.add(new Figure.Text(label, x(at), area.getMaxY() + 15, 0.5));
            });
    y.ticks()
        .forEach(
            (at, label) -> {
              content.add(
                  new Figure.Outline(new Line2D.Double(left, y(at), area.getMaxX(), y(at)), grid));
              frame.add(new Figure.Text(label, left - 5, y(at) + 4, 1));
            });
    frame.add(new Figure.Outline(area, Pen.line(Pen.GREY, 0.8)));
    frame.add(new Figure.Text(x.label(), area.getCenterX(), area.getMaxY() + 32, 0.5));
    frame.add(new Figure.Text(y.label(), 13, area.getCenterY(), 0.5, Pen.BLACK, false, true));
  }

  /**
   * Lines over an x axis that starts at 0. Few points are marked, except on a grey line. {@code
   * yAxis} is given all their y values.
   */
  static Chart lines(String xLabel, Function<DoubleStream, Axis> yAxis, List<Series> lines) {
    Axis x = Axis.linear(xLabel, 0, lines.stream().flatMapToDouble(s -> Arrays.stream(s.x())));
    Axis y = yAxis.apply(lines.stream().flatMapToDouble(s -> Arrays.stream(s.y())));
    Chart chart = new Chart(WIDTH, x, y, width -> 200).add(lines);
    lines.stream()
        .filter(line -> line.x().length <= 6 && line.pen().colour() != Pen.GREY)
        .forEach(chart::dots);
    return chart;
  }

  /** An empty view from above, at one scale in x and y. It fits {@code paths}, but for outliers. */
  static Chart map(int width, List<Series> paths, Optional<BufferedImage> photo, Units units) {
    double[] xs = range(paths, Series::x);
    double[] ys = range(paths, Series::y);
    double wide =
        1.15 * Math.max(Math.max(xs[1] - xs[0], ys[1] - ys[0]), 2 * Units.USUAL_PIXELS_PER_METRE);
    double tall = Math.max(1.15 * (ys[1] - ys[0]), 0.5 * wide);
    double left = start(xs, wide, photo.map(BufferedImage::getWidth));
    double top = start(ys, tall, photo.map(BufferedImage::getHeight));
    // In an image y runs down, and on a map it runs up.
    boolean down = photo.isPresent() || units.name().equals("px");
    Axis x =
        Axis.between("x (" + units.name() + ")", units.length(left), units.length(left + wide));
    Axis y =
        Axis.between(
            "y (" + units.name() + ")",
            units.length(down ? top + tall : top),
            units.length(down ? top : top + tall));
    Chart chart = new Chart(width, x, y, across -> across * tall / wide);
    chart.scale = units.scale();
    photo.ifPresent(
        whole -> {
          BufferedImage crop =
              new BufferedImage(
                  PHOTO_WIDTH,
                  (int) Math.round(PHOTO_WIDTH * tall / wide),
                  BufferedImage.TYPE_INT_RGB);
          Graphics2D canvas = whiteCanvas(crop);
          canvas.setComposite(AlphaComposite.SrcOver.derive(0.45f));
          canvas.scale(PHOTO_WIDTH / wide, PHOTO_WIDTH / wide);
          canvas.translate(-left, -top);
          canvas.drawImage(whole, 0, 0, null);
          canvas.dispose();
          chart.content.add(new Figure.Photo(crop));
        });
    return chart;
  }

  /** Centres a view of this length on a range, and then moves it onto the photo if both fit. */
  private static double start(double[] range, double length, Optional<Integer> photo) {
    double centred = (range[0] + range[1] - length) / 2;
    double margin = 0.02 * length;
    return photo
        .filter(size -> range[0] >= margin && range[1] <= size - margin && length <= size)
        .map(size -> Math.max(0, Math.min(centred, size - length)))
        .orElse(centred);
  }

  private static double[] range(List<Series> paths, Function<Series, double[]> coordinate) {
    double[] sorted =
        paths.stream().map(coordinate).flatMapToDouble(Arrays::stream).sorted().toArray();
    int outliers = sorted.length / 1000;
    return new double[] {sorted[outliers], sorted[sorted.length - 1 - outliers]};
  }

  static Graphics2D whiteCanvas(BufferedImage image) {
    Graphics2D canvas = image.createGraphics();
    canvas.setColor(Color.WHITE);
    canvas.fillRect(0, 0, image.getWidth(), image.getHeight());
    canvas.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    canvas.setRenderingHint(
        RenderingHints.KEY_INTERPOLATION, RenderingHints.VALUE_INTERPOLATION_BILINEAR);
    return canvas;
  }

  /** Where a value of x lies on the figure. */
  double x(double value) {
    return area.getMinX() + area.getWidth() * x.share(value / scale);
  }

  double y(double value) {
    return area.getMaxY() - area.getHeight() * y.share(value / scale);
  }

  /** How long a distance along x is on the figure. */
  double length(double distance) {
    return x(x.start() * scale + distance) - area.getMinX();
  }

  /** Draws lines. The first lies on top, and comes first in the legend. */
  Chart add(List<Series> lines) {
    for (int n = lines.size() - 1; n >= 0; n--) {
      Series line = lines.get(n);
      Path2D path = new Path2D.Double();
      Spread.of(line.x().length, MOST_POINTS)
          .forEach(
              i -> {
                if (i == 0) {
                  path.moveTo(x(line.x()[i]), y(line.y()[i]));
                } else {
                  path.lineTo(x(line.x()[i]), y(line.y()[i]));
                }
              });
      content.add(new Figure.Outline(path, line.pen()));
    }
    lines.forEach(line -> key(line.name(), line.pen()));
    return this;
  }

  /** Marks each of a line's points. */
  void dots(Series line) {
    for (int i = 0; i < line.x().length; i++) {
      content.add(
          new Figure.Outline(
              line.pen().marker(x(line.x()[i]), y(line.y()[i])), Pen.fill(line.pen().colour())));
    }
    marked.add(line.name());
  }

  /** A circle round a point of the data. Its radius is in the figure's own units. */
  void dot(double atX, double atY, double radius, Pen pen) {
    content.add(
        new Figure.Outline(
            new Ellipse2D.Double(x(atX) - radius, y(atY) - radius, 2 * radius, 2 * radius), pen));
  }

  void box(double fromX, double fromY, double toX, double toY, Pen pen) {
    Rectangle2D box = new Rectangle2D.Double();
    box.setFrameFromDiagonal(x(fromX), y(fromY), x(toX), y(toY));
    content.add(new Figure.Outline(box, pen));
  }

  void text(String text, double atX, double atY, double anchor, int colour, boolean bold) {
    frame.add(new Figure.Text(text, x(atX), y(atY) + 4, anchor, colour, bold, false));
  }

  /** Adds an entry to the legend, unless its name is empty. */
  void key(String name, Pen pen) {
    if (!name.isEmpty()) {
      legend.put(name, pen);
    }
  }

  Figure figure(String title, String caption) {
    List<Figure.Mark> marks = new ArrayList<>(frame);
    double left = width;
    double baseline = area.getMaxY() + 35;
    for (Map.Entry<String, Pen> key : legend.entrySet()) {
      double needed = 42 + 0.88 * LETTER * key.getKey().length();
      if (left + needed > width + 8) {
        left = 8;
        baseline += 17;
      }
      Shape sample =
          key.getValue().width() == 0
              ? new Rectangle2D.Double(left, baseline - 9, 24, 10)
              : new Line2D.Double(left, baseline - 4, left + 24, baseline - 4);
      marks.add(new Figure.Outline(sample, key.getValue()));
      if (marked.contains(key.getKey())) {
        marks.add(
            new Figure.Outline(
                key.getValue().marker(left + 12, baseline - 4), Pen.fill(key.getValue().colour())));
      }
      marks.add(new Figure.Text(key.getKey(), left + 28, baseline, 0));
      left += needed;
    }
    return new Figure(title, caption, width, (int) baseline + 6, area, List.copyOf(content), marks);
  }
}
