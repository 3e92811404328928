package orl.internal.model;

import java.awt.image.BufferedImage;
import java.awt.image.DataBufferByte;
import java.awt.image.IndexColorModel;
import java.awt.image.PixelInterleavedSampleModel;
import java.nio.file.Path;
import java.util.Arrays;
import orl.internal.io.Photos;
import orl.internal.support.BadInputException;

/** An image averaged over square blocks of pixels, as planes of floats in [0, 1]. */
final class ImagePlanes {
  final int count;
  final int rows;
  final int columns;

  /** Indexed by plane, row, column. */
  final float[] values;

  private final int block;

  private ImagePlanes(int count, BufferedImage image, int block) {
    this.count = count;
    this.block = block;
    rows = (image.getHeight() + block - 1) / block;
    columns = (image.getWidth() + block - 1) / block;
    values = new float[Math.multiplyExact(count, rows * columns)];
  }

  /** Red, green and blue. */
  static ImagePlanes ofPhoto(Path file, int block) {
    BufferedImage image = Photos.readInFileOrder(file);
    ImagePlanes planes = new ImagePlanes(3, image, block);
    // Each column's red, green and blue, summed over the rows of one row of blocks.
    int[] sums = new int[3 * image.getWidth()];
    for (int y = 0; y < image.getHeight(); y++) {
      addRow(image, y, sums);
      if ((y + 1) % block == 0 || y + 1 == image.getHeight()) {
        planes.addColumns(sums, y);
        Arrays.fill(sums, 0);
      }
    }
    return planes.average(image, 255);
  }

  private static void addRow(BufferedImage image, int y, int[] sums) {
    if (image.getColorModel().getColorSpace().isCS_sRGB()
        && image.getRaster().getDataBuffer() instanceof DataBufferByte buffer
        && image.getSampleModel() instanceof PixelInterleavedSampleModel model
        && Arrays.equals(model.getBandOffsets(), new int[] {0, 1, 2})) {
      // What a JPEG gives. Through getRGB it would take longer than decoding did.
      byte[] bytes = buffer.getData();
      for (int at = 0, row = y * sums.length; at < sums.length; at++) {
        sums[at] += bytes[row + at] & 0xff;
      }
      return;
    }
    // getRGB would brighten a grey image, whose colour space Java takes to be linear.
    boolean grey = image.getType() == BufferedImage.TYPE_BYTE_GRAY;
    int[] row = new int[image.getWidth()];
    if (grey) {
      image.getRaster().getSamples(0, y, row.length, 1, 0, row);
    } else {
      image.getRGB(0, y, row.length, 1, row, 0, row.length);
    }
    for (int at = 0; at < sums.length; at++) {
      sums[at] += (row[at / 3] >> (grey ? 0 : 16 - 8 * (at % 3))) & 0xff;
    }
  }

  /** Each class's share, from an image whose values are class numbers. */
  static ImagePlanes ofMask(Path file, int block, int classes) {
    BufferedImage image = Photos.read(file);
    if (image.getColorModel().getNumColorComponents() > 1
        && !(image.getColorModel() instanceof IndexColorModel)) {
      throw new BadInputException(file + " is not a mask: it must be a grey or palette image");
    }
    ImagePlanes planes = new ImagePlanes(classes, image, block);
    int[] row = new int[image.getWidth()];
    for (int y = 0; y < image.getHeight(); y++) {
      image.getRaster().getSamples(0, y, row.length, 1, 0, row);
      for (int x = 0; x < row.length; x++) {
        if (row[x] < 0 || row[x] >= classes) {
          throw new BadInputException(
              "%s is not a mask: pixel (%d, %d) is %d, but the classes are 0 to %d"
                  .formatted(file, x, y, row[x], classes - 1));
        }
        planes.add(row[x], x, y, 1);
      }
    }
    return planes.average(image, 1);
  }

  private void addColumns(int[] sums, int y) {
    for (int plane = 0; plane < 3; plane++) {
      for (int x = 0; 3 * x < sums.length; x += block) {
        int sum = 0;
        for (int at = 3 * x + plane; at < Math.min(sums.length, 3 * (x + block)); at += 3) {
          sum += sums[at];
        }
        add(plane, x, y, sum);
      }
    }
  }

  private void add(int plane, int x, int y, int amount) {
    values[(plane * rows + y / block) * columns + x / block] += (float) amount;
  }

  private ImagePlanes average(BufferedImage image, int full) {
    for (int i = 0; i < values.length; i++) {
      int width = Math.min(block, image.getWidth() - i % columns * block);
      int height = Math.min(block, image.getHeight() - i / columns % rows * block);
      values[i] /= (float) (full * width * height);
    }
    return this;
  }
}
