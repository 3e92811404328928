package orl.internal.figure;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.Stroke;
import java.awt.font.FontRenderContext;
import java.awt.geom.AffineTransform;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import orl.internal.io.OwnFile;

/** Saves a figure, under its title, as SVG and PNG, and on request as PDF. */
public final class FigureFiles {
  private static final String SIGNATURE = "Drawn by orl";
  private static final int TITLE_HEIGHT = 22;
  private static final int PNG_ZOOM = 3;

  private FigureFiles() {}

  /** Why nothing can be drawn on this machine, and the cure; empty if it can. */
  public static Optional<String> whyNotDrawable() {
    try {
      outline(new Figure.Text("orl", 0, 0, 0));
      return Optional.empty();
    } catch (RuntimeException | LinkageError | InternalError noFonts) {
      return Optional.of(
          "Java finds no fonts; install fontconfig, libharfbuzz and a font such as DejaVu");
    }
  }

  /** The files of a figure called {@code stem}. Refuses paths that hold something else. */
  public static List<OwnFile> claim(Path folder, String stem, boolean pdf) {
    return Stream.of(".svg", ".png", ".pdf")
        .limit(pdf ? 3 : 2)
        .map(type -> new OwnFile(folder.resolve(stem + type), SIGNATURE).claim())
        .toList();
  }

  /** Returns the paths that it wrote. */
  public static List<Path> save(Figure plain, Path folder, String stem, boolean pdf) {
    int headroom = plain.title().isEmpty() ? 0 : TITLE_HEIGHT;
    List<Figure.Mark> frame = new ArrayList<>(plain.frame());
    frame.add(new Figure.Text(plain.title(), plain.width() / 2.0, -6, 0.5, Pen.BLACK, true, false));
    Figure figure =
        new Figure(
            plain.title(), "", plain.width(), plain.height(), plain.area(), plain.content(), frame);
    List<OwnFile> files = claim(folder, stem, pdf);
    files.get(0).write("<!-- " + SIGNATURE + " -->\n" + Svg.of(figure, headroom));
    files.get(1).write(out -> writePng(raster(figure, headroom), out));
    if (pdf) {
      files.get(2).write(out -> out.write(Pdf.of(figure, headroom, SIGNATURE)));
    }
    return files.stream().map(OwnFile::path).toList();
  }

  /** The shapes of a text's letters. */
  static Figure.Outline outline(Figure.Text text) {
    var letters =
        new Font(Font.SANS_SERIF, text.bold() ? Font.BOLD : Font.PLAIN, Figure.FONT_SIZE)
            .createGlyphVector(new FontRenderContext(null, true, true), text.text());
    AffineTransform place = AffineTransform.getTranslateInstance(text.x(), text.y());
    place.quadrantRotate(text.vertical() ? -1 : 0);
    place.translate(-text.anchor() * letters.getLogicalBounds().getWidth(), 0);
    return new Figure.Outline(
        place.createTransformedShape(letters.getOutline()), Pen.fill(text.colour()));
  }

  private static BufferedImage raster(Figure figure, int headroom) {
    BufferedImage image =
        new BufferedImage(
            PNG_ZOOM * figure.width(),
            PNG_ZOOM * (figure.height() + headroom),
            BufferedImage.TYPE_INT_RGB);
    Graphics2D canvas = Chart.whiteCanvas(image);
    canvas.scale(PNG_ZOOM, PNG_ZOOM);
    canvas.translate(0, headroom);
    canvas.setClip(figure.area());
    figure.content().forEach(mark -> draw(mark, figure.area(), canvas));
    canvas.setClip(null);
    figure.frame().forEach(mark -> draw(mark, figure.area(), canvas));
    canvas.dispose();
    return image;
  }

  private static void draw(Figure.Mark mark, Rectangle2D area, Graphics2D canvas) {
    if (mark instanceof Figure.Photo photo) {
      Rectangle box = area.getBounds();
      canvas.drawImage(photo.image(), box.x, box.y, box.width, box.height, null);
      return;
    }
    Figure.Outline outline =
        mark instanceof Figure.Text text ? outline(text) : (Figure.Outline) mark;
    Pen pen = outline.pen();
    float[] dashes = new float[pen.dashes().size()];
    IntStream.range(0, dashes.length).forEach(i -> dashes[i] = pen.dashes().get(i));
    Stroke stroke =
        new BasicStroke(
            (float) pen.width(),
            BasicStroke.CAP_BUTT,
            BasicStroke.JOIN_ROUND,
            1,
            dashes.length == 0 ? null : dashes,
            0);
    canvas.setColor(new Color(pen.colour() | (int) (255 * pen.opacity()) << 24, true));
    canvas.fill(pen.width() == 0 ? outline.shape() : stroke.createStrokedShape(outline.shape()));
  }

  /** Puts the signature in a text chunk, right after the PNG's header. */
  private static void writePng(BufferedImage image, OutputStream out) throws IOException {
    byte[] png = new Figure.Photo(image).encode("png");
    byte[] text = ("tEXtSoftware\0" + SIGNATURE).getBytes(StandardCharsets.ISO_8859_1);
    CRC32 checksum = new CRC32();
    checksum.update(text);
    int header = 33;
    out.write(png, 0, header);
    out.write(
        ByteBuffer.allocate(text.length + 8)
            .putInt(text.length - 4)
            .put(text)
            .putInt((int) checksum.getValue())
            .array());
    out.write(png, header, png.length - header);
  }
}
