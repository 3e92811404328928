package orl.internal.run;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import orl.internal.engine.Problem;
import orl.internal.experts.Batch;
import orl.internal.experts.Episode;
import orl.internal.experts.ExpertSource;
import orl.internal.experts.FileExperts;
import orl.internal.experts.ModelExperts;
import orl.internal.experts.NoPaths;
import orl.internal.experts.PathPrefetcher;
import orl.internal.live.ScaleHistory;
import orl.internal.support.BadInputException;
import orl.internal.support.Decimals;
import orl.internal.support.Progress;
import orl.internal.support.UnavailableException;
import orl.internal.tracks.Video;
import orl.internal.tracks.Walk;
import orl.internal.tracks.input.Dataset;

/**
 * Tracks with their experts, cut into batches and ready to be worked through.
 *
 * @param notes what the results should say of how they were used; a run may add to it
 */
public record RunInputs(
    Dataset data,
    ExpertChoice choice,
    ExpertSource experts,
    List<Batch> batches,
    List<String> notes,
    boolean simulated)
    implements AutoCloseable {

  /**
   * Cuts the data into episodes.
   *
   * @param horizon that of a run; empty for a job that needs offline paths and the usual past
   */
  public static RunInputs of(
      Dataset data,
      ExpertChoice choice,
      OptionalInt horizon,
      boolean simulated,
      Progress progress) {
    List<String> notes = new ArrayList<>();
    Consumer<String> tell = ((Consumer<String>) progress::note).andThen(notes::add);
    ScaleHistory scales = new ScaleHistory(data, tell);
    double rate = data.stepsPerSecond();
    IntSupplier past =
        () ->
            choice
                .past()
                .orElseGet(
                    () ->
                        choice.rolling().isPresent()
                            ? 1
                            : horizon.isPresent()
                                ? PastChoice.forHorizon(data, horizon.getAsInt(), tell)
                                : PastChoice.usual(rate));
    ExpertSource experts;
    if (choice.paths().isPresent()) {
      experts = new FileExperts(choice.paths().get(), data, progress::note);
    } else if (choice.model().isPresent()) {
      ExpertChoice.Model model = choice.model().get();
      experts =
          new ModelExperts(model.open(rate), rate, past.getAsInt(), model.cache(), scales::at);
    } else if (horizon.isPresent()) {
      experts = NoPaths.of(past.getAsInt(), horizon.getAsInt(), rate, choice.rolling());
    } else {
      throw new BadInputException(
          "this needs offline paths, from the model or from an experts file; rolling forecasts and"
              + " --no-pretrained are for run, stream and evaluate --protocol");
    }
    return new RunInputs(
        data, choice, experts, Batch.plan(data.videos(), experts), notes, simulated);
  }

  /** The same episodes, for methods that need no paths: the model at most reads the photos. */
  RunInputs withoutPaths(boolean readsPhotos) {
    return new RunInputs(
        data,
        choice,
        NoPaths.inPlaceOf(experts, data.videos(), readsPhotos),
        batches,
        notes,
        simulated);
  }

  /** The scenes that the model or the head has seen. */
  public List<String> trainedOn() {
    return data.videos().stream().map(Video::name).filter(choice.trainedOn()).toList();
  }

  /** Refuses a horizon at which nothing could be scored. */
  public void checkScorable(int horizon) {
    if (batches.stream()
        .flatMap(batch -> batch.episodes().stream())
        .anyMatch(episode -> !episode.scored(horizon).isEmpty())) {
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
        Batch.mostSteps(batches) > horizon
            ? "no track was seen twice exactly "
                + Decimals.count(horizon, "step")
                + " apart, so nothing can be scored; change --horizon, or give --frame-step"
            : "no walk is long enough to score: "
                + longest()
                + ", and one needs its past and then "
                + Decimals.count(horizon, "step")
                + "; lower --horizon or --past, or check --fps");
  }

  /** Refuses at once what must run out of memory. */
  public void checkFits() {
    long steps = Batch.mostSteps(batches);
    if (bytes(steps) > Runtime.getRuntime().maxMemory()) {
      throw new UnavailableException(
          "an episode of "
              + Decimals.count(steps, "step")
              + " and "
              + Decimals.count(experts.count(), "expert")
              + " needs over "
              + (bytes(steps) >> 20)
              + " MB; give Java more, as with JAVA_OPTS=-Xmx8g");
    }
  }

  /** An engine holds its steps several times over. */
  private long bytes(long steps) {
    return 4 * steps * Math.max(1, experts.count()) * data.dimension() * Double.BYTES;
  }

  /** The size of the job, for choosing a back end. */
  public long expertSteps() {
    return batches.stream()
            .flatMap(batch -> batch.episodes().stream())
            .mapToLong(Episode::steps)
            .sum()
        * experts.count();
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
  public double forEach(List<Batch> some, Progress progress, Consumer<PathPrefetcher.Ready> work) {
    return forEachGroup(some, 0, 1, progress, group -> group.forEach(work));
  }

  /**
   * Like {@link #forEach}, in groups that may span videos. Each has about {@code learners} learners
   * at this horizon if the heap allows, and at least one batch.
   */
  public double forEachGroup(
      List<Batch> some,
      long learners,
      int horizon,
      Progress progress,
      Consumer<List<PathPrefetcher.Ready>> work) {
    try (PathPrefetcher advised = new PathPrefetcher(some, experts, progress)) {
      while (advised.hasNext()) {
        List<PathPrefetcher.Ready> group = new ArrayList<>();
        long held = 0;
        long steps = 0;
        do {
          group.add(advised.next());
          for (PathPrefetcher.Item item : group.get(group.size() - 1).scorable(horizon)) {
            held +=
                (long) Math.min(horizon, item.episode().steps() - horizon) * item.paths().experts();
            steps += item.episode().steps();
          }
        } while (advised.hasNext()
            && held < learners
            && bytes(steps) < Runtime.getRuntime().maxMemory() / 4);
        work.accept(group);
      }
      return advised.seconds();
    }
  }

  /**
   * The scorable episodes, or as many of the first batches' as fit in a third of the heap, in the
   * groups that a run would give to an engine that prefers so many {@code learners}.
   */
  public List<List<Problem>> inMemory(long learners, int horizon, Progress progress) {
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
    List<List<Problem>> groups = new ArrayList<>();
    forEachGroup(
        fitting,
        learners,
        horizon,
        progress,
        group ->
            groups.add(
                group.stream()
                    .flatMap(ready -> ready.scorable(horizon).stream())
                    .map(PathPrefetcher.Item::problem)
                    .toList()));
    return groups;
  }

  @Override
  public void close() {
    experts.close();
  }
}
