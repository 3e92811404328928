package orl.internal.run;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import orl.internal.engine.Engine;
import orl.internal.experts.Batch;
import orl.internal.experts.Episode;
import orl.internal.experts.PathPrefetcher;
import orl.internal.io.Spool;
import orl.internal.live.LiveScene;
import orl.internal.live.Pipeline;
import orl.internal.method.EpisodeBatch;
import orl.internal.method.EpisodeForecast;
import orl.internal.method.EpisodeMethod;
import orl.internal.method.LiveMethod;
import orl.internal.method.Method;
import orl.internal.method.live.Prediction;
import orl.internal.motion.SceneMap;
import orl.internal.score.Forecasts;
import orl.internal.support.Progress;
import orl.internal.support.StageTimer;
import orl.internal.support.Workers;
import orl.internal.tracks.Video;

/**
 * Runs every method of a plan on batches that come in order. An episode method gets a whole group
 * at once; a live method passes through a video when the first of its batches comes.
 */
public final class MethodRunner implements AutoCloseable {
  /** A batch's scored episodes with all their forecasts. */
  public record Solved(
      PathPrefetcher.Ready ready, List<PathPrefetcher.Item> items, List<Forecasts> forecasts) {}

  /** The passes through one video, by method. */
  private record Passes(Spool spool, Map<String, LivePass> byMethod) {}

  private final RunPlan plan;
  private final Engine engine;
  private final Workers workers;
  private final StageTimer timer;
  private final Pipeline pipeline;
  private final Optional<RunState> state;
  private final Map<String, Passes> passes = new HashMap<>();

  public MethodRunner(
      RunPlan plan, Engine engine, int threads, StageTimer timer, Optional<RunState> state) {
    this.plan = plan;
    this.engine = engine;
    this.workers = new Workers(threads);
    this.timer = timer;
    this.state = state;
    ExpertChoice choice = plan.inputs().choice();
    // The passes run side by side, so each has one thread.
    pipeline = Pipeline.of(choice.head(), choice.user(), new Workers(1));
  }

  /** Gives each of {@code batches} to {@code sink} once it is solved. */
  public void run(List<Batch> batches, Progress progress, Consumer<Solved> sink) {
    timer.add(
        "experts",
        plan.inputs()
            .forEachGroup(
                batches,
                engine.preferredLearners(),
                plan.horizon(),
                progress,
                group -> solve(group, sink)));
  }

  private void solve(List<PathPrefetcher.Ready> group, Consumer<Solved> sink) {
    List<PathPrefetcher.Item> items =
        group.stream().flatMap(ready -> scoredItems(ready).stream()).toList();
    dropPassesBut(group.get(0).batch().video());
    Map<String, List<EpisodeForecast>> solved = new ConcurrentHashMap<>();
    List<Runnable> jobs = new ArrayList<>();
    group.forEach(ready -> jobs.addAll(passJobs(ready.batch().video(), ready.map())));
    jobs.add(
        Math.min(1, jobs.size()),
        () -> solved.putAll(timer.time("engine", () -> solveEpisodes(items))));
    runAll(jobs);

    int next = 0;
    for (PathPrefetcher.Ready ready : group) {
      List<PathPrefetcher.Item> own = scoredItems(ready);
      List<Forecasts> forecasts = new ArrayList<>();
      for (PathPrefetcher.Item item : own) {
        int place = next++;
        forecasts.add(
            gather(
                ready.batch().video(),
                item.episode(),
                plan.methods(),
                method -> solved.get(method).get(place)));
      }
      sink.accept(new Solved(ready, own, forecasts));
    }
  }

  private List<PathPrefetcher.Item> scoredItems(PathPrefetcher.Ready ready) {
    return ready.items().stream().filter(item -> !plan.scored(item.episode()).isEmpty()).toList();
  }

  private void runAll(List<Runnable> jobs) {
    workers.map(
        jobs,
        (worker, job) -> {
          job.run();
          return job;
        });
  }

  private Map<String, List<EpisodeForecast>> solveEpisodes(List<PathPrefetcher.Item> items) {
    EpisodeBatch batch =
        new EpisodeBatch(
            items.stream().map(PathPrefetcher.Item::problem).toList(),
            items.stream().map(item -> plan.scored(item.episode())).toList(),
            plan.settings().orl(),
            engine);
    Map<String, List<EpisodeForecast>> solved = new HashMap<>();
    for (Method method : plan.methods()) {
      if (method instanceof EpisodeMethod whole && !items.isEmpty()) {
        solved.put(method.name(), whole.forecast(batch));
      }
    }
    return solved;
  }

  /** None if the video has had its passes. */
  private List<Runnable> passJobs(Video video, SceneMap map) {
    if (passes.containsKey(video.name())) {
      return List.of();
    }
    Passes own = new Passes(new Spool(), new ConcurrentHashMap<>());
    passes.put(video.name(), own);
    List<Runnable> jobs = new ArrayList<>();
    for (Method method : plan.methods()) {
      if (method instanceof LiveMethod live && !(method instanceof EpisodeMethod)) {
        jobs.add(() -> own.byMethod().put(method.name(), pass(live, video, map, own.spool())));
      }
    }
    return jobs;
  }

  private LivePass pass(LiveMethod method, Video video, SceneMap map, Spool spool) {
    long start = System.nanoTime();
    Pipeline own = pipeline.withMap(map);
    LiveScene scene = own.open(method, plan.liveSettings(video), video);
    state.ifPresent(kept -> kept.restore(video, scene));
    LivePass pass = new LivePass(plan, video, scene, spool);
    state.ifPresent(kept -> kept.keep(video, scene));
    long head = own.headNanos().sum();
    timer.add("motion_head", (double) head / 1e9);
    timer.add(method.name().replace('-', '_'), (double) (System.nanoTime() - start - head) / 1e9);
    return pass;
  }

  Pipeline pipeline() {
    return pipeline;
  }

  /** Has the live methods learn from a video that has no episode. */
  void learnFrom(Video video) {
    dropPassesBut(video);
    runAll(passJobs(video, plan.inputs().experts().advise(video, List.of()).map()));
  }

  /**
   * The forecasts of some methods: the live ones' from their passes, and the rest from {@code
   * others}.
   */
  Forecasts gather(
      Video video,
      Episode episode,
      List<Method> methods,
      Function<String, EpisodeForecast> others) {
    Map<String, EpisodeForecast> byMethod = new LinkedHashMap<>();
    for (Method method : methods) {
      byMethod.put(
          method.name(),
          passOf(video, method.name())
              .map(pass -> pass.of(episode, method.givesRadius()))
              .orElseGet(() -> others.apply(method.name())));
    }
    return new Forecasts(
        plan.horizon(),
        episode.targets(plan.horizon()),
        plan.scored(episode).stream().toArray(),
        byMethod);
  }

  /** The futures of an episode that has just been solved, by method and scored step. */
  public Map<String, List<List<Prediction.Future>>> futures(Solved solved, int item) {
    Episode episode = solved.items().get(item).episode();
    Map<String, List<List<Prediction.Future>>> byMethod = new LinkedHashMap<>();
    for (Method method : plan.methods()) {
      passOf(solved.ready().batch().video(), method.name())
          .filter(pass -> method.givesFutures() && plan.settings().futures() != null)
          .ifPresent(
              pass ->
                  byMethod.put(
                      method.name(),
                      plan.scored(episode).stream()
                          .mapToObj(made -> pass.futures(episode, made))
                          .toList()));
    }
    return byMethod;
  }

  /** Of a video that is being solved; empty for an episode method. */
  Optional<LivePass> passOf(Video video, String method) {
    return Optional.ofNullable(passes.get(video.name()).byMethod().get(method));
  }

  Workers workers() {
    return workers;
  }

  private void dropPassesBut(Video kept) {
    for (String name : List.copyOf(passes.keySet())) {
      if (!name.equals(kept.name())) {
        passes.remove(name).spool().close();
      }
    }
  }

  @Override
  public void close() {
    passes.values().forEach(own -> own.spool().close());
    workers.close();
  }
}
