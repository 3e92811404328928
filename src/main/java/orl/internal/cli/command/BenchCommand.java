package orl.internal.cli.command;

import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import orl.internal.backend.Backends;
import orl.internal.cli.option.BatchOptions;
import orl.internal.cli.option.DataParameter;
import orl.internal.cli.option.EngineOptions;
import orl.internal.cli.option.InputOptions;
import orl.internal.cli.option.OpenData;
import orl.internal.cli.option.OpenInputs;
import orl.internal.cli.option.WeightOptions;
import orl.internal.diagnose.CardWork;
import orl.internal.diagnose.Throughput;
import orl.internal.engine.Engine;
import orl.internal.engine.Problem;
import orl.internal.engine.Task;
import orl.internal.engine.cuda.Gpu;
import orl.internal.io.Json;
import orl.internal.io.Versions;
import orl.internal.method.paper.OrlSettings;
import orl.internal.report.SummaryJson;
import orl.internal.run.RunInputs;
import orl.internal.support.BadInputException;
import orl.internal.support.Decimals;
import orl.internal.support.Limits;
import orl.internal.support.StageTimer;
import orl.internal.support.UnavailableException;
import orl.internal.tracks.Units;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "bench",
    description = "Time the orl method, warm, from tracks and experts in memory to errors.",
    footer = {
      "  orl bench",
      "  orl bench tracks.csv --experts experts.csv --backend cpu --threads 1 --json"
    })
public final class BenchCommand extends Subcommand {
  private static final int VERSION = 1;

  @Mixin DataParameter data;

  @Option(names = "--json", description = "Print one JSON object.")
  boolean json;

  @Option(
      names = "--seconds",
      paramLabel = "X",
      description = "How long to warm up, and then to measure (default: 4).")
  double seconds = 4;

  @Option(
      names = "--counts",
      description =
          "Count a GPU back end's launches, threads, bytes and calls, and time the host alone, with"
              + " launches that do nothing.")
  boolean countsOnly;

  @Mixin InputOptions input;
  @Mixin BatchOptions batch;
  @Mixin EngineOptions backend;

  @Override
  public void run() {
    batch.check();
    backend.check();
    Limits.check(seconds >= 0 && seconds <= 3600, "--seconds", "from 0 to 3600", seconds);
    try (OpenInputs open = open();
        Engine engine = backend.open(warmSize(open.get()), input, terminal())) {
      if (open.get().experts().count() == 0) {
        throw new BadInputException(
            "bench times the orl method, which needs offline paths: a model, or an experts file"
                + " without made_at");
      }
      boolean onCard = Gpu.takeCounts(engine).isPresent();
      if (countsOnly && !onCard) {
        throw new BadInputException(
            "--counts is for the GPU back ends; add --backend cuda or cublas");
      }
      if (onCard && !countsOnly && Gpu.isStandIn()) {
        throw new UnavailableException(
            "the CUDA driver is the tests' stand-in, whose times say nothing about a GPU; it can"
                + " give --counts");
      }
      measure(engine, open.get());
    }
  }

  /** Warming up is not timed, so no job is too small for the vector code. */
  private static long warmSize(RunInputs inputs) {
    return Math.max(Backends.WORTH_VECTORS, inputs.expertSteps());
  }

  /** As a run does, so that the episodes are the same. */
  private OpenInputs open() {
    OpenData tracks =
        new OpenData(
            data.paths,
            input,
            input.read(),
            new WeightOptions(),
            backend.device.threads(),
            terminal());
    return new OpenInputs(
        tracks, Optional.of(batch.method.horizon), backend.device, terminal(), new StageTimer());
  }

  private void measure(Engine engine, RunInputs inputs) {
    OrlSettings settings = batch.settings(inputs, terminal());
    List<List<Problem>> groups =
        inputs.inMemory(engine.preferredLearners(), settings.horizon(), terminal());
    Task task = settings.task(false);
    JsonObject document = Json.document(VERSION);
    List<String> lines = new ArrayList<>();
    if (!countsOnly) {
      Throughput speed = Throughput.measure(engine, groups, task, seconds);
      Units units = inputs.data().units();
      addSpeed(document, speed, units);
      if (backend.device.threads() == 1 && engine.name().equals("cpu")) {
        document.addProperty("expert_steps_per_cpu_second", speed.perBusySecond());
      }
      lines.add(
          Decimals.format(
              "%.2f M expert-steps a second (median of %d passes, %.2f to %.2f); ADE %.6f %s%s",
              speed.median() / 1e6,
              speed.seconds().size(),
              speed.slowest() / 1e6,
              speed.fastest() / 1e6,
              units.length(speed.ade()),
              units.name(),
              settings.hindsight() ? ", with HINDSIGHT weights" : ""));
    }
    Supplier<Optional<CardWork>> count = () -> CardWork.measure(engine, groups, task);
    (countsOnly ? Gpu.withoutLaunches(engine, count) : count.get())
        .ifPresent(
            counted -> {
              if (!countsOnly) {
                document.add("cuda_events", Json.GSON.toJsonTree(counted.timing()));
              }
              document.add("counts", Json.GSON.toJsonTree(counted.counts()));
              lines.add(counted.describeCounts(Throughput.expertSteps(groups, task)));
            });
    if (countsOnly) {
      double ceiling =
          Gpu.withoutLaunches(engine, () -> Throughput.measure(engine, groups, task, seconds))
              .median();
      document.addProperty("host_ceiling_expert_steps_per_second", ceiling);
      lines.add(
          Decimals.format(
              "The host can feed at most %.0f M expert-steps a second. That is a ceiling, with"
                  + " launches that do nothing, and not a GPU timing.",
              ceiling / 1e6));
    }
    document.addProperty("expert_steps", Throughput.expertSteps(groups, task));
    document.addProperty("backend", engine.nameFor(inputs.data().dimension(), settings.learning()));
    document.addProperty("precision", backend.precision.name());
    document.addProperty("simulated", inputs.simulated());
    document.add("settings", SummaryJson.settings(settings));
    document.add("machine", backend.machine(engine));
    document.add("versions", Json.GSON.toJsonTree(Versions.all()));
    terminal()
        .print(
            json
                ? Json.text(document).strip()
                : (inputs.simulated() ? "SIMULATED data. " : "") + String.join("\n", lines));
  }

  private static void addSpeed(JsonObject document, Throughput speed, Units units) {
    document.addProperty("expert_steps_per_second", speed.median());
    document.addProperty("ade", units.length(speed.ade()));
    document.addProperty("unit", units.name());
    document.addProperty("slowest", speed.slowest());
    document.addProperty("fastest", speed.fastest());
    document.addProperty("passes", speed.seconds().size());
  }
}
