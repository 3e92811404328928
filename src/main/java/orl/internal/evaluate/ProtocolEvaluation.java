package orl.internal.evaluate;

import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import orl.internal.method.EpisodeMethod;
import orl.internal.method.Method;
import orl.internal.method.paper.OrlSettings;
import orl.internal.support.BadInputException;
import orl.internal.support.Decimals;
import orl.internal.tracks.Units;
import orl.internal.tracks.Video;
import orl.internal.tracks.Walk;
import orl.internal.tracks.input.Dataset;

/**
 * Scores under a benchmark's protocol, pooled over all windows and for each file's scene.
 *
 * @param method empty for the experts' own paths
 * @param incomplete how many windows lacked a forecast or their future
 */
public record ProtocolEvaluation(
    Protocol protocol,
    Optional<Method> method,
    WindowScores pooled,
    Map<String, WindowScores> scenes,
    long incomplete,
    Units units)
    implements Evaluation {

  public static ProtocolEvaluation of(
      Protocol protocol, Optional<Method> method, Dataset data, WindowForecaster forecaster) {
    WindowScores pooled = new WindowScores();
    Map<String, WindowScores> scenes = new LinkedHashMap<>();
    long asked = 0;
    for (Video video : data.videos()) {
      List<Window> windows = protocol.windows(video);
      asked += protocol == Protocol.TRAJNETPP ? video.queries().size() : windows.size();
      forecaster.forecast(
          video,
          windows.stream().filter(window -> hasFuture(video, window)).toList(),
          method,
          (window, paths) -> {
            double[][] truth =
                video
                    .walks()
                    .get(window.walk())
                    .positions(window.made(), window.made() + Protocol.PREDICTED + 1);
            pooled.add(truth, paths);
            scenes.computeIfAbsent(video.name(), name -> new WindowScores()).add(truth, paths);
          });
    }
    if (pooled.windows() == 0) {
      throw new BadInputException(
          asked == 0
              ? "no track has the 20 samples in a row that a window needs; check --frame-step"
              : "none of the "
                  + asked
                  + " windows has both its next "
                  + Protocol.PREDICTED
                  + " positions and a forecast of them");
    }
    return new ProtocolEvaluation(
        protocol, method, pooled, scenes, asked - pooled.windows(), data.units());
  }

  private static boolean hasFuture(Video video, Window window) {
    Walk walk = video.walks().get(window.walk());
    int end = window.made() + Protocol.PREDICTED + 1;
    return end <= walk.length() && walk.filled().get(window.made(), end).isEmpty();
  }

  /** Of several paths, ETH/UCY's tables take the best, and the TrajNet++ evaluator the first. */
  private boolean best() {
    return protocol == Protocol.ETH_UCY;
  }

  /** Whether the method learns from what came before each window in its scene. */
  private boolean online() {
    return method.filter(Method::learnsScene).isPresent();
  }

  private Optional<String> caveat() {
    if (online()) {
      return Optional.of(
          "This is an online protocol: the method knows each scene's past, that of the window's own"
              + " track included. It is not the leave-one-out table.");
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

  private String name() {
    return method.map(Method::name).orElse("experts");
  }

  private boolean hindsight() {
    return method.filter(m -> m.usesHindsight(OrlSettings.PAPER)).isPresent();
  }

  @Override
  public void addTo(JsonObject document) {
    Evaluation.addScores(document, pooled, best(), units);
    document.addProperty("incomplete", incomplete);
    document.addProperty("protocol", protocol.toString());
    document.addProperty("method", name());
    document.addProperty("paths", pooled.paths());
    document.addProperty("online", online());
    document.addProperty("hindsight", hindsight());
    caveat().ifPresent(caveat -> document.addProperty("caveat", caveat));
    JsonObject byScene = new JsonObject();
    scenes.forEach(
        (scene, scores) ->
            byScene.add(scene, Evaluation.addScores(new JsonObject(), scores, best(), units)));
    document.add("scenes", byScene);
  }

  @Override
  public String text() {
    List<String> lines = new ArrayList<>();
    lines.add(
        name()
            + (hindsight() ? " (hindsight)" : "")
            + (pooled.paths() == 1 ? "" : (best() ? ", best of " : ", first of ") + pooled.paths())
            + " under "
            + protocol
            + ", on "
            + Evaluation.describe(pooled, best(), units));
    if (scenes.size() > 1) {
      scenes.forEach(
          (scene, scores) ->
              lines.add("  " + scene + ", " + Evaluation.describe(scores, best(), units)));
    }
    if (incomplete > 0) {
      lines.add(
          Decimals.count(incomplete, "window")
              + " had no forecast or no future, and went unscored.");
    }
    caveat().ifPresent(lines::add);
    return String.join("\n", lines);
  }
}
