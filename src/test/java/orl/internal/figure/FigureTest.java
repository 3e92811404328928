package orl.internal.figure;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Document;
import orl.internal.support.BadInputException;
import orl.internal.tracks.Units;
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
    FigureFiles.save(halfBlue("earlier"), folder, "a", true);
    FigureFiles.save(halfBlue(title), folder, "a", true);
    assertHalfBlue(halfBlue(title), ImageIO.read(folder.resolve("a.png").toFile()));
    Document svg =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(folder.resolve("a.svg").toFile());
    assertEquals(title, svg.getDocumentElement().getAttribute("aria-label"));
    Files.writeString(folder.resolve("b.png"), "mine");
    assertThrows(
        BadInputException.class, () -> FigureFiles.save(halfBlue(title), folder, "b", false));
  }

  /** Readers mend a wrong table of objects in silence, so its offsets are checked here. */
  @Test
  void aPdfIsAColumnWideAndItsTablePointsAtItsObjects() throws IOException {
    Programs.fonts();
    Chart chart =
        Chart.map(
            Chart.WIDTH,
            List.of(Series.path("", Pen.series(0), 0, 0, 9, 9)),
            Optional.of(new BufferedImage(9, 9, BufferedImage.TYPE_INT_RGB)),
            new Units("px", 1));
    String pdf = new String(Pdf.of(chart.figure("", ""), 0, ""), StandardCharsets.ISO_8859_1);
    assertTrue(pdf.contains("/MediaBox [0 0 252.00 "));
    List<String> lines = pdf.lines().toList();
    List<String> table =
        pdf.substring(Integer.parseInt(lines.get(lines.size() - 2))).lines().toList();
    assertEquals(List.of("xref", "0 6"), table.subList(0, 2));
    for (int n = 1; n <= 5; n++) {
      assertTrue(pdf.startsWith(n + " 0 obj", Integer.parseInt(table.get(2 + n).substring(0, 10))));
    }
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
