package orl.internal.tracks;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import orl.internal.support.Limits;

/**
 * What the user said about the input. Whatever is empty is detected, or follows the format.
 *
 * @param labels the classes to keep; none for pedestrians
 * @param fps frame numbers a second
 * @param frameStep frame numbers between samples
 * @param scale pixels in a unit of the data
 * @param keep which scenes to use, by name
 * @param photos a folder of scene photos in SDD's layout
 * @param masks a folder of semantic masks in Y-net's layout
 */
public record ReadOptions(
    Optional<Format> format,
    Optional<Charset> encoding,
    List<String> labels,
    Optional<Double> fps,
    Optional<Long> frameStep,
    Optional<String> unit,
    Optional<Double> scale,
    Predicate<String> keep,
    Optional<Path> photos,
    Optional<Path> masks) {

  public static final ReadOptions DEFAULT =
      new ReadOptions(
          Optional.empty(),
          Optional.empty(),
          List.of(),
          Optional.empty(),
          Optional.empty(),
          Optional.empty(),
          Optional.empty(),
          scene -> true,
          Optional.empty(),
          Optional.empty());

  public ReadOptions {
    labels = List.copyOf(labels);
    fps.ifPresent(v -> Limits.check(v >= 1e-3 && v <= 1e9, "--fps", "between 0.001 and 1e9", v));
    frameStep.ifPresent(v -> Limits.checkCount("--frame-step", v, 1_000_000_000_000L));
    scale.ifPresent(v -> Limits.check(v >= 1e-6 && v <= 1e6, "--scale", "between 1e-6 and 1e6", v));
    unit.ifPresent(
        v -> Limits.check(v.matches("\\p{L}{1,20}"), "--unit", "a word such as px or m", v));
    unit.ifPresent(
        v ->
            Limits.check(
                scale.isPresent() || Units.isKnown(v),
                "--unit",
                "px, m, cm or mm unless --scale is given",
                v));
  }

  /** Whether rows of this class are used. */
  boolean keepsLabel(String label) {
    return labels.isEmpty()
        ? label.equalsIgnoreCase("Pedestrian")
        : labels.stream().anyMatch(l -> l.equalsIgnoreCase(label) || l.equalsIgnoreCase("all"));
  }
}
