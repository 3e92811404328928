package orl.internal.tracks;

import java.util.List;
import java.util.Optional;
import orl.internal.support.Decimals;
import orl.internal.support.Limits;
import orl.internal.tracks.time.Resampler;
import orl.internal.tracks.time.TimeColumn;

/**
 * What the frames and positions of some data mean.
 *
 * @param frameStep frame numbers between samples
 * @param fps frame numbers a second
 * @param maxGap the most missed samples in a row that a walk survives
 * @param scaleKnown whether {@code units} is known to bring the data to SDD's scale
 * @param times what the time column holds, if there is one
 */
public record Conventions(
    Format format,
    long frameStep,
    double fps,
    Units units,
    int dimension,
    int maxGap,
    boolean scaleKnown,
    Optional<TimeColumn> times) {

  public Conventions {
    double rate = fps / (double) frameStep;
    Limits.check(
        rate <= 1000,
        "samples a second",
        "at most 1000"
            + (times.isPresent() ? " (times that are numbers must be seconds, not days)" : ""),
        rate);
  }

  /** What the flags say, and for the rest what the data says or its format's default is. */
  public static Conventions of(
      Format format,
      int dimension,
      long step,
      double fps,
      Optional<String> unit,
      Optional<TimeColumn> times,
      ReadOptions options) {
    double chosenFps = options.fps().orElse(fps);
    Units units =
        Units.of(
            options.homography().isPresent() ? Optional.of("m") : options.unit().or(() -> unit),
            options.scale());
    return new Conventions(
        format,
        step,
        chosenFps,
        units,
        dimension,
        options.maxGap(chosenFps / (double) step, format == Format.SDD ? 0 : 1),
        format == Format.SDD || options.scale().isPresent() || !units.name().equals("px"),
        times);
  }

  /** Whether the rows have times in place of frames. */
  public boolean isTimed() {
    return times.filter(TimeColumn::givesFrames).isPresent();
  }

  /** The columns that forecasts gain from an input with times, and from a homography. */
  public static List<String> extraColumns(boolean times, boolean image) {
    return List.of("time", "made_at_time", "u", "v").subList(times ? 0 : 2, image ? 4 : 2);
  }

  /** For one track of timed rows. */
  public Resampler resampler() {
    return new Resampler(frameStep, stepsPerSecond(), maxGap, dimension);
  }

  public double stepsPerSecond() {
    return fps / (double) frameStep;
  }

  @Override
  public String toString() {
    return Decimals.format(
        "%s, frame step %d at %s fps (sampled at %s Hz), unit %s",
        format.title(), frameStep, Decimals.brief(fps), Decimals.brief(stepsPerSecond()), units);
  }
}
