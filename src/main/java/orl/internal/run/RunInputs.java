package orl.internal.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import orl.internal.engine.Engine;
import orl.internal.engine.Problem;
import orl.internal.experts.Batch;
import orl.internal.experts.Episode;
import orl.internal.experts.ExpertSource;
import orl.internal.experts.PathPrefetcher;
import orl.internal.experts.PathPrefetcher.Ready;
import orl.internal.io.Hashes;
import orl.internal.io.Versions;
import orl.internal.method.Methods;
import orl.internal.method.Plus;
import orl.internal.motion.MotionHead;
import orl.internal.score.RunDescription;
import orl.internal.score.RunSettings;
import orl.internal.support.BadInputException;
import orl.internal.support.Decimals;
import orl.internal.support.Progress;
import orl.internal.support.StageTimer;
import orl.internal.support.UnavailableException;
import orl.internal.support.Workers;
import orl.internal.tracks.Dataset;
import orl.internal.tracks.Video;
import orl.internal.tracks.Walk;

/**
 * Tracks with their offline paths, ready to be worked through.
 *
 * @param head the weights of orl-plus's motion head
 * @param trainedOn the scenes that the model or the head has seen
 */
@SuppressWarnings("ArrayRecordComponent") // Never written to.
public record RunInputs(
    Dataset data,
    ExpertSource experts,
    List<Batch> batches,
    byte[] head,
    Set<String> trainedOn,
    boolean simulated) {

  /** Refuses a horizon at which nothing could be scored. */
  public void checkScorable(int horizon) {
    if (Batch.mostSteps(batches) > horizon) {
      return;
    }
    if (horizon > experts.reach()) {
      throw new BadInputException(
          "the horizon of "
              + Decimals.count(horizon, "step")
              + " is beyond the experts' reach of "
              + experts.reach()
              + "; lower --horizon");
    }
    throw new BadInputException(
        "no walk is long enough to score: "
            + longest()
            + ", and one needs its past and then "
            + Decimals.count(horizon, "step")
            + "; lower --horizon or --past, or check --fps");
  }

  /** Refuses at once what must run out of memory: an engine holds an episode several times over. */
  public void checkFits() {
    long steps = Batch.mostSteps(batches);
    long bytes = 4 * steps * experts.count() * data.dimension() * Double.BYTES;
    if (bytes > Runtime.getRuntime().maxMemory()) {
      throw new UnavailableException(
          "an episode of "
              + Decimals.count(steps, "step")
              + " and "
              + Decimals.count(experts.count(), "expert")
              + " needs over "
              + (bytes >> 20)
              + " MB; give Java more, as with JAVA_OPTS=-Xmx8g");
    }
  }

  /** Says how long the longest walk is. */
  public String longest() {
    int samples =
        data.videos().stream()
            .flatMap(video -> video.walks().stream())
            .mapToInt(Walk::length)
            .max()
            .orElse(1);
    return "the longest has "
        + Decimals.count(samples, "sample")
        + " ("
        + Decimals.brief((samples - 1) / data.stepsPerSecond())
        + " s)";
  }

  /**
   * Gives each of {@code some} batches with its paths to {@code work}, and returns the experts'
   * seconds.
   */
  public double forEach(List<Batch> some, Progress progress, Consumer<Ready> work) {
    try (PathPrefetcher advised = new PathPrefetcher(some, experts, progress)) {
      advised.forEachRemaining(work);
      return advised.seconds();
    }
  }

  /** The scorable episodes, or as many of the first batches' as fit in a third of the heap. */
  public List<Problem> inMemory(int horizon, Progress progress) {
    long room =
        Runtime.getRuntime().maxMemory() / 3 / Double.BYTES / data.dimension() / experts.count();
    List<Batch> fitting = new ArrayList<>();
    for (Batch batch : batches) {
      if (room > 0 && batch.episodes().stream().anyMatch(episode -> episode.steps() > horizon)) {
        fitting.add(batch);
      }
      room -= batch.episodes().stream().mapToLong(Episode::steps).sum();
    }
    if (room <= 0) {
      progress.note(
          "warning: only the first "
              + fitting.size()
              + " of "
              + batches.size()
              + " batches fit in memory, and are used");
    }
    List<Problem> problems = new ArrayList<>();
    forEach(
        fitting,
        progress,
        ready -> ready.scorable(horizon).forEach(item -> problems.add(item.problem())));
    return problems;
  }

  public RunDescription setup(RunSettings settings, String backend, String precision) {
    List<String> scenes = data.videos().stream().map(Video::name).toList();
    List<RunDescription.Input> files =
        data.files().stream()
            .map(
                f ->
                    new RunDescription.Input(
                        simulated ? "simulated campus" : f.path().toString(),
                        f.sha256(),
                        f.format().toString(),
                        f.frameStep(),
                        f.fps()))
            .toList();

    var digest = Hashes.sha256();
    digest.update(head);
    return new RunDescription(
        Versions.orl(),
        settings,
        backend,
        precision,
        data.stepsPerSecond(),
        data.units(),
        data.dimension(),
        simulated,
        files,
        scenes,
        scenes.stream().filter(trainedOn::contains).toList(),
        experts.identity(data.videos()),
        Hashes.hex(digest),
        data.dropped(),
        data.videos().stream().mapToInt(video -> video.walks().size()).sum(),
        Batch.mostSteps(batches) - 1,
        batches.size());
  }

  public Methods methods(RunSettings settings, Engine engine, Workers workers, StageTimer clock) {
    Plus plus =
        new Plus(
            MotionHead.read(head, "the model's motion head"),
            data.stepsPerSecond(),
            settings.orl().horizon(),
            settings.coverage());
    return new Methods(
        engine, workers, settings.orl(), plus, data.stepsPerSecond(), settings.ablation(), clock);
  }
}
