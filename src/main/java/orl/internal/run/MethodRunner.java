package orl.internal.run;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import orl.internal.engine.Engine;
import orl.internal.experts.Batch;
import orl.internal.experts.Episode;
import orl.internal.experts.PathModel;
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
 * at once. A live method starts its pass through a video when the first of its batches comes; the
 * passes of several videos run side by side, with each other and with the engine.
 */
public final class MethodRunner implements AutoCloseable {
  /** A batch's scored episodes with all their forecasts. */
  public record Solved(
      PathPrefetcher.Ready ready, List<PathPrefetcher.Item> items, List<Forecasts> forecasts) {}

  /** The passes through one video, by method. */
  private record Passes(Spool spool, Map<String, CompletableFuture<LivePass>> byMethod) {
    boolean areDone() {
      return byMethod.values().stream().allMatch(CompletableFuture::isDone);
    }
  }

  /**
   * A batch whose episode methods are done; {@code solved} has a list for each, in the order of the
   * items.
   */
  private record Waiting(
      PathPrefetcher.Ready ready,
      List<PathPrefetcher.Item> items,
      Map<String, List<EpisodeForecast>> solved) {}

  private final RunPlan plan;
  private final Engine engine;
  private final Workers workers;
  private final StageTimer timer;
  private final Pipeline pipeline;
  private final Optional<RunState> state;
  private final Map<String, Passes> passes = new LinkedHashMap<>();
  private final Deque<Waiting> waiting = new ArrayDeque<>();

  /** Null if there is just one thread. */
  private final ExecutorService pool;

  public MethodRunner(
      RunPlan plan, Engine engine, int threads, StageTimer timer, Optional<RunState> state) {
    this.plan = plan;
    this.engine = engine;
    this.workers = new Workers(threads);
    pool = threads == 1 ? null : Executors.newFixedThreadPool(threads, Workers::daemon);
    this.timer = timer;
    this.state = state;
    ExpertChoice choice = plan.inputs().choice();
    // The passes run side by side, so each has one thread.
    pipeline =
        Pipeline.of(choice.head(), choice.user(), new Workers(1))
            .withModel(
                choice
                    .model()
                    .filter(model -> plan.settings().futures() != null)
                    .map(model -> model.open(plan.inputs().data().stepsPerSecond())),
                0);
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
    while (!waiting.isEmpty()) {
      finish(waiting.remove(), sink);
    }
  }

  private void solve(List<PathPrefetcher.Ready> group, Consumer<Solved> sink) {
    group.forEach(ready -> startPasses(ready.batch().video(), ready.map()));
    List<List<PathPrefetcher.Item>> items = group.stream().map(this::scoredItems).toList();
    Map<String, List<EpisodeForecast>> solved =
        timer.time("engine", () -> solveEpisodes(items.stream().flatMap(List::stream).toList()));
    for (int i = 0, from = 0; i < group.size(); from += items.get(i++).size()) {
      Map<String, List<EpisodeForecast>> own = new HashMap<>();
      for (String method : solved.keySet()) {
        own.put(method, solved.get(method).subList(from, from + items.get(i).size()));
      }
      waiting.add(new Waiting(group.get(i), items.get(i), own));
    }
    // What waits is bounded: one batch for each thread, and one more.
    while (!waiting.isEmpty()
        && (waiting.size() > workers.threads() + 1
            || passes.get(waiting.peek().ready().batch().video().name()).areDone())) {
      finish(waiting.remove(), sink);
    }
  }

  private void finish(Waiting batch, Consumer<Solved> sink) {
    Video video = batch.ready().batch().video();
    dropPassesBefore(video);
    passes.get(video.name()).byMethod().values().forEach(Workers::await);
    List<Forecasts> forecasts =
        IntStream.range(0, batch.items().size())
            .mapToObj(
                i ->
                    gather(
                        video,
                        batch.items().get(i).episode(),
                        plan.methods(),
                        method -> batch.solved().get(method).get(i)))
            .toList();
    sink.accept(new Solved(batch.ready(), batch.items(), forecasts));
  }

  private List<PathPrefetcher.Item> scoredItems(PathPrefetcher.Ready ready) {
    return ready.items().stream().filter(item -> !plan.scored(item.episode()).isEmpty()).toList();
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

  private void startPasses(Video video, SceneMap map) {
    if (passes.containsKey(video.name())) {
      return;
    }
    Passes own = new Passes(new Spool(), new HashMap<>());
    passes.put(video.name(), own);
    for (Method method : plan.methods()) {
      if (method instanceof LiveMethod live && !(method instanceof EpisodeMethod)) {
        own.byMethod()
            .put(
                method.name(),
                CompletableFuture.supplyAsync(
                    () -> pass(live, video, map, own.spool()),
                    pool == null ? Runnable::run : pool));
      }
    }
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
    startPasses(video, plan.inputs().experts().advise(video, List.of()).map());
    dropPassesBefore(video);
    passes.get(video.name()).byMethod().values().forEach(Workers::await);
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
    return Optional.ofNullable(passes.get(video.name()).byMethod().get(method)).map(Workers::await);
  }

  Workers workers() {
    return workers;
  }

  private void dropPassesBefore(Video kept) {
    List.copyOf(passes.keySet()).stream()
        .takeWhile(name -> !name.equals(kept.name()))
        .forEach(name -> passes.remove(name).spool().close());
  }

  @Override
  public void close() {
    // After a failure, a pass may still be using its spool and the model.
    passes
        .values()
        .forEach(
            own ->
                own.byMethod()
                    .values()
                    .forEach(pass -> pass.exceptionally(failure -> null).join()));
    if (pool != null) {
      pool.shutdown();
    }
    passes.values().forEach(own -> own.spool().close());
    pipeline.model().ifPresent(PathModel::close);
    workers.close();
  }
}
