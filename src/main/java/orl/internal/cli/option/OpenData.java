package orl.internal.cli.option;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import orl.internal.campus.Campus;
import orl.internal.evaluate.Predictions;
import orl.internal.evaluate.WindowForecaster;
import orl.internal.experts.ExpertCache;
import orl.internal.experts.ExpertFile;
import orl.internal.io.Spool;
import orl.internal.model.Bundle;
import orl.internal.run.ExpertChoice;
import orl.internal.support.Decimals;
import orl.internal.support.Progress;
import orl.internal.tracks.ReadOptions;
import orl.internal.tracks.SceneFiles;
import orl.internal.tracks.Walk;
import orl.internal.tracks.ground.Degrees;
import orl.internal.tracks.input.Dataset;

/** Reads the tracks that the flags name, and holds them until it is closed. */
public final class OpenData implements AutoCloseable {
  private final Spool spool = new Spool();
  private final InputOptions options;
  private final WeightOptions weights;
  private final ReadOptions read;
  private final Progress progress;
  private final Optional<Bundle> bundle;
  private final Optional<Campus> campus;
  private final Dataset data;

  /** Without {@code paths}, the tracks are the simulated campus's. */
  public OpenData(
      List<Path> paths,
      InputOptions options,
      ReadOptions read,
      WeightOptions weights,
      int threads,
      Progress progress) {
    this(paths, options, read, weights, threads, progress, (files, spool) -> files.get());
  }

  /**
   * {@code source} gives the tracks. It is handed the usual reading of the files, and the spool.
   */
  public OpenData(
      List<Path> paths,
      InputOptions options,
      ReadOptions read,
      WeightOptions weights,
      int threads,
      Progress progress,
      BiFunction<Supplier<Dataset>, Spool, Dataset> source) {
    this.options = options;
    this.weights = weights;
    this.read = read;
    this.progress = progress;
    bundle = options.experts.bundle(weights);
    if (paths.isEmpty()) {
      progress.note(
          "No data given, so this runs on a SIMULATED campus. For the Stanford Drone Dataset: orl"
              + " reproduce, or orl run FOLDER.");
    }
    campus = paths.isEmpty() ? Optional.of(new Campus()) : Optional.empty();
    try {
      List<Path> files = campus.map(c -> List.of(c.folder())).orElse(paths);
      Dataset found = source.apply(() -> Dataset.read(files, read, spool, threads), spool);
      options.scenes.check(found);
      data = options.blind ? found.withoutPictures() : found;
    } catch (RuntimeException e) {
      close();
      throw e;
    }
    if (!isSimulated()) {
      data.describe().forEach(progress::note);
    }
    if (options.experts.file.isPresent() && data.videos().get(0).ground() instanceof Degrees) {
      progress.note(Degrees.EXPERTS_WARNING);
    }
  }

  public Dataset data() {
    return data;
  }

  public Spool spool() {
    return spool;
  }

  public boolean isSimulated() {
    return campus.isPresent();
  }

  /** Which scenes the weights in use have seen. */
  public Predicate<String> trainedOn() {
    return ExpertChoice.seenBy(bundle, !weights.noPretrained);
  }

  /** The experts for whole episodes. */
  public ExpertChoice choice(DeviceOptions device) {
    ExpertChoice choice =
        choice(
            device,
            options.experts.file.map(
                file ->
                    ExpertFile.read(file, read.encoding(), data.units().scale(), spool)
                        .matchedTo(data)));
    long blind =
        data.videos().stream().filter(video -> video.pictures().equals(SceneFiles.NONE)).count();
    if (choice.model().isPresent() && blind > 0 && !options.blind) {
      progress.note(
          "no photo for "
              + blind
              + " of "
              + Decimals.count(data.videos().size(), "scene")
              + ", so the model works from the past alone there; --scenes names a folder of"
              + " photos");
    }
    return choice;
  }

  /** The forecaster of a benchmark's windows; close it. */
  public WindowForecaster windows(DeviceOptions device) {
    return windows(
        device,
        options.experts.file.map(file -> Predictions.read(file, read.encoding(), data, spool)));
  }

  public WindowForecaster windows(DeviceOptions device, Optional<Predictions> predictions) {
    if (data.videos().stream()
        .flatMap(video -> video.walks().stream())
        .anyMatch(Walk::isResampled)) {
      progress.note(
          "the times are uneven, so the windows hold resampled positions, each of which may use a"
              + " row up to a step later; orl run forecasts from the rows' own times");
    }
    return new WindowForecaster(
        data, choice(device, predictions.map(Predictions::file)), device.threads(), progress::note);
  }

  private ExpertChoice choice(DeviceOptions device, Optional<ExpertFile> user) {
    Optional<ExpertCache> cache =
        options.cacheFolder().map(folder -> new ExpertCache(folder, progress::note));
    return new ExpertChoice(
        user,
        bundle
            .filter(b -> !weights.noModel)
            .map(
                b ->
                    new ExpertChoice.Model(
                        b, options.experts.seed, device.card(), device.threads(), cache)),
        weights.noPretrained ? Optional.empty() : Optional.of(ExpertChoice.headOf(bundle)),
        trainedOn(),
        options.experts.past(data.stepsPerSecond(), user, progress));
  }

  @Override
  public void close() {
    campus.ifPresent(Campus::close);
    spool.close();
  }
}
