package orl.internal.tracks;

import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import orl.internal.support.BadInputException;
import orl.internal.support.Limits;
import orl.internal.text.ColumnChoice;
import orl.internal.text.Table;
import orl.internal.text.UnitWords;
import orl.internal.tracks.ground.Homography;

/**
 * What the user said about the input. Whatever is empty is detected, or follows the format.
 * Immutable: each {@code with} method checks its value and returns a copy.
 */
public final class ReadOptions implements Cloneable {
  public static final ReadOptions DEFAULT = new ReadOptions();

  private Optional<Format> format = Optional.empty();
  private Optional<Charset> encoding = Optional.empty();
  private ColumnChoice columns = ColumnChoice.NONE;
  private boolean strict;
  private List<String> labels = List.of();
  private Optional<Double> minConfidence = Optional.empty();
  private Predicate<String> keep = scene -> true;
  private Optional<Double> fps = Optional.empty();
  private Optional<Long> frameStep = Optional.empty();
  private Optional<Gap> maxGap = Optional.empty();
  private Optional<String> unit = Optional.empty();
  private Optional<Double> scale = Optional.empty();
  private boolean degrees;
  private Optional<Homography> homography = Optional.empty();
  private Optional<Boolean> foot = Optional.empty();
  private Optional<Path> photos = Optional.empty();
  private Optional<Path> masks = Optional.empty();

  private record Gap(double amount, boolean inSeconds) {}

  private ReadOptions() {}

  private ReadOptions with(Consumer<ReadOptions> change) {
    try {
      ReadOptions copy = (ReadOptions) clone();
      change.accept(copy);
      return copy;
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }

  public ReadOptions withFormat(Format format) {
    return with(copy -> copy.format = Optional.of(format));
  }

  /** The encoding of files that do not show their own. */
  public ReadOptions withEncoding(Charset encoding) {
    return with(copy -> copy.encoding = Optional.of(encoding));
  }

  /** As {@code --columns} takes them: {@code track=A,frame=B,x=3,y=4}. */
  public ReadOptions withColumns(String columns) {
    return with(copy -> copy.columns = ColumnChoice.parse(columns));
  }

  /** Whether a bad row is an error, rather than skipped. */
  public ReadOptions withStrict(boolean strict) {
    return with(copy -> copy.strict = strict);
  }

  /** The names or numbers of the classes to keep, or "all"; none for people. */
  public ReadOptions withLabels(List<String> labels) {
    return with(
        copy -> copy.labels = labels.stream().map(l -> Table.canonical(l.strip())).toList());
  }

  public ReadOptions withMinConfidence(double least) {
    Limits.check(Double.isFinite(least), "--min-confidence", "a finite number", least);
    return with(copy -> copy.minConfidence = Optional.of(least));
  }

  /** Which scenes to use, by name. */
  public ReadOptions withScenes(Predicate<String> keep) {
    return with(copy -> copy.keep = keep);
  }

  /** Frame numbers a second. */
  public ReadOptions withFps(double fps) {
    Limits.check(fps >= 1e-6 && fps <= 1e9, "--fps", "between 1e-6 and 1e9", fps);
    return with(copy -> copy.fps = Optional.of(fps));
  }

  /** Frame numbers between samples. */
  public ReadOptions withFrameStep(long step) {
    Limits.checkCount("--frame-step", step, 1_000_000_000_000L);
    return with(copy -> copy.frameStep = Optional.of(step));
  }

  public ReadOptions withMaxGapSteps(long steps) {
    return withMaxGap((double) steps, false);
  }

  /** Every missed sample ends a walk, as the protocols want, unless a gap was already given. */
  public ReadOptions withNoGapUnlessGiven() {
    return maxGap.isPresent() ? this : withMaxGapSteps(0);
  }

  public ReadOptions withMaxGap(double amount, boolean inSeconds) {
    Limits.check(amount >= 0 && amount <= 1e9, "--max-gap", "between 0 and 1e9", amount);
    return with(copy -> copy.maxGap = Optional.of(new Gap(amount, inSeconds)));
  }

  /** Any word but px, m, cm, mm and deg needs a scale too. Degrees are projected to metres. */
  public ReadOptions withUnit(String unit) {
    Limits.check(unit.matches("\\p{L}{1,20}"), "--unit", "a word such as px or m", unit);
    return with(
        copy -> {
          copy.degrees = UnitWords.isDegrees(unit);
          copy.unit = Optional.of(copy.degrees ? "m" : unit);
        });
  }

  /**
   * The file of a matrix from the input's pixels to metres on the ground, or of points to fit one
   * to.
   */
  public ReadOptions withHomography(Path file) {
    return with(copy -> copy.homography = Optional.of(Homography.read(file)));
  }

  /** The point of a box that is the position: foot or centre. */
  public ReadOptions withAnchor(String anchor) {
    Limits.check(anchor.matches("(?i)foot|cent(re|er)"), "--anchor", "foot or centre", anchor);
    return with(copy -> copy.foot = Optional.of(anchor.equalsIgnoreCase("foot")));
  }

  /** A table without a track column is then one track, named after its file. */
  public ReadOptions withTrackOptional() {
    return with(copy -> copy.columns = new ColumnChoice(columns.given(), true));
  }

  /** Pixels in a unit of the data. */
  public ReadOptions withScale(double scale) {
    Limits.check(scale >= 1e-6 && scale <= 1e6, "--scale", "between 1e-6 and 1e6", scale);
    return with(copy -> copy.scale = Optional.of(scale));
  }

  /** A folder of scene photos in SDD's layout. */
  public ReadOptions withPhotos(Path folder) {
    return with(copy -> copy.photos = existing(folder));
  }

  /** A folder of semantic masks in Y-net's layout. */
  public ReadOptions withMasks(Path folder) {
    return with(copy -> copy.masks = existing(folder));
  }

  private static Optional<Path> existing(Path folder) {
    if (!Files.isDirectory(folder)) {
      throw new BadInputException(folder + " is not a folder");
    }
    return Optional.of(folder);
  }

  /** In whole steps, rounded down; {@code usualSeconds} if none was given. */
  public int maxGap(double stepsPerSecond, double usualSeconds) {
    Gap gap = maxGap.orElse(new Gap(usualSeconds, true));
    double steps = gap.amount() * (gap.inSeconds() ? stepsPerSecond : 1);
    return (int) Math.min(Limits.HORIZON, steps + 1e-9);
  }

  public Optional<Format> format() {
    return format;
  }

  public Optional<Charset> encoding() {
    return encoding;
  }

  public ColumnChoice columns() {
    return columns;
  }

  public boolean strict() {
    return strict;
  }

  public List<String> labels() {
    return labels;
  }

  public Optional<Double> minConfidence() {
    return minConfidence;
  }

  public Predicate<String> keep() {
    return keep;
  }

  public Optional<Double> fps() {
    return fps;
  }

  public Optional<Long> frameStep() {
    return frameStep;
  }

  public Optional<String> unit() {
    return unit;
  }

  /** Whether x and y are said to be longitude and latitude. */
  public boolean degrees() {
    return degrees;
  }

  public Optional<Homography> homography() {
    return homography;
  }

  /** Whether a box's position is the middle of its bottom edge, rather than its centre. */
  public boolean footAnchor() {
    return foot.orElse(homography.isPresent());
  }

  public Optional<Double> scale() {
    return scale;
  }

  public Optional<Path> photos() {
    return photos;
  }

  public Optional<Path> masks() {
    return masks;
  }
}
