package orl.internal.cli.command;

import com.google.gson.JsonObject;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import orl.internal.cli.option.BatchOptions;
import orl.internal.cli.option.DefaultFolders;
import orl.internal.cli.option.EngineOptions;
import orl.internal.cli.option.InputOptions;
import orl.internal.cli.option.LiveOptions;
import orl.internal.cli.option.OpenData;
import orl.internal.cli.option.OpenInputs;
import orl.internal.cli.option.WeightOptions;
import orl.internal.engine.Engine;
import orl.internal.live.StateFiles;
import orl.internal.live.StateLock;
import orl.internal.method.Method;
import orl.internal.method.MethodCatalog;
import orl.internal.method.OrlPlus;
import orl.internal.model.EarlyLoad;
import orl.internal.report.TextTable;
import orl.internal.run.OutputFolder;
import orl.internal.run.RunInputs;
import orl.internal.run.RunPlan;
import orl.internal.run.Runner;
import orl.internal.run.Shard;
import orl.internal.score.Results;
import orl.internal.score.RunSettings;
import orl.internal.support.BadInputException;
import orl.internal.support.StageTimer;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of a whole run, and the run itself, which two commands share. */
final class WholeRun {
  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where results go (default: results). A run that was cut off resumes there.")
  Optional<Path> out = Optional.empty();

  @Option(names = "--forecasts", description = "Also write every scored forecast to forecasts.csv.")
  boolean forecasts;

  @Option(
      names = "--methods",
      paramLabel = "NAME",
      split = ",",
      description =
          "Run only these methods. paper stands for orl, online, offline-experts and best-offline"
              + " (default: all that can run).")
  List<String> names = List.of();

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
  @Mixin WeightOptions weights;
  @Mixin BatchOptions batch;
  @Mixin LiveOptions live;
  @Mixin EngineOptions backend;

  /** {@code data} is asked for once all that can be checked without it has been. */
  @SuppressWarnings("try") // The lock works by being open.
  Optional<Results> run(Supplier<List<Path>> data, Terminal terminal) {
    StageTimer timer = new StageTimer();
    timer.add("start", (double) ManagementFactory.getRuntimeMXBean().getUptime() / 1000);
    StateFiles state = check();
    int threads = backend.device.threads();
    try (StateLock lock = state.lock();
        OutputFolder folder =
            new OutputFolder(out.orElseGet(() -> DefaultFolders.results(terminal)), forecasts);
        Engine named = backend.namesGpu() ? backend.open(input, terminal) : null;
        OpenInputs open = open(data.get(), terminal, timer)) {
      RunInputs inputs = open.get();
      RunPlan plan =
          new RunPlan(
              inputs, settings(inputs, terminal), ablation, MethodCatalog.named(names), terminal);
      // A back end that was named has failed by now if it must; the choice of one needs the job's
      // size.
      try (Engine chosen =
          named == null ? backend.open(plan.inputs().expertSteps(), input, terminal) : null) {
        Engine engine = named == null ? chosen : named;
        Optional<Results> results =
            new Runner(plan, engine, threads, folder, timer, terminal)
                .run(
                    shard,
                    state,
                    backend.precision.name(),
                    () -> {
                      JsonObject machine = backend.machine(engine);
                      machine.addProperty("experts", plan.inputs().experts().description());
                      return machine;
                    });
        if (plan.inputs().experts().count() > 0) {
          terminal.note(
              "experts: " + inputs.experts().count() + " from " + inputs.experts().description());
        }
        results.ifPresentOrElse(
            done -> announce(done, folder.path(), terminal),
            () -> terminal.note("this shard has nothing to score; merge still needs its folder"));
        return results;
      }
    }
  }

  private StateFiles check() {
    batch.check();
    backend.check();
    live.coverage.get();
    live.outputs();
    if (live.wholePath && !forecasts) {
      throw new BadInputException(
          "--whole-path adds rows to forecasts.csv, and so needs --forecasts");
    }
    StateFiles state = live.state();
    if (!runs(method -> method.name().equals(OrlPlus.NAME))
        && (state.isUsed() || ablation || live.outputs().coversPath())) {
      throw new BadInputException(
          "--ablation, --cover path and the state's flags are about orl-plus; add it to --methods");
    }
    if (live.outputs().futures() > 0 && !runs(Method::givesFutures)) {
      throw new BadInputException("none of --methods gives futures; add orl-plus");
    }
    if (shard.isPresent() && state.save().isPresent()) {
      throw new BadInputException("--save-state needs a whole run, and not a --shard");
    }
    return state;
  }

  /** Whether {@code --methods} allows such a method. */
  private boolean runs(Predicate<Method> kind) {
    return names.isEmpty() || MethodCatalog.named(names).stream().anyMatch(kind);
  }

  @SuppressWarnings("try") // The load is only waited for.
  private OpenInputs open(List<Path> data, Terminal terminal, StageTimer timer) {
    try (EarlyLoad unused =
        new EarlyLoad(
            input.mustRunModel(weights)
                && runs(method -> method.needs() == Method.Needs.OFFLINE_PATHS))) {
      OpenData tracks =
          timer.time(
              "parsing",
              () ->
                  new OpenData(
                      data, input, input.read(), weights, backend.device.threads(), terminal));
      return new OpenInputs(
          tracks, Optional.of(batch.method.horizon), backend.device, terminal, timer);
    }
  }

  private RunSettings settings(RunInputs inputs, Terminal terminal) {
    return new RunSettings(
            batch.settings(inputs, terminal),
            batch.tuning.name(),
            live.coverage.get(),
            regret || batch.tuning == BatchOptions.Tuning.theory,
            !forecasts
                ? RunSettings.Kept.NONE
                : live.wholePath ? RunSettings.Kept.WHOLE_PATH : RunSettings.Kept.HORIZON,
            input.experts.seed,
            input.table.labels)
        .with(live.outputs());
  }

  static void announce(Results results, Path folder, Terminal terminal) {
    terminal.print(TextTable.of(results));
    terminal.note("Results are in " + folder + "; open " + folder.resolve("report.html"));
  }
}
