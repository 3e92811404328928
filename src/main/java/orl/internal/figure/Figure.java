package orl.internal.figure;

import java.awt.Dimension;
import java.awt.Image;
import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.awt.image.RenderedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.apache.batik.svggen.DefaultImageHandler;
import org.apache.batik.svggen.SVGGeneratorContext;
import org.apache.batik.svggen.SVGGraphics2D;
import org.jfree.chart.JFreeChart;
import org.w3c.dom.Element;
import orl.internal.io.OwnFile;

/** A chart at its size, as SVG or PNG. */
public final class Figure {
  static final int WIDTH = 560;
  static final int HEIGHT = 400;
  private static final String SIGNATURE = "Drawn by orl";
  private static final int PNG_ZOOM = 2;

  private final JFreeChart chart;
  private final int width;

  Figure(JFreeChart chart, int width) {
    this.chart = chart;
    this.width = width;
  }

  /** Why nothing can be drawn on this machine, and the cure; empty if it can. */
  public static Optional<String> whyNotDrawable() {
    try {
      new BufferedImage(1, 1, BufferedImage.TYPE_INT_RGB)
          .createGraphics()
          .getFontMetrics(Style.TEXT)
          .stringWidth("orl");
      return Optional.empty();
    } catch (RuntimeException | LinkageError | InternalError noFonts) {
      return Optional.of(
          "Java finds no fonts; install fontconfig, libharfbuzz and a font such as DejaVu");
    }
  }

  /** The two files of a figure called {@code stem}. Refuses paths that hold something else. */
  public static List<OwnFile> claim(Path folder, String stem) {
    return Stream.of(".svg", ".png")
        .map(type -> new OwnFile(folder.resolve(stem + type), SIGNATURE).claim())
        .toList();
  }

  /** Writes it in both forms, and returns the paths. */
  public List<Path> save(Path folder, String stem) {
    List<OwnFile> files = claim(folder, stem);
    files.get(0).write(svg());
    files.get(1).write(this::png);
    return files.stream().map(OwnFile::path).toList();
  }

  String svg() {
    try {
      SVGGeneratorContext context =
          SVGGeneratorContext.createDefault(
              DocumentBuilderFactory.newDefaultInstance()
                  .newDocumentBuilder()
                  .getDOMImplementation()
                  .createDocument("http://www.w3.org/2000/svg", "svg", null));
      context.setComment(SIGNATURE);
      context.setPrecision(2);
      context.setImageHandler(new EmbeddedJpeg());
      SVGGraphics2D canvas = new SVGGraphics2D(context, false);
      canvas.setSVGCanvasSize(new Dimension(width, HEIGHT));
      chart.draw(canvas, new Rectangle(width, HEIGHT));
      Element root = canvas.getRoot();
      root.setAttribute("viewBox", "0 0 " + width + " " + HEIGHT);
      StringWriter text = new StringWriter();
      canvas.stream(root, text, false, true);
      // Batik's prologue names a DTD on the web, which no reader needs.
      return "<!-- "
          + SIGNATURE
          + " -->\n"
          + text.toString().substring(text.toString().indexOf("<svg"));
    } catch (IOException | ParserConfigurationException e) {
      throw new IllegalStateException(e);
    }
  }

  private void png(OutputStream out) throws IOException {
    ByteArrayOutputStream plain = new ByteArrayOutputStream();
    encode(
        chart.createBufferedImage(PNG_ZOOM * width, PNG_ZOOM * HEIGHT, width, HEIGHT, null),
        "png",
        plain);
    byte[] text = ("tEXtSoftware\0" + SIGNATURE).getBytes(StandardCharsets.ISO_8859_1);
    CRC32 checksum = new CRC32();
    checksum.update(text);
    int header = 33;
    byte[] bytes = plain.toByteArray();
    out.write(bytes, 0, header);
    out.write(
        ByteBuffer.allocate(text.length + 8)
            .putInt(text.length - 4)
            .put(text)
            .putInt((int) checksum.getValue())
            .array());
    out.write(bytes, header, bytes.length - header);
  }

  private static void encode(RenderedImage image, String format, OutputStream out)
      throws IOException {
    try (MemoryCacheImageOutputStream stream = new MemoryCacheImageOutputStream(out)) {
      ImageIO.write(image, format, stream);
    }
  }

  /** Batik would embed a photo as a PNG, at ten times the size. */
  private static final class EmbeddedJpeg extends DefaultImageHandler {
    @Override
    protected void handleHREF(Image image, Element element, SVGGeneratorContext context) {
      ByteArrayOutputStream jpeg = new ByteArrayOutputStream();
      try {
        encode((RenderedImage) image, "jpeg", jpeg);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      element.setAttributeNS(
          XLINK_NAMESPACE_URI,
          "xlink:href",
          "data:image/jpeg;base64," + Base64.getEncoder().encodeToString(jpeg.toByteArray()));
      element.setAttribute("preserveAspectRatio", "none");
    }
  }
}
