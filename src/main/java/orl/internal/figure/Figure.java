package orl.internal.figure;

import java.awt.Shape;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/**
 * A finished drawing, with y running down. {@link Chart} makes one, {@link Svg} puts it on a page,
 * and {@link FigureFiles} saves it.
 *
 * @param caption a sentence for the page; may be empty
 * @param area the rectangle between the axes
 * @param content what is drawn first, and cut off at the edge of {@code area}
 * @param frame the axes, labels and legend
 */
public record Figure(
    String title,
    String caption,
    int width,
    int height,
    Rectangle2D area,
    List<Mark> content,
    List<Mark> frame) {
  static final int FONT_SIZE = 12;

  /** One thing to draw. */
  public sealed interface Mark {}

  record Outline(Shape shape, Pen pen) implements Mark {}

  /** {@code anchor} is the share of the text that lies before x: 0, 0.5 or 1. y is its baseline. */
  record Text(
      String text, double x, double y, double anchor, int colour, boolean bold, boolean vertical)
      implements Mark {
    Text(String text, double x, double y, double anchor) {
      this(text, x, y, anchor, Pen.BLACK, false, false);
    }
  }

  /** A picture that fills the figure's area. */
  record Photo(BufferedImage image) implements Mark {
    byte[] encode(String format) {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      try (MemoryCacheImageOutputStream stream = new MemoryCacheImageOutputStream(bytes)) {
        ImageIO.write(image, format, stream);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      return bytes.toByteArray();
    }
  }

  /** The page's template calls this. */
  public String svg() {
    return Svg.of(this, 0);
  }
}
