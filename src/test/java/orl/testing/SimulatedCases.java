package orl.testing;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import orl.internal.engine.Engine;
import orl.internal.engine.Outcome;
import orl.internal.engine.Problem;
import orl.internal.engine.reference.ReferenceEngine;
import orl.internal.method.paper.OrlSettings;

/**
 * Simulated walks with the reference engine's forecasts, laid out as the real {@link Cases} are.
 */
final class SimulatedCases {
  private static final int EXPERTS = 20;
  private static final int PAST = 120;
  private static final Map<String, OrlSettings> SETTINGS =
      Map.of(
          "paper", OrlSettings.PAPER,
          "unbounded", new OrlSettings(60, 2, 0.8, 1e-4, 1, Double.POSITIVE_INFINITY, false, false),
          "one-step", new OrlSettings(1, 1, 0.99, 0.01, 1, 1, false, false),
          "long-memory", new OrlSettings(15, 5, 0.95, 1e-3, 10, 1.5, false, false),
          "no-forgetting", new OrlSettings(30, 3, 1, 1, 100, 0.8, false, false));

  private static Path folder;

  private SimulatedCases() {}

  /** Written under target/ on first use. */
  static synchronized Path folder() throws IOException {
    if (folder == null) {
      Path made = Files.createDirectories(Path.of("target", "simulated-cases"));
      List<Problem> problems =
          List.of(Problems.walk(1, 2, 200, EXPERTS), Problems.walk(2, 2, 131, EXPERTS));
      writeInputs(made, problems);
      for (String name : Cases.names()) {
        writeCase(made, name, SETTINGS.get(name), problems);
      }
      folder = made;
    }
    return folder;
  }

  private static void writeInputs(Path folder, List<Problem> problems) throws IOException {
    List<String> tracks = new ArrayList<>(List.of("track,frame,x,y"));
    List<String> experts = new ArrayList<>(List.of("track,expert,frame,x,y"));
    for (int track = 0; track < problems.size(); track++) {
      Problem problem = problems.get(track);
      for (int t = -PAST; t < problem.steps(); t++) {
        tracks.add(track + "," + t + "," + point(problem.truth(), Math.max(0, t)));
        for (int i = 0; t >= 0 && i < EXPERTS; i++) {
          experts.add(track + "," + i + "," + t + "," + point(problem.advice(), t * EXPERTS + i));
        }
      }
    }
    Files.write(folder.resolve("tracks.csv"), tracks);
    Files.write(folder.resolve("experts.csv"), experts);
  }

  private static void writeCase(
      Path folder, String name, OrlSettings settings, List<Problem> problems) throws IOException {
    int k = settings.horizon();
    Map<String, List<Outcome>> outcomes;
    try (Engine reference = new ReferenceEngine(1)) {
      outcomes = Cases.outcomes(reference, problems, settings.task(true));
    }
    int steps = problems.stream().mapToInt(problem -> problem.steps() - k).sum();
    List<String> rows = new ArrayList<>(List.of("track,frame,method,x,y"));
    JsonObject methods = new JsonObject();
    outcomes.forEach(
        (method, results) -> {
          for (int track = 0; track < results.size(); track++) {
            double[][] forecasts = results.get(track).blend().forecasts();
            for (int t = 0; t < forecasts[0].length; t++) {
              rows.add(track + "," + (t + k) + "," + method + "," + point(forecasts, t));
            }
          }
          JsonObject errors = new JsonObject();
          errors.addProperty(
              "ade", results.stream().mapToDouble(o -> o.blend().distance()).sum() / steps);
          errors.addProperty(
              "mse", results.stream().mapToDouble(o -> o.blend().squared()).sum() / steps);
          methods.add(method, errors);
        });
    JsonObject summary = new JsonObject();
    summary.addProperty(
        "flags",
        "--horizon %s --memory %s --forgetting %s --regularizer %s --norm-bound %s --learning-rate %s"
            .formatted(
                k,
                settings.memory(),
                settings.forgetting(),
                settings.regularizer(),
                settings.normBound(),
                settings.learningRate())
            .replace("Infinity", "inf"));
    summary.add("methods", methods);
    Files.write(folder.resolve(name + ".forecasts.csv"), rows);
    Files.writeString(folder.resolve(name + ".json"), summary.toString());
  }

  private static String point(double[][] coordinates, int at) {
    return coordinates[0][at] + "," + coordinates[1][at];
  }
}
