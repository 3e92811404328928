package orl.testing;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import orl.internal.engine.Engine;
import orl.internal.engine.Learning;
import orl.internal.engine.Outcome;
import orl.internal.engine.Problem;
import orl.internal.engine.Task;
import orl.internal.engine.Weighting;

/**
 * Five settings on four real walks, with every forecast from an independent NumPy program. Where
 * those are absent, simulated walks with the reference engine's forecasts stand in.
 */
public final class Cases {
  public static final double TOLERANCE = 1e-4;

  /** Before a case's name, asks for its simulated twin even where the real one is present. */
  public static final String SIMULATED = "simulated ";

  private Cases() {}

  /** The folder with the case's tracks.csv and experts.csv. */
  public static Path folder(String name) throws IOException {
    return name.startsWith(SIMULATED) || Shared.isMissing("cases")
        ? SimulatedCases.folder()
        : Shared.path("cases");
  }

  public static Path file(String name, String ending) throws IOException {
    return folder(name).resolve(name.replace(SIMULATED, "") + ending);
  }

  /** What the methods that engines compute make of the problems. */
  static Map<String, List<Outcome>> outcomes(Engine engine, List<Problem> problems, Task learned) {
    return Map.of(
        "orl",
        engine.run(problems, learned),
        "online",
        engine.run(problems.stream().map(p -> Problem.unadvised(p.truth())).toList(), learned),
        "offline-experts",
        engine.run(
            problems, new Task(learned.horizon(), Optional.empty(), learned.weightings(), true)));
  }

  public static List<String> names() {
    return List.of("paper", "unbounded", "one-step", "long-memory", "no-forgetting");
  }

  public static JsonObject summary(String name) throws IOException {
    return JsonParser.parseString(Files.readString(file(name, ".json"))).getAsJsonObject();
  }

  public static List<String> flags(String name) throws IOException {
    return List.of(summary(name).get("flags").getAsString().split(" ", -1));
  }

  /** Asserts that the engine is within {@link #TOLERANCE} of each forecast that engines make. */
  public static void check(Engine engine, String name) throws IOException {
    List<String> flags = flags(name);
    int k = (int) value(flags, "--horizon");
    Learning learning =
        new Learning(
            (int) value(flags, "--memory"),
            value(flags, "--forgetting"),
            value(flags, "--regularizer"),
            value(flags, "--norm-bound"),
            0);
    List<Weighting> weights =
        List.of(Weighting.exponential(value(flags, "--learning-rate"), false));
    Task learned = new Task(k, Optional.of(learning), weights, true);
    List<Problem> problems = Tables.problems(folder(name));
    Map<String, List<Outcome>> outcomes = outcomes(engine, problems, learned);
    int checked = 0;
    for (String[] row : Tables.rows(file(name, ".forecasts.csv"))) {
      if (outcomes.containsKey(row[2])) {
        double[][] forecasts =
            outcomes.get(row[2]).get(Integer.parseInt(row[0])).blend().forecasts();
        int step = Integer.parseInt(row[1]) - k;
        double apart =
            Math.hypot(
                forecasts[0][step] - Double.parseDouble(row[3]),
                forecasts[1][step] - Double.parseDouble(row[4]));
        assertEquals(0, apart, TOLERANCE, () -> name + ": " + String.join(",", row));
        checked++;
      }
    }
    int steps = problems.stream().mapToInt(learned::scoredSteps).sum();
    assertEquals(3 * steps, checked);
    JsonObject methods = summary(name).getAsJsonObject("methods");
    outcomes.forEach(
        (method, results) -> {
          double ade = results.stream().mapToDouble(o -> o.blend().distance()).sum() / steps;
          double mse = results.stream().mapToDouble(o -> o.blend().squared()).sum() / steps;
          assertEquals(methods.getAsJsonObject(method).get("ade").getAsDouble(), ade, 1e-5, method);
          assertEquals(
              1, methods.getAsJsonObject(method).get("mse").getAsDouble() / mse, 1e-6, method);
        });
  }

  private static double value(List<String> flags, String flag) {
    return Double.parseDouble(flags.get(flags.indexOf(flag) + 1).replace("inf", "Infinity"));
  }
}
