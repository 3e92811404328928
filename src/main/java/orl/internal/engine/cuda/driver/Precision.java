package orl.internal.engine.cuda.driver;

import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.Locale;

/** The type {@code real} of the kernels. */
public enum Precision {
  FP64("double", Double.BYTES),
  FP32("float", Float.BYTES);

  /** Floats are rounded this many at a time, and then copied in bulk. */
  private static final int BLOCK = 1024;

  private static final ThreadLocal<float[]> ROUNDED =
      ThreadLocal.withInitial(() -> new float[BLOCK]);

  public final String type;
  public final int bytes;

  Precision(String type, int bytes) {
    this.type = type;
    this.bytes = bytes;
  }

  /**
   * What to subtract from a coordinate of an episode. Floats are measured from its first position,
   * so that their accuracy does not depend on how far from zero it lies.
   */
  public double origin(double[] truth) {
    return this == FP32 ? truth[0] : 0;
  }

  /** Appends the first {@code count} values, less their {@link #origin}. */
  public void put(ByteBuffer to, double[] values, int count, double origin) {
    if (this == FP64) {
      to.asDoubleBuffer().put(values, 0, count);
    } else {
      FloatBuffer floats = to.asFloatBuffer();
      float[] block = ROUNDED.get();
      for (int from = 0; from < count; from += BLOCK) {
        int size = Math.min(BLOCK, count - from);
        for (int i = 0; i < size; i++) {
          block[i] = (float) (values[from + i] - origin);
        }
        floats.put(block, 0, size);
      }
    }
    to.position(to.position() + count * bytes);
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
