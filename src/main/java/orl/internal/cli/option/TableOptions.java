package orl.internal.cli.option;

import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import orl.internal.support.BadInputException;
import orl.internal.tracks.Format;
import orl.internal.tracks.ReadOptions;
import picocli.CommandLine.Option;

/** The flags that say how to understand a table of positions. */
public final class TableOptions {
  @Option(
      names = "--fps",
      paramLabel = "N",
      description = "Frame numbers a second (default: the format's; 30 for SDD and tables).")
  public Optional<Double> fps = Optional.empty();

  @Option(
      names = "--frame-step",
      paramLabel = "N",
      description = "Frame numbers between samples (default: detected; 1 in a stream).")
  public Optional<Long> frameStep = Optional.empty();

  @Option(
      names = "--unit",
      paramLabel = "NAME",
      description = "The unit of positions: px, m, cm or mm (default: the format's).")
  public Optional<String> unit = Optional.empty();

  @Option(
      names = "--scale",
      paramLabel = "PX",
      description = "Pixels in one unit (default: 25 for a metre).")
  public Optional<Double> scale = Optional.empty();

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The text encoding (default: detected).")
  public Optional<Charset> encoding = Optional.empty();

  @Option(
      names = "--scenes",
      paramLabel = "DIR",
      description = "Scene photos in SDD's layout, for a table: hyang_0 is hyang/video0.")
  public Optional<Path> photos = Optional.empty();

  @Option(
      names = "--masks",
      paramLabel = "DIR",
      description = "Semantic masks, SCENE_mask.png, to show the model in place of photos.")
  public Optional<Path> masks = Optional.empty();

  public ReadOptions read(Optional<Format> format, List<String> labels, Predicate<String> keep) {
    Stream.of(photos, masks)
        .flatMap(Optional::stream)
        .filter(folder -> !Files.isDirectory(folder))
        .findFirst()
        .ifPresent(
            folder -> {
              throw new BadInputException(folder + " is not a folder");
            });
    return new ReadOptions(
        format, encoding, labels, fps, frameStep, unit, scale, keep, photos, masks);
  }
}
