package orl.internal.tracks;

import java.util.Map;
import java.util.Optional;
import orl.internal.support.Decimals;

/**
 * The data's unit of length. Inside orl everything is in pixels, because the model, lambda and eps
 * are; results are converted back.
 *
 * @param scale pixels in one unit
 */
public record Units(String name, double scale) {
  /** A pixel of SDD is about 4 cm of ground. */
  private static final Map<String, Double> SCALES =
      Map.of("px", 1.0, "m", 25.0, "cm", 0.25, "mm", 0.025);

  /** What the flags say, with the format's convention for what they leave open. */
  public static Units of(Optional<String> unit, Optional<Double> scale, boolean metric) {
    boolean scaled = scale.isPresent() && scale.get() != 1;
    String name = unit.orElse(metric ? "m" : scaled ? "units" : "px");
    return new Units(name, scale.orElseGet(() -> SCALES.get(name)));
  }

  static boolean isKnown(String name) {
    return SCALES.containsKey(name);
  }

  public double length(double pixels) {
    return pixels / scale;
  }

  public double area(double squarePixels) {
    return squarePixels / (scale * scale);
  }

  @Override
  public String toString() {
    return scale == 1 && name.equals("px")
        ? name
        : name + " (taken as " + Decimals.brief(scale) + " px each)";
  }
}
