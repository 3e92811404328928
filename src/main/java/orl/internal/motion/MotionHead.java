package orl.internal.motion;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32;
import orl.internal.support.BadInputException;

/**
 * A small network that forecasts one position from the latest past. Immutable and thread-safe.
 * {@code docs/model.md} describes its file.
 */
public final class MotionHead {
  private static final int MAGIC = 0x4f524c4d; // "ORLM"
  private static final int VERSION = 1;

  /**
   * The file ends with online settings that orl-plus does not use: this many numbers and one for
   * each forecast.
   */
  private static final int SETTINGS = 12;

  private final List<Layer> layers = new ArrayList<>();

  private MotionHead(ByteBuffer in) {
    int width = MotionFeatures.COUNT;
    for (int left = in.getInt(); left > 0; left--) {
      Layer layer = Layer.read(in, width);
      layers.add(layer);
      width = layer.outputs();
    }

    long settings = (long) in.getInt() * (SETTINGS + width / 2) * Double.BYTES;
    if (layers.isEmpty() || width < 3 || width % 2 == 0 || in.remaining() != settings) {
      throw new IllegalArgumentException("its parts do not fit together");
    }
  }

  /**
   * Reads a {@code motion.bin}.
   *
   * @param sourceName names the file in messages
   * @throws BadInputException if it is damaged, too new or something else
   */
  public static MotionHead read(byte[] content, String sourceName) {
    ByteBuffer in = ByteBuffer.wrap(content);
    if (content.length < 3 * Integer.BYTES || in.getInt() != MAGIC) {
      throw new BadInputException(sourceName + " is not a motion head");
    }
    int version = in.getInt();
    if (version != VERSION) {
      throw new BadInputException(
          "%s has format version %d, but this orl reads version %d; upgrade orl"
              .formatted(sourceName, version, VERSION));
    }
    int end = content.length - Integer.BYTES;
    CRC32 checksum = new CRC32();
    checksum.update(content, 0, end);
    if (in.getInt(end) != (int) checksum.getValue()) {
      throw new BadInputException(sourceName + " is damaged: its checksum is wrong");
    }
    try {
      return new MotionHead(in.limit(end));
    } catch (BufferUnderflowException e) {
      throw new BadInputException(sourceName + " is damaged: it ends too early", e);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(sourceName + " is damaged: " + e.getMessage(), e);
    }
  }

  /** How far back a {@link Predictor} reads. It works with any less, down to one sample. */
  public double historySeconds() {
    return MotionFeatures.HISTORY_SECONDS;
  }

  /** {@code mirrored} takes twice the time, and is about 1% better where there is a map. */
  public Predictor predictor(
      SceneMap map, double stepsPerSecond, int horizonSteps, boolean mirrored) {
    check(stepsPerSecond, horizonSteps);
    return new Predictor(layers, map, stepsPerSecond, horizonSteps, mirrored);
  }

  private static void check(double stepsPerSecond, int horizonSteps) {
    if (!(stepsPerSecond > 0 && Double.isFinite(stepsPerSecond)) || horizonSteps < 1) {
      throw new BadInputException(
          "the frame rate and the horizon must be positive, not %s and %d"
              .formatted(stepsPerSecond, horizonSteps));
    }
  }
}
