package orl.internal.report.page;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import orl.internal.support.Decimals;
import orl.internal.tracks.Units;

/**
 * A part of a scene, seen from above, on a drawing 1,000 wide: its photo if it has one, and a bar
 * that gives the scale.
 */
final class Canvas {
  static final int WIDTH = 1000;
  private static final int PHOTO_WIDTH = 900;

  final long height;
  final String photo;
  final long scaleLength;
  final String scaleLabel;

  private final double left;
  private final double top;
  private final double zoom;
  private final boolean flipped;

  /** Fits around {@code paths}, each of which has x and y in turn, but for the farthest strays. */
  Canvas(List<double[]> paths, Optional<BufferedImage> image, Units units) {
    double[] x = range(paths, 0);
    double[] y = range(paths, 1);
    double width =
        1.12
            * Math.max(
                Math.max(x[1] - x[0], (y[1] - y[0]) / 1.1), 2 * Units.USUAL_PIXELS_PER_METRE);
    double tall = Math.max(1.12 * (y[1] - y[0]) + 0.06 * width, 0.45 * width);
    left = (x[0] + x[1] - width) / 2;
    // In an image y runs down, and on a map up. The room for the scale's bar is at the top of
    // either.
    flipped = image.isEmpty() && !units.name().equals("px");
    top = (y[0] + y[1] - tall) / 2 + (flipped ? 0.03 : -0.03) * width;
    zoom = WIDTH / width;
    height = Math.round(zoom * tall);

    photo = image.map(this::crop).orElse("");
    double quarter = units.length(width / 4);
    double power = Math.pow(10, Math.floor(Math.log10(quarter)));
    double round = power * (quarter >= 5 * power ? 5 : quarter >= 2 * power ? 2 : 1);
    scaleLength = length(round * units.scale());
    scaleLabel = Decimals.brief(round) + " " + units.name();
  }

  private static double[] range(List<double[]> paths, int axis) {
    double[] sorted =
        paths.stream()
            .flatMapToDouble(
                xy -> IntStream.range(0, xy.length / 2).mapToDouble(i -> xy[2 * i + axis]))
            .sorted()
            .toArray();
    int strays = sorted.length / 1000;
    return new double[] {sorted[strays], sorted[sorted.length - 1 - strays]};
  }

  private String crop(BufferedImage whole) {
    double shrink = (double) PHOTO_WIDTH / WIDTH;
    BufferedImage crop =
        new BufferedImage(
            PHOTO_WIDTH, (int) Math.round(shrink * (double) height), BufferedImage.TYPE_INT_RGB);
    Graphics2D graphics = crop.createGraphics();
    graphics.setColor(Color.WHITE);
    graphics.fillRect(0, 0, crop.getWidth(), crop.getHeight());
    graphics.setRenderingHint(
        RenderingHints.KEY_INTERPOLATION, RenderingHints.VALUE_INTERPOLATION_BILINEAR);
    graphics.scale(shrink * zoom, shrink * zoom);
    graphics.translate(-left, -top);
    graphics.drawImage(whole, 0, 0, null);
    graphics.dispose();
    ByteArrayOutputStream jpeg = new ByteArrayOutputStream();
    try (MemoryCacheImageOutputStream stream = new MemoryCacheImageOutputStream(jpeg)) {
      ImageIO.write(crop, "jpeg", stream);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Base64.getEncoder().encodeToString(jpeg.toByteArray());
  }

  long length(double pixels) {
    return Math.round(Math.max(-1e5, Math.min(zoom * pixels, 1e5)));
  }

  long x(double pixels) {
    return length(pixels - left);
  }

  long y(double pixels) {
    return flipped ? height - length(pixels - top) : length(pixels - top);
  }

  /** A path whose x and y alternate, as the points of a polyline. */
  String points(double... xy) {
    return IntStream.range(0, xy.length / 2)
        .mapToObj(i -> x(xy[2 * i]) + "," + y(xy[2 * i + 1]))
        .collect(Collectors.joining(" "));
  }
}
