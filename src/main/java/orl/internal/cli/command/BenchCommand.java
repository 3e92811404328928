package orl.internal.cli.command;

import com.google.gson.JsonObject;
import java.util.List;
import orl.internal.cli.option.BatchOptions;
import orl.internal.cli.option.DataParameter;
import orl.internal.cli.option.EngineOptions;
import orl.internal.cli.option.InputOptions;
import orl.internal.cli.option.OpenInputs;
import orl.internal.diagnose.Throughput;
import orl.internal.engine.Engine;
import orl.internal.engine.Problem;
import orl.internal.engine.cuda.Gpu;
import orl.internal.io.Json;
import orl.internal.io.Versions;
import orl.internal.method.paper.OrlSettings;
import orl.internal.report.SummaryJson;
import orl.internal.run.RunInputs;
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

  @Mixin InputOptions input;
  @Mixin BatchOptions batch;
  @Mixin EngineOptions backend;

  @Override
  public void run() {
    batch.check();
    Limits.check(seconds >= 0 && seconds <= 3600, "--seconds", "from 0 to 3600", seconds);
    try (Engine engine = backend.open(terminal())) {
      if (engine.name().startsWith("cu") && Gpu.isStandIn()) {
        throw new UnavailableException(
            "the CUDA driver is the tests' stand-in, whose times say nothing about a GPU");
      }
      try (OpenInputs open =
          new OpenInputs(data.paths, input, backend.device, terminal(), new StageTimer())) {
        RunInputs inputs = open.get();
        OrlSettings settings = batch.settings(inputs, terminal());
        List<Problem> problems = inputs.inMemory(settings.horizon(), terminal());
        Throughput speed = Throughput.measure(engine, problems, settings.task(false), seconds);
        Units units = inputs.data().units();
        terminal()
            .print(
                json
                    ? Json.text(document(speed, engine, settings, inputs)).strip()
                    : Decimals.format(
                        "%s%.2f M expert-steps a second (median of %d passes, %.2f to %.2f); ADE"
                            + " %.6f %s%s",
                        inputs.simulated() ? "SIMULATED data. " : "",
                        speed.median() / 1e6,
                        speed.seconds().size(),
                        speed.slowest() / 1e6,
                        speed.fastest() / 1e6,
                        units.length(speed.ade()),
                        units.name(),
                        settings.hindsight() ? ", with HINDSIGHT weights" : ""));
      }
    }
  }

  private JsonObject document(
      Throughput speed, Engine engine, OrlSettings settings, RunInputs inputs) {
    JsonObject document = Json.document(VERSION);
    document.addProperty("expert_steps_per_second", speed.median());
    document.addProperty("ade", inputs.data().units().length(speed.ade()));
    document.addProperty("unit", inputs.data().units().name());
    document.addProperty("slowest", speed.slowest());
    document.addProperty("fastest", speed.fastest());
    document.addProperty("passes", speed.seconds().size());
    document.addProperty("expert_steps", speed.expertSteps());
    Gpu.lastTiming(engine)
        .ifPresent(timing -> document.add("cuda_events", Json.GSON.toJsonTree(timing)));
    document.addProperty("backend", engine.name());
    document.addProperty("precision", backend.precision.name());
    document.addProperty("simulated", inputs.simulated());
    document.add("settings", SummaryJson.settings(settings));
    document.add("machine", backend.machine(engine));
    document.add("versions", Json.GSON.toJsonTree(Versions.all()));
    return document;
  }
}
