package orl.internal.figure;

import java.awt.Shape;
import java.awt.geom.PathIterator;
import java.awt.geom.Rectangle2D;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import orl.internal.support.Decimals;

/** Writes a figure as an SVG element. It needs no fonts on this machine. */
final class Svg {
  private Svg() {}

  /** {@code headroom} extends the view above y = 0. */
  static String of(Figure figure, int headroom) {
    Rectangle2D area = figure.area();
    Object[] box = {area.getX(), area.getY(), area.getWidth(), area.getHeight()};
    StringBuilder svg =
        new StringBuilder(
            Decimals.format(
                """
                <svg xmlns="http://www.w3.org/2000/svg" width="%1$d" height="%2$d" \
                viewBox="0 %3$d %1$d %2$d" role="img" aria-label="%4$s" fill="none" \
                stroke-linejoin="round" font-family="sans-serif" font-size="%5$d">
                <rect y="%3$d" width="%1$d" height="%2$d" fill="#fff"/>
                """,
                figure.width(),
                figure.height() + headroom,
                -headroom,
                escape(figure.title()),
                Figure.FONT_SIZE));
    // An inner svg element clips its content.
    String place = Decimals.format("x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\"", box);
    svg.append("<svg " + place + Decimals.format(" viewBox=\"%.1f %.1f %.1f %.1f\">\n", box));
    figure.content().forEach(mark -> svg.append(element(mark, place)));
    svg.append("</svg>\n");
    figure.frame().forEach(mark -> svg.append(element(mark, place)));
    return svg.append("</svg>\n").toString();
  }

  private static String element(Figure.Mark mark, String area) {
    if (mark instanceof Figure.Photo photo) {
      return "<image "
          + area
          + " preserveAspectRatio=\"none\" href=\"data:image/jpeg;base64,"
          + Base64.getEncoder().encodeToString(photo.encode("jpeg"))
          + "\"/>\n";
    }
    if (mark instanceof Figure.Text text) {
      return Decimals.format(
          "<text transform=\"translate(%.1f %.1f)%s\" text-anchor=\"%s\""
              + " fill=\"#%06x\"%s>%s</text>\n",
          text.x(),
          text.y(),
          text.vertical() ? " rotate(-90)" : "",
          List.of("start", "middle", "end").get((int) (2 * text.anchor())),
          text.colour(),
          text.bold() ? " font-weight=\"bold\"" : "",
          escape(text.text()));
    }
    Figure.Outline outline = (Figure.Outline) mark;
    Pen pen = outline.pen();
    String colour = "=\"#" + HexFormat.of().toHexDigits(pen.colour()).substring(2) + "\"";
    return "<path d=\""
        + path(outline.shape())
        + (pen.width() == 0 ? "\" fill" : "\" stroke-width=\"" + pen.width() + "\" stroke")
        + colour
        + (pen.opacity() < 1 ? " opacity=\"" + (float) pen.opacity() + "\"" : "")
        + (pen.dashes().isEmpty()
            ? ""
            : pen.dashes().stream()
                .map(String::valueOf)
                .collect(Collectors.joining(" ", " stroke-dasharray=\"", "\"")))
        + "/>\n";
  }

  private static String path(Shape shape) {
    StringBuilder path = new StringBuilder();
    double[] points = new double[6];
    for (PathIterator it = shape.getPathIterator(null); !it.isDone(); it.next()) {
      int kind = it.currentSegment(points);
      path.append("MLQCZ".charAt(kind));
      for (int i = 0; kind != PathIterator.SEG_CLOSE && i < 2 * Math.max(1, kind); i++) {
        path.append(i == 0 ? "" : " ").append(Math.round(10 * points[i]) / 10.0);
      }
    }
    return path.toString();
  }

  private static String escape(String text) {
    return text.replaceAll("\\p{Cntrl}", " ")
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace("\"", "&quot;");
  }
}
