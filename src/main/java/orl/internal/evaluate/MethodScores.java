package orl.internal.evaluate;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import orl.internal.method.ConstantVelocity;
import orl.internal.method.EpisodeMethod;
import orl.internal.method.Method;
import orl.internal.method.paper.OrlSettings;
import orl.internal.score.ErrorTally;

/**
 * One method's scores on each window of a benchmark that it could forecast.
 *
 * @param method empty for the experts' own paths
 * @param paths the most futures that a window had
 * @param forecasts empty unless they were to be kept
 */
public record MethodScores(
    Optional<Method> method,
    int paths,
    Map<Benchmark.Entry, WindowScores> windows,
    Map<Benchmark.Entry, WindowForecast> forecasts) {
  String name() {
    return method.map(Method::name).orElse("experts");
  }

  boolean hindsight() {
    return method.filter(m -> m.usesHindsight(OrlSettings.PAPER)).isPresent();
  }

  /** Whether the method learns from what came before each window in its scene. */
  boolean online() {
    return method.filter(Method::learnsScene).isPresent();
  }

  /**
   * The mean over those of {@code entries} for which the score is defined; NaN if there are none.
   */
  double mean(Score score, List<Benchmark.Entry> entries) {
    return tally(score, entries).mean();
  }

  ErrorTally tally(Score score, List<Benchmark.Entry> entries) {
    ErrorTally tally = new ErrorTally();
    entries.stream()
        .mapToDouble(entry -> windows.get(entry).get(score))
        .filter(value -> !Double.isNaN(value))
        .forEach(value -> tally.add(value, 1));
    return tally;
  }

  /** What a reader must know about this method under a protocol. */
  Optional<String> caveat() {
    if (online()) {
      return Optional.of(
          "This is an online protocol: the method knows each scene's past, that of the window's own"
              + " track included. It is not the leave-one-out table.");
    }
    if (method.filter(ConstantVelocity.class::isInstance).isPresent()) {
      return Optional.of(
          "Under a protocol, constant-velocity repeats the last step, as the field's papers do. In"
              + " orl run it takes the mean velocity of the last second.");
    }
    return method
        .filter(m -> m instanceof EpisodeMethod && !hindsight())
        .map(
            m ->
                "A window is forecast at t = 0, before "
                    + m.name()
                    + " has learned anything: this is its starting point, the mean of its"
                    + " experts.");
  }
}
