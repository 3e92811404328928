package orl.internal.cli.command;

import com.google.gson.JsonObject;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import orl.internal.cli.option.BatchOptions;
import orl.internal.cli.option.CoverageOption;
import orl.internal.cli.option.DefaultFolders;
import orl.internal.cli.option.EngineOptions;
import orl.internal.cli.option.InputOptions;
import orl.internal.cli.option.OpenInputs;
import orl.internal.engine.Engine;
import orl.internal.report.TextTable;
import orl.internal.run.OutputFolder;
import orl.internal.run.RunInputs;
import orl.internal.run.Runner;
import orl.internal.run.Shard;
import orl.internal.run.WarmUp;
import orl.internal.score.Results;
import orl.internal.score.RunDescription;
import orl.internal.score.RunSettings;
import orl.internal.support.StageTimer;
import orl.internal.support.Workers;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of a whole run, and the run itself, which two commands share. */
final class WholeRun {
  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where results go (default: results). A run that was cut off resumes there.")
  Optional<Path> out = Optional.empty();

  @Option(names = "--forecasts", description = "Also write every forecast to forecasts.csv.")
  boolean forecasts;

  @Option(
      names = "--shard",
      paramLabel = "I/N",
      description = "Do share I of N, counted from 0; orl merge joins them.")
  Optional<Shard> shard = Optional.empty();

  @Option(
      names = "--ablation",
      description = "Also run orl-plus with each of its parts taken away.")
  boolean ablation;

  @Option(
      names = "--regret",
      description = "Also report regret against the best fixed M in hindsight.")
  boolean regret;

  @Mixin InputOptions input;
  @Mixin BatchOptions batch;
  @Mixin CoverageOption coverage;
  @Mixin EngineOptions backend;

  /** {@code data} is asked for once all that can be checked without it has been. */
  void run(Supplier<List<Path>> data, Terminal terminal) {
    StageTimer clock = new StageTimer();
    clock.add("start", (double) ManagementFactory.getRuntimeMXBean().getUptime() / 1000);
    batch.check();
    double share = coverage.get();
    try (OutputFolder folder =
            new OutputFolder(out.orElseGet(() -> DefaultFolders.results(terminal)), forecasts);
        Engine engine = backend.open(terminal);
        Workers workers = new Workers(backend.device.threads());
        OpenInputs open = open(data.get(), engine, terminal, clock)) {
      RunInputs inputs = open.get();
      RunSettings settings =
          new RunSettings(
              batch.settings(inputs, terminal),
              batch.tuning.name(),
              share,
              ablation,
              regret || batch.tuning == BatchOptions.Tuning.theory,
              forecasts,
              input.experts.seed,
              input.labels);
      RunDescription setup = inputs.setup(settings, engine.name(), backend.precision.name());
      Optional<Results> results =
          new Runner(
                  inputs, setup, inputs.methods(settings, engine, workers, clock), folder, terminal)
              .run(
                  shard,
                  () -> {
                    JsonObject machine = backend.machine(engine);
                    machine.addProperty("experts", inputs.experts().description());
                    return machine;
                  });
      terminal.note(
          "experts: " + inputs.experts().count() + " from " + inputs.experts().description());
      results.ifPresentOrElse(
          done -> announce(done, folder.path(), terminal),
          () -> terminal.note("this shard has nothing to score; merge still needs its folder"));
    }
  }

  private OpenInputs open(List<Path> data, Engine engine, Terminal terminal, StageTimer clock) {
    WarmUp.start(engine);
    return new OpenInputs(data, input, backend.device, terminal, clock);
  }

  static void announce(Results results, Path folder, Terminal terminal) {
    terminal.print(TextTable.of(results));
    terminal.note("Results are in " + folder + "; open " + folder.resolve("report.html"));
  }
}
