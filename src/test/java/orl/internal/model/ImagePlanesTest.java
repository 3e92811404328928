package orl.internal.model;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import orl.internal.support.BadInputException;

class ImagePlanesTest {
  @TempDir Path folder;

  @Test
  void aJpegGivesWhatItsPixelsDoAsAPng() throws IOException {
    BufferedImage noise = new BufferedImage(37, 21, BufferedImage.TYPE_INT_RGB);
    noise.setRGB(0, 0, 37, 21, new Random(1).ints(37 * 21).toArray(), 0, 37);
    Path jpeg = folder.resolve("noise.jpg");
    Path png = folder.resolve("noise.png");
    ImageIO.write(noise, "jpg", jpeg.toFile());
    ImageIO.write(ImageIO.read(jpeg.toFile()), "png", png.toFile());
    assertArrayEquals(ImagePlanes.ofPhoto(png, 8).values, ImagePlanes.ofPhoto(jpeg, 8).values);
  }

  @Test
  void aBlockAtTheEdgeAveragesOnlyItsOwnPixels() throws IOException {
    BufferedImage image = new BufferedImage(3, 1, BufferedImage.TYPE_INT_RGB);
    image.setRGB(0, 0, 3, 1, new int[] {0xff0000, 0x00ff00, 0x3300ff}, 0, 3);
    assertArrayEquals(
        new float[] {0.5f, 0.2f, 0.5f, 0, 0, 1},
        ImagePlanes.ofPhoto(save(image, "png"), 2).values,
        1e-6f);
  }

  @Test
  void aGreyPhotoKeepsItsBrightness() throws IOException {
    assertArrayEquals(
        new float[] {0.2f, 0.2f, 0.2f}, ImagePlanes.ofPhoto(grey(51), 8).values, 1e-6f);
  }

  @Test
  void aMaskGivesEachClassItsShare() throws IOException {
    assertArrayEquals(
        new float[] {0, 0.25f, 0.75f}, ImagePlanes.ofMask(grey(2, 1, 2, 2), 4, 3).values);
  }

  @Test
  void aPictureIsNotAMask() throws IOException {
    Path unknownClass = grey(1, 6);
    assertRefused("pixel (1, 0) is 6", () -> ImagePlanes.ofMask(unknownClass, 8, 6));
    Path coloured = save(new BufferedImage(4, 4, BufferedImage.TYPE_INT_RGB), "png");
    assertRefused("grey or palette", () -> ImagePlanes.ofMask(coloured, 8, 6));
  }

  @Test
  void aHugeImageIsRefusedFromItsHeader() throws IOException {
    Path file = grey(0);
    int widthInHeader = 16;
    ByteBuffer png = ByteBuffer.wrap(Files.readAllBytes(file));
    Files.write(file, png.putInt(widthInHeader, 8001).putInt(widthInHeader + 4, 8000).array());
    assertRefused("8001 x 8000 pixels", () -> ImagePlanes.ofPhoto(file, 8));
  }

  @Test
  void aMissingForeignOrCutFileIsRefused() throws IOException {
    assertRefused("there is no image", () -> ImagePlanes.ofPhoto(folder.resolve("absent.jpg"), 8));
    Path text = Files.writeString(folder.resolve("text.jpg"), "not a picture");
    assertRefused("not a JPEG or PNG", () -> ImagePlanes.ofPhoto(text, 8));
    BufferedImage noise = new BufferedImage(64, 64, BufferedImage.TYPE_INT_RGB);
    noise.setRGB(0, 0, 64, 64, new Random(0).ints(64 * 64).toArray(), 0, 64);
    Path cut = save(noise, "jpg");
    Files.write(cut, Arrays.copyOf(Files.readAllBytes(cut), (int) Files.size(cut) / 2));
    assertRefused("cut short", () -> ImagePlanes.ofPhoto(cut, 8));
  }

  private Path grey(int... row) throws IOException {
    BufferedImage image = new BufferedImage(row.length, 1, BufferedImage.TYPE_BYTE_GRAY);
    image.getRaster().setSamples(0, 0, row.length, 1, 0, row);
    return save(image, "png");
  }

  private Path save(BufferedImage image, String format) throws IOException {
    Path file = folder.resolve("image." + format);
    assertTrue(ImageIO.write(image, format, file.toFile()));
    return file;
  }

  private void assertRefused(String cause, Executable reading) {
    String message = assertThrows(BadInputException.class, reading).getMessage();
    assertTrue(message.contains(cause) && message.contains(folder.toString()), message);
  }
}
