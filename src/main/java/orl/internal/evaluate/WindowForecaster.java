package orl.internal.evaluate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import orl.internal.engine.Engine;
import orl.internal.engine.Problem;
import orl.internal.engine.cpu.CpuEngine;
import orl.internal.experts.Episode;
import orl.internal.experts.ExpertFile;
import orl.internal.experts.ExpertPaths;
import orl.internal.experts.ModelZoom;
import orl.internal.experts.PathModel;
import orl.internal.live.LiveScene;
import orl.internal.live.Pipeline;
import orl.internal.live.ScaleHistory;
import orl.internal.live.VideoReplay;
import orl.internal.method.ConstantVelocity;
import orl.internal.method.EpisodeBatch;
import orl.internal.method.EpisodeForecast;
import orl.internal.method.EpisodeMethod;
import orl.internal.method.LiveMethod;
import orl.internal.method.Method;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.Outputs;
import orl.internal.method.live.Prediction;
import orl.internal.method.paper.OrlSettings;
import orl.internal.run.ExpertChoice;
import orl.internal.support.BadInputException;
import orl.internal.support.Limits;
import orl.internal.support.Workers;
import orl.internal.tracks.Video;
import orl.internal.tracks.input.Dataset;

/** Forecasts a benchmark's windows: by a method, or with the experts' own paths. */
public final class WindowForecaster implements AutoCloseable {
  private static final int STEPS = Protocol.PREDICTED;
  private static final int CHUNK = 1024;
  private static final OrlSettings PAPER = OrlSettings.PAPER.withHorizon(STEPS);

  private final Dataset data;
  private final ExpertChoice choice;
  private final Optional<PathModel> model;
  private final ScaleHistory scales;
  private final int threads;

  /** The user's forecasts must be rolling ones; {@link Predictions} makes them so. */
  public WindowForecaster(Dataset data, ExpertChoice choice, int threads, Consumer<String> notes) {
    this.data = data;
    this.choice = choice;
    this.threads = threads;
    model = choice.model().map(m -> m.open(data.stepsPerSecond()));
    scales = new ScaleHistory(data, notes);
  }

  /**
   * Gives {@code sink} each window that has a forecast, with that forecast.
   *
   * @param method empty for the experts' paths
   * @param futures how many to ask a live method for; may be 0
   */
  public void forecast(
      Video video,
      List<Window> windows,
      Optional<Method> method,
      int futures,
      BiConsumer<Window, WindowForecast> sink) {
    if (method.isPresent() && !(method.get() instanceof EpisodeMethod)) {
      live(video, windows, (LiveMethod) method.get(), futures, sink);
      return;
    }
    for (int from = 0; from < windows.size(); from += CHUNK) {
      List<Window> chunk = windows.subList(from, Math.min(windows.size(), from + CHUNK));
      Map<Window, ExpertPaths> paths =
          method.filter(m -> m.needs() == Method.Needs.NOTHING).isPresent()
              ? zeroPaths(chunk)
              : expertPaths(video, chunk);
      method
          .map(m -> byEngine(video, paths, (EpisodeMethod) m))
          .orElse(paths)
          .forEach((window, own) -> sink.accept(window, WindowForecast.of(own, STEPS)));
    }
  }

  /** One pass through the scene, which learns from all that came before each window's forecast. */
  private void live(
      Video video,
      List<Window> windows,
      LiveMethod method,
      int futures,
      BiConsumer<Window, WindowForecast> sink) {
    if (method.needs() == Method.Needs.ROLLING_FORECASTS && choice.user().isEmpty()) {
      throw new BadInputException(method.name() + " needs --experts");
    }
    LiveSettings settings =
        new LiveSettings(
            PAPER,
            data.stepsPerSecond(),
            video.conventions().frameStep(),
            0,
            LiveSettings.COVERAGE,
            new Outputs(true, futures, false));
    Map<List<Integer>, List<Window>> due =
        windows.stream()
            .collect(Collectors.groupingBy(window -> List.of(window.walk(), window.made())));
    try (Workers workers = new Workers(threads)) {
      LiveScene scene =
          Pipeline.of(choice.head(), choice.user(), workers)
              .withModel(model, settings.steps(OrlSettings.PAST_SECONDS))
              .open(
                  method instanceof ConstantVelocity ? ConstantVelocity.ofLastStep() : method,
                  settings,
                  video);
      VideoReplay.play(
          video,
          scene,
          Long.MAX_VALUE,
          new VideoReplay.Listener() {
            @Override
            public boolean wants(int walk, int sample) {
              return due.containsKey(List.of(walk, sample));
            }

            @Override
            public void take(int walk, int sample, Prediction prediction) {
              due.get(List.of(walk, sample))
                  .forEach(window -> sink.accept(window, WindowForecast.of(prediction)));
            }
          });
    }
  }

  private static double[] origin(Video video, Window window) {
    return Arrays.stream(
            video.walks().get(window.walk()).positions(window.made(), window.made() + 1))
        .mapToDouble(values -> values[0])
        .toArray();
  }

  private static ExpertPaths onePath(double[] origin, ToDoubleBiFunction<Integer, Integer> at) {
    double[][] knots = new double[origin.length][STEPS + 1];
    for (int d = 0; d < origin.length; d++) {
      for (int step = 0; step <= STEPS; step++) {
        knots[d][step] = step == 0 ? origin[d] : at.applyAsDouble(step, d);
      }
    }
    return new ExpertPaths(1, 1, knots);
  }

  private Map<Window, ExpertPaths> zeroPaths(List<Window> windows) {
    Map<Window, ExpertPaths> paths = new LinkedHashMap<>();
    windows.forEach(
        window -> paths.put(window, onePath(new double[data.dimension()], (step, d) -> 0)));
    return paths;
  }

  private Map<Window, ExpertPaths> expertPaths(Video video, List<Window> windows) {
    Map<Window, ExpertPaths> paths = new LinkedHashMap<>();
    List<Episode> episodes =
        windows.stream()
            .map(window -> new Episode(video.walks().get(window.walk()), 0, window.made(), 1))
            .toList();
    if (choice.user().isPresent()) {
      ExpertFile.InScene given = choice.user().get().ofScene(video.name());
      for (int i = 0; i < windows.size(); i++) {
        Window window = windows.get(i);
        given
            .given(
                episodes.get(i).track(), episodes.get(i).frame(0), video.conventions().frameStep())
            .from(origin(video, window), STEPS)
            .ifPresent(found -> paths.put(window, found));
      }
      return paths;
    }
    PathModel running =
        model.orElseThrow(
            () ->
                new BadInputException(
                    "this needs offline paths: give --experts, or leave out --no-pretrained and"
                        + " --no-model"));
    double[] zooms =
        episodes.stream().mapToDouble(episode -> ModelZoom.of(scales.at(video, episode))).toArray();
    List<ExpertPaths> answers =
        running.answer(
            video.pictures(),
            IntStream.range(0, zooms.length)
                .mapToObj(
                    i ->
                        running.question(
                            episodes.get(i).track(),
                            episodes.get(i).frame(0),
                            ModelZoom.apply(
                                episodes
                                    .get(i)
                                    .past(windows.get(i).made() - windows.get(i).first()),
                                zooms[i])))
                .toList());
    Limits.check(
        answers.get(0).reach() >= STEPS,
        "the model's reach",
        "at least " + STEPS + " steps",
        answers.get(0).reach());
    IntStream.range(0, zooms.length)
        .forEach(i -> paths.put(windows.get(i), ModelZoom.undo(answers.get(i), zooms[i])));
    return paths;
  }

  /**
   * Each window is an episode, and step h its first forecast at horizon h, which is made at t = 0.
   * Hindsight instead sees the whole window at once.
   */
  private Map<Window, ExpertPaths> byEngine(
      Video video, Map<Window, ExpertPaths> paths, EpisodeMethod method) {
    boolean hindsight = method.usesHindsight(PAPER);
    List<Window> windows =
        paths.keySet().stream()
            .filter(w -> !hindsight || w.made() + STEPS < video.walks().get(w.walk()).length())
            .toList();
    List<List<EpisodeForecast>> byHorizon = new ArrayList<>();
    try (Engine engine = new CpuEngine(threads)) {
      for (int horizon = 1; horizon <= (hindsight ? 1 : STEPS); horizon++) {
        int steps = 1 + (hindsight ? STEPS : horizon);
        BitSet scored = new BitSet();
        scored.set(0, steps - horizon);
        List<Problem> problems =
            windows.stream()
                .map(
                    window -> {
                      double[][] known =
                          video
                              .walks()
                              .get(window.walk())
                              .positions(window.made(), window.made() + (hindsight ? steps : 1));
                      return new Problem(
                          Arrays.stream(known)
                              .map(values -> Arrays.copyOf(values, steps))
                              .toArray(double[][]::new),
                          paths.get(window).expand(steps),
                          paths.get(window).experts());
                    })
                .toList();
        byHorizon.add(
            method.forecast(
                new EpisodeBatch(
                    problems,
                    Collections.nCopies(windows.size(), scored),
                    PAPER.withHorizon(horizon),
                    engine)));
      }
    }
    Map<Window, ExpertPaths> forecasts = new LinkedHashMap<>();
    IntStream.range(0, windows.size())
        .forEach(
            i ->
                forecasts.put(
                    windows.get(i),
                    onePath(
                        origin(video, windows.get(i)),
                        (step, d) ->
                            byHorizon
                                .get(hindsight ? 0 : step - 1)
                                .get(i)
                                .positions()[d][hindsight ? step - 1 : 0])));
    return forecasts;
  }

  @Override
  public void close() {
    model.ifPresent(PathModel::close);
  }
}
