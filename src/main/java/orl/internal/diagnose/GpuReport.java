package orl.internal.diagnose;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import orl.internal.io.Failures;
import orl.internal.io.Json;
import orl.internal.support.Decimals;
import orl.internal.support.UnavailableException;

/**
 * Checks and times every back end that a machine has, by running orl's own commands. Each has a
 * process of its own, so that one which crashes in the driver is reported like any other failure.
 */
public final class GpuReport {
  private static final int VERSION = 1;

  /** The model on a card moves a few paths, and floats move forecasts a little. */
  private static final double ADE_SHARE = 0.02;

  /** How one command ended: its exit code, standard output and standard error. */
  public record Ending(int status, String out, String err) {}

  /** Runs a command of orl's, with the cards hidden from it if {@code cpuOnly}. */
  public interface Commands {
    Ending run(List<String> words, boolean cpuOnly);
  }

  private final Commands commands;
  private final Consumer<String> lines;
  private final JsonArray steps = new JsonArray();
  private boolean timed = true;
  private int failures;

  public GpuReport(Commands commands, Consumer<String> lines) {
    this.commands = commands;
    this.lines = lines;
  }

  /**
   * Runs the commands, and returns the report.
   *
   * @param job the arguments that name the data, for {@code bench} and {@code run}
   * @param device the flag that names a card, or nothing
   * @param work an empty folder for the runs' results
   */
  public JsonObject make(List<String> job, List<String> device, double seconds, Path work) {
    String doctor = step("doctor", words("doctor", device), false).get("output").toString();
    // The stand-in's times say nothing about a GPU, so it only counts.
    timed = !doctor.contains("orl stand-in");
    List<String> backends = new ArrayList<>(List.of("cpu fp64"));
    Pattern.compile("\"(cu\\w+ fp\\d+) +(ok|FAILED)")
        .matcher(doctor)
        .results()
        .forEach(found -> backends.add(found.group(1)));
    Map<String, Double> cpuAdes = Map.of();
    for (String backend : backends) {
      boolean cpu = backend.startsWith("cpu");
      List<String> flags = new ArrayList<>(job);
      flags.addAll(cpu ? List.of() : device);
      flags.addAll(
          List.of(
              "--backend=" + backend.split(" ", 2)[0], "--precision=" + backend.split(" ", 2)[1]));
      List<String> bench = new ArrayList<>(flags);
      bench.addAll(timed || cpu ? List.of() : List.of("--counts"));
      step(
          "bench " + backend,
          words("bench", bench, "--json", "--no-cache", "--seconds=" + seconds),
          cpu);
      Path out = work.resolve(backend.replace(' ', '-'));
      JsonObject run =
          step("run " + backend, words("run", flags, "--no-cache", "--out=" + out), cpu);
      if (run.get("status").getAsInt() == 0) {
        Map<String, Double> ades = addSummary(run, out.resolve("summary.json"));
        cpuAdes = cpu ? ades : cpuAdes;
        boolean agrees = agree(ades, cpuAdes);
        run.addProperty("agrees_with_cpu", agrees);
        if (!agrees) {
          failures++;
          lines.accept("FAILED: its ADEs are " + ades + ", and the CPU's " + cpuAdes);
        }
      }
    }
    JsonObject report = Json.document(VERSION);
    report.addProperty("kind", "gpu-report");
    report.addProperty("failures", failures);
    report.addProperty("gpu_back_ends", backends.size() - 1);
    report.addProperty("stand_in", !timed);
    report.add("steps", steps);
    return report;
  }

  private static boolean agree(Map<String, Double> ades, Map<String, Double> cpuAdes) {
    return ades.keySet().stream()
        .allMatch(
            method -> {
              double expected = cpuAdes.getOrDefault(method, Double.NaN);
              return Math.abs(ades.get(method) - expected) <= ADE_SHARE * expected;
            });
  }

  private static List<String> words(String command, List<String> flags, String... more) {
    return Stream.of(List.of(command), flags, List.of(more)).flatMap(List::stream).toList();
  }

  private JsonObject step(String name, List<String> words, boolean cpuOnly) {
    long start = System.nanoTime();
    Ending ending = commands.run(words, cpuOnly);
    double seconds = (double) (System.nanoTime() - start) / 1e9;
    JsonObject step = new JsonObject();
    step.addProperty("name", name);
    step.addProperty("status", ending.status());
    if (timed || cpuOnly) {
      step.addProperty("seconds", seconds);
    }
    boolean json = ending.status() == 0 && words.contains("--json");
    step.add(
        "output",
        json
            ? JsonParser.parseString(ending.out())
            : Json.GSON.toJsonTree(ending.out().lines().toList()));
    step.add("messages", Json.GSON.toJsonTree(ending.err().lines().toList()));
    steps.add(step);
    failures += ending.status() == 0 ? 0 : 1;
    lines.accept(
        Decimals.format(
            "%-18s %s",
            name,
            ending.status() != 0
                ? "FAILED with exit code " + ending.status()
                : step.has("seconds") ? Decimals.format("ok, %.1f s", seconds) : "ok"));
    if (ending.status() != 0) {
      ending
          .out()
          .lines()
          .filter(line -> line.contains("FAILED"))
          .forEach(line -> lines.accept("  " + line));
    }
    return step;
  }

  /** Adds what a run says of itself, without its files' names, and returns each method's ADE. */
  private Map<String, Double> addSummary(JsonObject run, Path file) {
    try {
      JsonObject summary = JsonParser.parseString(Files.readString(file)).getAsJsonObject();
      run.add("backend", summary.get("backend"));
      run.add("machine", summary.get("machine"));
      if (run.has("seconds")) {
        run.add("timings", summary.get("timings"));
      }
      Map<String, Double> ades = new TreeMap<>();
      summary
          .getAsJsonObject("methods")
          .asMap()
          .forEach(
              (name, method) -> ades.put(name, method.getAsJsonObject().get("ade").getAsDouble()));
      return ades;
    } catch (IOException e) {
      throw Failures.unreadable(file, e);
    }
  }

  /**
   * Starts {@code mainClass} in JVMs like this one. Their output goes through files in {@code
   * work}.
   */
  public static Commands inProcesses(String mainClass, Path work) {
    return (words, cpuOnly) -> {
      List<String> line = new ArrayList<>();
      line.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
      line.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
      line.addAll(
          List.of("-Dorl.terminal=false", "-cp", System.getProperty("java.class.path"), mainClass));
      line.addAll(words);
      Path out = work.resolve("out.txt");
      Path err = work.resolve("err.txt");
      ProcessBuilder builder =
          new ProcessBuilder(line).redirectOutput(out.toFile()).redirectError(err.toFile());
      if (cpuOnly) {
        builder.environment().put("CUDA_VISIBLE_DEVICES", "-1");
      }
      try {
        int status = builder.start().onExit().join().exitValue();
        return new Ending(
            status,
            new String(Files.readAllBytes(out), UTF_8),
            new String(Files.readAllBytes(err), UTF_8));
      } catch (IOException e) {
        throw new UnavailableException(
            "cannot start " + line.get(0) + ": " + Failures.reason(e), e);
      }
    };
  }
}
