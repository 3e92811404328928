package orl.internal.io;

import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.DataBuffer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import javax.imageio.IIOException;
import javax.imageio.ImageIO;
import javax.imageio.ImageReadParam;
import javax.imageio.ImageReader;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.event.IIOReadWarningListener;
import javax.imageio.stream.FileImageInputStream;
import javax.imageio.stream.ImageInputStream;
import orl.internal.support.BadInputException;

/** Decodes images, and refuses huge or broken ones. */
public final class Photos {
  private static final long MAX_PIXELS = 64_000_000;

  private Photos() {}

  /**
   * Empty for no name, or where the photo is gone or unreadable, as it may be where shards are
   * merged.
   */
  public static Optional<BufferedImage> readIfThere(String file) {
    try {
      return file.isEmpty() ? Optional.empty() : Optional.of(read(Path.of(file)));
    } catch (BadInputException | InvalidPathException unreadable) {
      return Optional.empty();
    }
  }

  public static BufferedImage read(Path file) {
    return read(file, false);
  }

  /**
   * Leaves a colour JPEG's bytes as red, green and blue. That takes half the time in a cold JVM,
   * but such an image is slow to draw.
   */
  public static BufferedImage readInFileOrder(Path file) {
    return read(file, true);
  }

  private static BufferedImage read(Path file, boolean fileOrder) {
    if (!Files.isRegularFile(file)) {
      throw new BadInputException("there is no image at " + file);
    }
    try (ImageInputStream in = new FileImageInputStream(file.toFile())) {
      Iterator<ImageReader> readers = ImageIO.getImageReaders(in);
      if (!readers.hasNext()) {
        throw new IIOException("it is not a JPEG or PNG image");
      }
      ImageReader reader = readers.next();
      try {
        reader.setInput(in, true, true);
        return decode(reader, fileOrder);
      } finally {
        reader.dispose();
      }
    } catch (IOException | RuntimeException e) {
      // ImageIO's decoders meet some broken files with unchecked exceptions.
      throw new BadInputException("cannot read the image " + file + ": " + e.getMessage(), e);
    }
  }

  private static BufferedImage decode(ImageReader reader, boolean fileOrder) throws IOException {
    int width = reader.getWidth(0);
    int height = reader.getHeight(0);
    if ((long) width * height > MAX_PIXELS) {
      throw new IIOException(
          "it has %d x %d pixels, and the limit is 64 million".formatted(width, height));
    }
    // The JPEG decoder only warns of a file that is cut short, and fills the rest with grey.
    List<String> warnings = new ArrayList<>();
    IIOReadWarningListener listener = (source, warning) -> warnings.add(warning);
    reader.addIIOReadWarningListener(listener);
    ImageReadParam settings = reader.getDefaultReadParam();
    if (fileOrder
        && reader.getFormatName().equalsIgnoreCase("jpeg")
        && reader.getImageTypes(0).next().getBufferedImageType() == BufferedImage.TYPE_3BYTE_BGR) {
      ColorSpace colours = ColorSpace.getInstance(ColorSpace.CS_sRGB);
      settings.setDestination(
          ImageTypeSpecifier.createInterleaved(
                  colours, new int[] {0, 1, 2}, DataBuffer.TYPE_BYTE, false, false)
              .createBufferedImage(width, height));
    }
    BufferedImage image = reader.read(0, settings);
    if (warnings.stream().anyMatch(text -> text.matches("(?is).*(truncated|premature).*"))) {
      throw new IIOException("it is cut short");
    }
    return image;
  }
}
