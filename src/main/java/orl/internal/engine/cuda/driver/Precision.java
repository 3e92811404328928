package orl.internal.engine.cuda.driver;

import java.nio.ByteBuffer;
import java.util.Locale;

/** The type {@code real} of the kernels. */
public enum Precision {
  FP64("double", Double.BYTES),
  FP32("float", Float.BYTES);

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

  /** Appends {@code values}, less their {@link #origin}. */
  public void put(ByteBuffer to, double[] values, double origin) {
    if (this == FP64) {
      to.asDoubleBuffer().put(values);
      to.position(to.position() + values.length * bytes);
    } else {
      for (double value : values) {
        to.putFloat((float) (value - origin));
      }
    }
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
