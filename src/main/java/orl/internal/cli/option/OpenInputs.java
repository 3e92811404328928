package orl.internal.cli.option;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import orl.internal.campus.Campus;
import orl.internal.experts.Batch;
import orl.internal.experts.ExpertCache;
import orl.internal.experts.ExpertFile;
import orl.internal.experts.ExpertSource;
import orl.internal.experts.FileExperts;
import orl.internal.experts.ModelExperts;
import orl.internal.experts.PathModel;
import orl.internal.io.Spool;
import orl.internal.model.Bundle;
import orl.internal.run.RunInputs;
import orl.internal.sdd.Split;
import orl.internal.support.BadInputException;
import orl.internal.support.Decimals;
import orl.internal.support.Progress;
import orl.internal.support.StageTimer;
import orl.internal.tracks.Dataset;
import orl.internal.tracks.ReadOptions;
import orl.internal.tracks.SceneFiles;
import orl.internal.tracks.Video;

/** Opens what the flags name, and holds it until it is closed. */
public final class OpenInputs implements AutoCloseable {
  private final Deque<Runnable> closers = new ArrayDeque<>();
  private final RunInputs inputs;

  /** Without {@code paths}, the tracks are the simulated campus's. */
  public OpenInputs(
      List<Path> paths,
      InputOptions options,
      DeviceOptions device,
      Progress progress,
      StageTimer clock) {
    try {
      inputs = open(paths, options, device, progress, clock);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  private RunInputs open(
      List<Path> paths,
      InputOptions options,
      DeviceOptions device,
      Progress progress,
      StageTimer clock) {
    ReadOptions read = options.read();
    int threads = device.threads();
    Optional<Bundle> bundle = options.experts.bundle(progress);
    Spool spool = new Spool();
    closers.push(spool::close);
    List<Path> sources = paths.isEmpty() ? List.of(simulate(progress)) : paths;
    Dataset found = clock.time("parsing", () -> Dataset.read(sources, read, spool, threads));
    for (String scene : options.scenes) {
      if (found.videos().stream().noneMatch(video -> video.name().equals(scene))) {
        throw new BadInputException("--scene " + scene + " is not among the scenes in use");
      }
    }
    Dataset data = options.blind ? found.withoutPictures() : found;
    if (!paths.isEmpty()) {
      data.describe().forEach(progress::note);
    }
    ExpertSource experts =
        bundle.isPresent()
            ? fromModel(bundle.get(), data, options, device, progress)
            : new FileExperts(
                clock.time(
                    "parsing",
                    () ->
                        ExpertFile.read(
                            options.experts.file.orElseThrow(),
                            read.encoding(),
                            data.units().scale(),
                            spool)),
                data,
                progress::note);
    closers.push(experts::close);
    Set<String> trainedOn = new HashSet<>(bundle.map(Bundle::trainedOn).orElse(Set.of()));
    if (bundle.flatMap(Bundle::motionFile).isEmpty()) {
      data.videos().stream().map(Video::name).filter(Split.TRAIN::has).forEach(trainedOn::add);
    }
    return new RunInputs(
        data,
        experts,
        Batch.plan(data.videos(), experts),
        ExpertOptions.head(bundle),
        trainedOn,
        paths.isEmpty());
  }

  private Path simulate(Progress progress) {
    progress.note(
        "No data given, so this runs on a SIMULATED campus. For the Stanford Drone Dataset: orl"
            + " reproduce, or orl run FOLDER.");
    Campus campus = new Campus();
    closers.push(campus::close);
    return campus.folder();
  }

  private static ExpertSource fromModel(
      Bundle bundle, Dataset data, InputOptions options, DeviceOptions device, Progress progress) {
    long blind =
        data.videos().stream().filter(video -> video.pictures().equals(SceneFiles.NONE)).count();
    if (blind > 0 && !options.blind) {
      progress.note(
          "no photo for "
              + blind
              + " of "
              + Decimals.count(data.videos().size(), "scene")
              + ", so the model works from the past alone there; --scenes names a folder of"
              + " photos");
    }
    double rate = data.stepsPerSecond();
    int past = options.experts.pastSteps(rate, progress);
    Optional<ExpertCache> cache =
        options.uncached
            ? Optional.empty()
            : Optional.of(
                new ExpertCache(options.cache.orElseGet(DefaultFolders::cache), progress::note));
    return new ModelExperts(
        new PathModel(bundle, rate, options.experts.seed, device.card(), device.threads()),
        rate,
        past,
        cache);
  }

  public RunInputs get() {
    return inputs;
  }

  @Override
  public void close() {
    while (!closers.isEmpty()) {
      closers.pop().run();
    }
  }
}
