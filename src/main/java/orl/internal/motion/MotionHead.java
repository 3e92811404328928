package orl.internal.motion;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.zip.CRC32;
import orl.internal.support.BadInputException;

/**
 * A small network that forecasts one position from the latest past, and the online settings that
 * were tuned with it. Immutable and thread-safe. {@code docs/model.md} describes its file.
 */
public final class MotionHead {
  private static final int MAGIC = 0x4f524c4d; // "ORLM"
  private static final int VERSION = 1;

  /** Constant velocity and standing, which follow the learned experts. */
  private static final int FIXED_EXPERTS = 2;

  private final List<Layer> layers = new ArrayList<>();
  private final List<TunedHorizon> tunings = new ArrayList<>();
  private final int experts;

  private MotionHead(ByteBuffer in) {
    int width = MotionFeatures.COUNT;
    for (int left = in.getInt(); left > 0; left--) {
      Layer layer = Layer.read(in, width);
      layers.add(layer);
      width = layer.outputs();
    }
    experts = width / 2 + FIXED_EXPERTS;
    for (int left = in.getInt(); left > 0; left--) {
      tunings.add(TunedHorizon.read(in, experts));
    }
    if (layers.isEmpty() || width < 3 || width % 2 == 0 || tunings.isEmpty() || in.hasRemaining()) {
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

  /** How many forecasts a {@link Predictor} writes. */
  public int experts() {
    return experts;
  }

  /** How far back a {@link Predictor} reads. It works with any less, down to one sample. */
  public double historySeconds() {
    return MotionFeatures.HISTORY_SECONDS;
  }

  public Predictor predictor(SceneMap map, double stepsPerSecond, int horizonSteps) {
    check(stepsPerSecond, horizonSteps);
    return new Predictor(layers, map, stepsPerSecond, horizonSteps);
  }

  /** The settings of the tuned horizon that is nearest by ratio, converted to the frame rate. */
  public OnlineTuning tuning(double stepsPerSecond, int horizonSteps) {
    check(stepsPerSecond, horizonSteps);
    double seconds = horizonSteps / stepsPerSecond;
    Comparator<TunedHorizon> byRatio =
        Comparator.comparingDouble(
            tuned -> Math.max(seconds / tuned.horizonSeconds(), tuned.horizonSeconds() / seconds));
    return Collections.min(tunings, byRatio).at(stepsPerSecond);
  }

  private static void check(double stepsPerSecond, int horizonSteps) {
    if (!(stepsPerSecond > 0 && Double.isFinite(stepsPerSecond)) || horizonSteps < 1) {
      throw new BadInputException(
          "the frame rate and the horizon must be positive, not %s and %d"
              .formatted(stepsPerSecond, horizonSteps));
    }
  }
}
