package orl.internal.evaluate;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import orl.internal.method.Given;
import orl.internal.method.Method;
import orl.internal.support.BadInputException;
import orl.internal.support.UnavailableException;

/**
 * Has methods forecast a benchmark's windows, and scores them.
 *
 * @param predictions the user's, if any; they cover every window of the benchmark
 * @param futures how many futures to ask for and to score; 0 for no request and no limit
 */
public record Scorer(
    Benchmark benchmark,
    WindowForecaster forecaster,
    Optional<Predictions> predictions,
    int futures) {
  /** {@code method} is empty for the experts' own paths. */
  public MethodScores score(Optional<Method> method, boolean keepForecasts) {
    Map<Benchmark.Entry, WindowScores> scores = new HashMap<>();
    Map<Benchmark.Entry, WindowForecast> kept = new HashMap<>();
    int[] paths = new int[1];
    benchmark
        .byScene()
        .forEach(
            (scene, windows) -> {
              Set<Window> scored = Set.copyOf(windows);
              Map<Window, double[]> singles = new HashMap<>();
              forecast(
                  scene,
                  windows,
                  method,
                  (window, all) -> {
                    singles.put(window, all.single());
                    if (scored.contains(window)) {
                      WindowForecast forecast = futures > 0 ? all.limit(futures) : all;
                      Benchmark.Entry entry = new Benchmark.Entry(scene, window);
                      scores.put(entry, score(entry, forecast, method));
                      paths[0] = Math.max(paths[0], forecast.futures().length);
                      if (keepForecasts) {
                        kept.put(entry, forecast);
                      }
                    }
                  });
              addCollisions(
                  scene,
                  windows.stream().filter(singles::containsKey).toList(),
                  singles,
                  method,
                  scores);
            });
    if (scores.isEmpty()) {
      throw new BadInputException("none of the " + benchmark.size() + " windows could be forecast");
    }
    if (scores.values().stream().anyMatch(own -> Double.isNaN(own.get(Score.COL_I)))) {
      scores.values().forEach(own -> own.set(Score.COL_I, Double.NaN));
    }
    return new MethodScores(method, paths[0], scores, kept);
  }

  private boolean isUsers(Optional<Method> method) {
    return predictions.isPresent() && method.map(Given.class::isInstance).orElse(true);
  }

  /**
   * A TrajNet++ scene is one primary pedestrian, so collisions need forecasts of the others too.
   */
  private boolean forecastsNeighbours(Optional<Method> method) {
    return benchmark.protocol() == Protocol.TRAJNETPP
        && method.filter(m -> m.needs() == Method.Needs.NOTHING).isPresent();
  }

  private void forecast(
      SceneWindows scene,
      List<Window> windows,
      Optional<Method> method,
      BiConsumer<Window, WindowForecast> sink) {
    if (isUsers(method)) {
      for (Window window : windows) {
        WindowForecast forecast = predictions.orElseThrow().of(new Benchmark.Entry(scene, window));
        sink.accept(window, method.isPresent() ? forecast.withMean() : forecast);
      }
      return;
    }
    Stream<Window> others =
        forecastsNeighbours(method)
            ? windows.stream().flatMap(window -> scene.neighbours(window).stream())
            : Stream.empty();
    forecaster.forecast(
        scene.video,
        Stream.concat(windows.stream(), others).distinct().toList(),
        method,
        futures,
        sink);
  }

  private WindowScores score(
      Benchmark.Entry entry, WindowForecast forecast, Optional<Method> method) {
    SceneWindows scene = entry.scene();
    WindowScores scores =
        new WindowScores(
            scene.truth(entry.window()), scene.dimension, forecast, benchmark.data().units());
    if (!Double.isFinite(scores.get(Score.ADE) + scores.get(Score.MIN_ADE))) {
      throw new UnavailableException("the forecast of " + entry.describe() + " is not finite");
    }
    // Of a model's own paths, ETH/UCY's tables take the best, and the TrajNet++ evaluator the
    // first.
    if (method.isEmpty() && benchmark.protocol() == Protocol.ETH_UCY) {
      scores.set(Score.ADE, scores.get(Score.MIN_ADE));
      scores.set(Score.FDE, scores.get(Score.MIN_FDE));
    }
    if (!scene.video.conventions().scaleKnown()) {
      scores.set(Score.MISS_RATE, Double.NaN);
    }
    return scores;
  }

  /**
   * Collisions need a known scale. Arrays without keys have no time, and no arrays have everybody's
   * tracks for Col-II.
   */
  private void addCollisions(
      SceneWindows scene,
      List<Window> windows,
      Map<Window, double[]> singles,
      Optional<Method> method,
      Map<Benchmark.Entry, WindowScores> scores) {
    if (!scene.video.conventions().scaleKnown()
        || (!scene.video.named() && benchmark.data().files().isEmpty())) {
      return;
    }
    Map<String, Map<String, double[]>> inFile =
        isUsers(method) ? predictions.orElseThrow().neighbours(scene.video) : Map.of();
    Map<List<Long>, List<Window>> together =
        windows.stream()
            .collect(
                Collectors.groupingBy(
                    window -> List.of(scene.frame(window), (long) window.made() - window.first())));
    for (List<Window> group : together.values()) {
      Map<String, double[]> truths = scene.futuresAround(group.get(0));
      for (Window window : group) {
        WindowScores own = scores.get(new Benchmark.Entry(scene, window));
        ToDoubleFunction<Stream<double[]>> collides =
            others ->
                others.anyMatch(
                        other ->
                            other != null
                                && WindowScores.collide(
                                    singles.get(window), other, scene.dimension))
                    ? 1
                    : 0;
        if (!benchmark.data().files().isEmpty()) {
          own.set(
              Score.COL_II,
              collides.applyAsDouble(
                  truths.keySet().stream()
                      .filter(track -> !track.equals(scene.track(window)))
                      .map(truths::get)));
        }
        if (window.scene().isEmpty() || forecastsNeighbours(method)) {
          List<Window> others = window.scene().isEmpty() ? group : scene.neighbours(window);
          own.set(
              Score.COL_I,
              collides.applyAsDouble(
                  others.stream()
                      .filter(other -> other.walk() != window.walk())
                      .map(singles::get)));
        } else {
          Map<String, double[]> others =
              inFile.getOrDefault(Long.toString(window.scene().get().id()), Map.of());
          if (scene.neighbours(window).stream().map(scene::track).allMatch(others::containsKey)) {
            own.set(Score.COL_I, collides.applyAsDouble(others.values().stream()));
          }
        }
      }
    }
  }
}
