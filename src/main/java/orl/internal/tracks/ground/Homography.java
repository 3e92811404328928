package orl.internal.tracks.ground;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.ejml.simple.SimpleMatrix;
import orl.internal.support.BadInputException;
import orl.internal.support.Decimals;
import orl.internal.text.Table;

/** Maps a camera's pixels to metres on a flat ground. */
public final class Homography implements GroundMapping {
  /** Both row by row, and signed so that the third coordinate is positive on the visible ground. */
  private final double[] toGround;

  private final double[] toImage;
  private final List<String> notes;

  /** {@code pixel} is any that shows the ground. */
  Homography(SimpleMatrix matrix, double[] pixel, List<String> notes) {
    double w = matrix.get(2, 0) * pixel[0] + matrix.get(2, 1) * pixel[1] + matrix.get(2, 2);
    SimpleMatrix signed = matrix.scale(w < 0 ? -1 : 1);
    toGround = signed.getDDRM().getData();
    toImage = signed.invert().getDDRM().getData();
    this.notes = notes;
  }

  /** Reads a 3 x 3 matrix, or fits one to a table of points. */
  public static Homography read(Path file) {
    return new HomographyFile(file).read();
  }

  /** The residuals of a fit, for the user; none for a matrix. */
  public List<String> notes() {
    return notes;
  }

  @Override
  public void toGround(double[] position) {
    double u = position[0];
    double v = position[1];
    apply(toGround, position);
    if (!(Math.abs(position[0]) + Math.abs(position[1]) <= Table.MOST_COORDINATE)) {
      throw new BadInputException(
          "pixel (%s, %s) is on or above the horizon of --homography, so it is not on the ground"
              .formatted(Decimals.brief(u), Decimals.brief(v)));
    }
  }

  @Override
  public void toInput(double[] position) {
    apply(toImage, position);
  }

  private static void apply(double[] h, double[] position) {
    double u = position[0];
    double v = position[1];
    double w = h[6] * u + h[7] * v + h[8];
    position[0] = w > 0 ? (h[0] * u + h[1] * v + h[2]) / w : Double.NaN;
    position[1] = w > 0 ? (h[3] * u + h[4] * v + h[5]) / w : Double.NaN;
  }

  /** The matrix, row by row. */
  @Override
  public String toString() {
    return Arrays.toString(toGround);
  }
}
