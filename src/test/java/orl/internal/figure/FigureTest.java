package orl.internal.figure;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Document;
import orl.internal.support.BadInputException;
import orl.testing.Programs;

/** Axes, and that every kind of file shows the same drawing. */
class FigureTest {
  @TempDir Path folder;

  /** A blue box over the left half of the area, which reaches beyond its edges. */
  private static Figure halfBlue(String title) {
    Chart chart = new Chart(200, Axis.between("x", 0, 2), Axis.between("y", 0, 1), width -> 100);
    chart.box(-5, -5, 1, 5, Pen.fill(0x0000FF));
    return chart.figure(title, "");
  }

  private static void assertHalfBlue(Figure figure, BufferedImage image) {
    double zoom = (double) image.getWidth() / figure.width();
    DoubleFunction<Boolean> blue =
        x -> (image.getRGB((int) (zoom * x), image.getHeight() / 3) & 0xFFFFFF) == 0x0000FF;
    Rectangle2D area = figure.area();
    assertEquals(
        List.of(false, true, true, false),
        Stream.of(
                area.getMinX() - 3,
                area.getMinX() + 3,
                area.getCenterX() - 3,
                area.getCenterX() + 3)
            .map(blue::apply)
            .toList());
  }

  @Test
  void filesClipToTheAreaKeepTextAsTextAndReplaceOnlyTheirOwnKind() throws Exception {
    Programs.fonts();
    String title = "<b>\"R&D\"";
    FigureFiles.save(halfBlue("earlier"), folder, "a");
    FigureFiles.save(halfBlue(title), folder, "a");
    assertHalfBlue(halfBlue(title), ImageIO.read(folder.resolve("a.png").toFile()));
    Document svg =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(folder.resolve("a.svg").toFile());
    assertEquals(title, svg.getDocumentElement().getAttribute("aria-label"));
    Files.writeString(folder.resolve("b.png"), "mine");
    assertThrows(BadInputException.class, () -> FigureFiles.save(halfBlue(title), folder, "b"));
  }

  @Test
  void ticksAreRoundAndStayApartFarFromZero() {
    assertEquals(
        List.of("0", "0.1", "0.2", "0.3", "0.4"),
        List.copyOf(Axis.linear("", 0, DoubleStream.of(0.1, 0.34)).ticks().values()));
    assertEquals(
        List.of("5400000", "5400000.5", "5400001", "5400001.5"),
        List.copyOf(Axis.between("", 5400001.6, 5399999.9).ticks().values()));
  }

  @Test
  void valuesThatAreAllZeroStillHaveAPlace() {
    assertEquals(0, Axis.linear("", 0, DoubleStream.of(0, 0)).share(0));
    assertEquals(0, Axis.logarithmic("", DoubleStream.of(0, 0)).share(0));
  }
}
