package orl.internal.cli.option;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import orl.internal.tracks.Format;
import orl.internal.tracks.ReadOptions;
import picocli.CommandLine.Option;

/** The flags that say how to understand a table of positions. */
public final class TableOptions {
  @Option(
      names = "--format",
      paramLabel = "NAME",
      description = "One of ${COMPLETION-CANDIDATES} (default: detected).")
  public Optional<Format> format = Optional.empty();

  @Option(
      names = "--columns",
      paramLabel = "MAP",
      description =
          "Which column is which, by heading or by number from 1: track=A,frame=B,x=3,y=4. Other"
              + " keys: scene, time, z, lon, lat, left, top, right, bottom, width, height, label,"
              + " confidence.")
  public Optional<String> columns = Optional.empty();

  @Option(
      names = "--labels",
      paramLabel = "CLASS",
      split = ",",
      description = "The classes to use, by name or number, or all (default: people).")
  public List<String> labels = new ArrayList<>();

  @Option(
      names = "--min-confidence",
      paramLabel = "P",
      description = "Leave out rows of less confidence (default: those of 0 or less).")
  public Optional<Double> minConfidence = Optional.empty();

  @Option(
      names = "--max-gap",
      paramLabel = "TIME",
      description =
          "The longest run of missed samples that a walk survives (default: 1s; 0 for SDD).")
  public Optional<TimeSpan> maxGap = Optional.empty();

  @Option(names = "--strict", description = "Stop at a bad row, rather than skip it.")
  public boolean strict;

  @Option(
      names = "--fps",
      paramLabel = "N",
      description = "Frame numbers a second (default: what the data says, or else 30).")
  public Optional<Double> fps = Optional.empty();

  @Option(
      names = "--frame-step",
      paramLabel = "N",
      description = "Frame numbers between samples (default: detected).")
  public Optional<Long> frameStep = Optional.empty();

  @Option(
      names = "--unit",
      paramLabel = "NAME",
      description = "The unit of positions: px, m, cm, mm or deg (default: the format's).")
  public Optional<String> unit = Optional.empty();

  @Option(
      names = "--homography",
      paramLabel = "FILE",
      description =
          "A 3 x 3 matrix from image pixels to ground metres, or four or more points u,v,x,y to fit"
              + " one to.")
  public Optional<Path> homography = Optional.empty();

  @Option(
      names = "--anchor",
      paramLabel = "foot|centre",
      description = "The point of a box to use (default: foot with --homography, else centre).")
  public Optional<String> anchor = Optional.empty();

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

  /** The options, with {@code keep} choosing scenes by name. */
  public ReadOptions read(Predicate<String> keep) {
    ReadOptions read = ReadOptions.DEFAULT.withScenes(keep).withLabels(labels).withStrict(strict);
    read = format.map(read::withFormat).orElse(read);
    read = columns.map(read::withColumns).orElse(read);
    read = minConfidence.map(read::withMinConfidence).orElse(read);
    read = fps.map(read::withFps).orElse(read);
    read = frameStep.map(read::withFrameStep).orElse(read);
    read = unit.map(read::withUnit).orElse(read);
    read = homography.map(read::withHomography).orElse(read);
    read = anchor.map(read::withAnchor).orElse(read);
    read = scale.map(read::withScale).orElse(read);
    read = encoding.map(read::withEncoding).orElse(read);
    read = photos.map(read::withPhotos).orElse(read);
    read = masks.map(read::withMasks).orElse(read);
    return maxGap.isEmpty()
        ? read
        : read.withMaxGap(maxGap.get().amount(), maxGap.get().inSeconds());
  }
}
