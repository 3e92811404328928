package orl.internal.tracks;

import java.util.Map;
import java.util.Optional;
import orl.internal.support.Decimals;
import orl.internal.support.Limits;

/**
 * The data's unit of length. Inside orl everything is in pixels, because the model, lambda and eps
 * are; results are converted back.
 *
 * @param scale pixels in one unit
 */
public record Units(String name, double scale) {
  /** The scale of SDD, in which the pretrained weights work. */
  public static final double USUAL_PIXELS_PER_METRE = 25;

  /** A pixel of SDD is about 4 cm of ground. */
  private static final Map<String, Double> SCALES =
      Map.of("px", 1.0, "m", 25.0, "cm", 0.25, "mm", 0.025);

  /** What was stated, with pixels for what was left open. */
  public static Units of(Optional<String> unit, Optional<Double> scale) {
    String name = unit.orElse(scale.orElse(1.0) != 1 ? "units" : "px");
    Limits.check(
        scale.isPresent() || SCALES.containsKey(name),
        "--unit",
        "px, m, cm, mm or deg unless --scale is given",
        name);
    return new Units(name, scale.orElseGet(() -> SCALES.get(name)));
  }

  public boolean isMetric() {
    return !name.equals("px") && SCALES.containsKey(name);
  }

  /** How many metres one unit is, going by its name if that is metric, and else by its scale. */
  public double metres() {
    return (isMetric() ? SCALES.get(name) : scale) / SCALES.get("m");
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
