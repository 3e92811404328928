package orl.internal.figure;

import java.awt.Shape;
import java.awt.geom.PathIterator;
import java.awt.geom.Rectangle2D;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.DeflaterOutputStream;
import orl.internal.support.Decimals;

/** Writes a figure as a one-page vector PDF. Text becomes outlines, so no font needs embedding. */
final class Pdf {
  /** Makes a chart of the usual width 3.5 inches wide, which is a paper's column. */
  private static final double POINTS_PER_UNIT = 3.5 * 72 / Chart.WIDTH;

  private final StringBuilder page = new StringBuilder();
  private final Set<Long> opacities = new TreeSet<>();
  private final ByteArrayOutputStream file = new ByteArrayOutputStream();
  private final List<Integer> offsets = new ArrayList<>();
  private Optional<Figure.Photo> photo = Optional.empty();

  private Pdf() {}

  /** {@code headroom} extends the page above y = 0. {@code comment} goes on the second line. */
  static byte[] of(Figure figure, int headroom, String comment) throws IOException {
    Pdf pdf = new Pdf();
    pdf.operator(
        "cm 1 j q", POINTS_PER_UNIT, 0, 0, -POINTS_PER_UNIT, 0, POINTS_PER_UNIT * figure.height());
    pdf.path(figure.area());
    pdf.operator("W n");
    figure.content().forEach(mark -> pdf.draw(mark, figure.area()));
    pdf.operator("Q");
    figure.frame().forEach(mark -> pdf.draw(mark, figure.area()));
    return pdf.assemble(figure.width(), figure.height() + headroom, comment);
  }

  private void operator(String name, double... operands) {
    Arrays.stream(operands).forEach(value -> page.append(Decimals.format("%.3f ", value)));
    page.append(name).append('\n');
  }

  private void draw(Figure.Mark mark, Rectangle2D area) {
    operator("q");
    if (mark instanceof Figure.Photo picture) {
      photo = Optional.of(picture);
      operator(
          "cm /Photo Do Q", area.getWidth(), 0, 0, -area.getHeight(), area.getX(), area.getMaxY());
      return;
    }
    Figure.Outline outline =
        mark instanceof Figure.Text text ? FigureFiles.outline(text) : (Figure.Outline) mark;
    Pen pen = outline.pen();
    long percent = Math.round(100 * pen.opacity());
    if (percent < 100) {
      opacities.add(percent);
      operator("/Opacity" + percent + " gs");
    }
    operator(
        pen.width() == 0 ? "rg" : "RG",
        IntStream.of(16, 8, 0).mapToDouble(bits -> (pen.colour() >> bits & 255) / 255.0).toArray());
    operator("w " + pen.dashes().toString().replace(",", "") + " 0 d", pen.width());
    if (!outline.shape().getPathIterator(null).isDone()) {
      path(outline.shape());
      operator(pen.width() == 0 ? "f" : "S");
    }
    operator("Q");
  }

  /** Curves become short lines, as PDF lacks the quadratic curves of fonts. */
  private void path(Shape shape) {
    double[] point = new double[6];
    for (PathIterator it = shape.getPathIterator(null, 0.01); !it.isDone(); it.next()) {
      int kind = it.currentSegment(point);
      if (kind == PathIterator.SEG_CLOSE) {
        operator("h");
      } else {
        operator(kind == PathIterator.SEG_MOVETO ? "m" : "l", point[0], point[1]);
      }
    }
  }

  private byte[] assemble(int width, int height, String comment) throws IOException {
    write("%PDF-1.4\n%\u00e2\u00e3\u00cf\u00d3 " + comment + "\n");
    object("/Type /Catalog /Pages 2 0 R");
    object("/Type /Pages /Kids [3 0 R] /Count 1");
    object(
        Decimals.format(
            "/Type /Page /Parent 2 0 R /MediaBox [0 0 %.2f %.2f] /Contents 4 0 R /Resources <<"
                + " /ExtGState << %s >> /XObject << %s >> >>",
            POINTS_PER_UNIT * width,
            POINTS_PER_UNIT * height,
            opacities.stream()
                .map(
                    p ->
                        Decimals.format(
                            "/Opacity%d << /CA %2$.2f /ca %2$.2f >>", p, (double) p / 100))
                .collect(Collectors.joining(" ")),
            photo.isPresent() ? "/Photo 5 0 R" : ""));
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new DeflaterOutputStream(packed)) {
      out.write(page.toString().getBytes(StandardCharsets.ISO_8859_1));
    }
    object("/Filter /FlateDecode", packed.toByteArray());
    photo.ifPresent(
        picture ->
            object(
                Decimals.format(
                    "/Subtype /Image /Width %d /Height %d /ColorSpace /DeviceRGB /BitsPerComponent"
                        + " 8 /Filter /DCTDecode",
                    picture.image().getWidth(), picture.image().getHeight()),
                picture.encode("jpeg")));
    int table = file.size();
    write("xref\n0 " + (offsets.size() + 1) + "\n0000000000 65535 f \n");
    offsets.forEach(offset -> write(Decimals.format("%010d 00000 n \n", offset)));
    write("trailer\n<< /Size " + (offsets.size() + 1) + " /Root 1 0 R >>\n");
    write("startxref\n" + table + "\n%%EOF\n");
    return file.toByteArray();
  }

  /** Objects are numbered from 1 in the order of these calls. */
  private void object(String entries, byte... stream) {
    offsets.add(file.size());
    write(offsets.size() + " 0 obj\n<< " + entries);
    write(stream.length == 0 ? " >>" : " /Length " + stream.length + " >>\nstream\n");
    file.writeBytes(stream);
    write(stream.length == 0 ? "\nendobj\n" : "\nendstream\nendobj\n");
  }

  private void write(String text) {
    file.writeBytes(text.getBytes(StandardCharsets.ISO_8859_1));
  }
}
