package orl.internal.cli.command;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import orl.internal.cli.option.DataParameter;
import orl.internal.cli.option.DefaultFolders;
import orl.internal.cli.option.EngineOptions;
import orl.internal.cli.option.InputOptions;
import orl.internal.cli.option.MethodOptions;
import orl.internal.cli.option.OpenInputs;
import orl.internal.cli.option.TimeSpan;
import orl.internal.engine.Engine;
import orl.internal.method.paper.OrlSettings;
import orl.internal.run.RunInputs;
import orl.internal.sdd.Split;
import orl.internal.support.Decimals;
import orl.internal.support.Limits;
import orl.internal.support.StageTimer;
import orl.internal.sweep.Axis;
import orl.internal.sweep.Grid;
import orl.internal.sweep.Sweep;
import orl.internal.sweep.SweepFiles;
import orl.internal.tracks.Units;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "sweep",
    description = {
      "Try a grid of settings for orl: choose on training scenes, report on test scenes.",
      "Each setting takes a list (1,2,5), a range (0.5:1:0.1) or a range by factors"
          + " (1e-6:1e-2:x10)."
    },
    footer = {
      "  orl sweep sdd --forgetting 0.6:1:0.1 --learning-rate 1e-6:1e-2:x10",
      "  orl sweep sdd --horizon 1s,2s --memory 1:4 --norm-bound 1,2,inf"
    })
public final class SweepCommand extends Subcommand {
  @Mixin DataParameter data;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where sweep.csv and the heatmaps go (default: results).")
  Optional<Path> out = Optional.empty();

  @Option(
      names = "--test",
      paramLabel = "SCENE",
      description = "A scene to hold out. May be repeated (default: SDD's test videos).")
  List<String> test = new ArrayList<>();

  @Option(names = "--horizon", paramLabel = "TIMES", description = "k (default: 2s).")
  String horizon = "2s";

  @Option(names = "--memory", paramLabel = "VALUES", description = "p (default: 2).")
  String memory = Integer.toString(OrlSettings.PAPER.memory());

  @Option(names = "--forgetting", paramLabel = "VALUES", description = "gamma (default: 0.8).")
  String forgetting = Double.toString(OrlSettings.PAPER.forgetting());

  @Option(names = "--learning-rate", paramLabel = "VALUES", description = "lambda (default: 1e-4).")
  String learningRate = Double.toString(OrlSettings.PAPER.learningRate());

  @Option(names = "--regularizer", paramLabel = "VALUES", description = "eps (default: 1).")
  String regularizer = Double.toString(OrlSettings.PAPER.regularizer());

  @Option(names = "--norm-bound", paramLabel = "VALUES", description = "D (default: 1).")
  String normBound = Double.toString(OrlSettings.PAPER.normBound());

  @Option(
      names = "--initial",
      paramLabel = "NAME",
      description = "As for run, and the same at every point.")
  MethodOptions.Initial initial = MethodOptions.Initial.zero;

  @Option(names = "--hindsight-weights", description = "As for run, and the same at every point.")
  boolean hindsight;

  @Mixin InputOptions input;
  @Mixin EngineOptions backend;

  @Override
  public void run() {
    // All but the horizon can be refused before any data is read.
    grid(List.of(1.0));
    backend.check();
    try (OpenInputs open =
        new OpenInputs(data.paths, input, backend.device, terminal(), new StageTimer())) {
      RunInputs inputs = open.get();
      for (String scene : test) {
        Limits.check(
            inputs.data().videos().stream().anyMatch(video -> video.name().equals(scene)),
            "--test",
            "one of the scenes in use",
            scene);
      }
      Grid grid =
          grid(
              Grid.parse(
                  Axis.HORIZON,
                  horizon,
                  text ->
                      TimeSpan.parse(text)
                          .steps("--horizon", inputs.data().stepsPerSecond(), terminal())));
      Path folder = out.orElseGet(() -> DefaultFolders.results(terminal()));
      SweepFiles files = new SweepFiles(folder, grid);
      Sweep sweep;
      try (Engine engine =
          backend.open(inputs.expertSteps() * grid.families().size(), input, terminal())) {
        sweep =
            new Sweep(
                inputs,
                grid,
                test.isEmpty() ? Split.TEST::has : test::contains,
                engine,
                terminal());
      }
      Units units = inputs.data().units();
      Function<Sweep.Errors, String> ade =
          errors ->
              errors.steps() == 0
                  ? "none (no test scene has a step to score)"
                  : Decimals.error(units.length(errors.ade())) + " " + units.name();
      terminal()
          .print(
              (inputs.simulated() ? "SIMULATED data. " : "")
                  + "Of "
                  + Decimals.count(grid.points().size(), "point")
                  + ", the best on the training scenes at each horizon:");
      sweep
          .chosen()
          .forEach(
              point ->
                  terminal()
                      .print(
                          SweepFiles.flags(point)
                              + "\n  training ADE "
                              + ade.apply(sweep.train(point))
                              + ", test ADE "
                              + ade.apply(sweep.test(point))));
      files.write(sweep, units, inputs.simulated(), terminal());
      terminal().note("Results are in " + folder.resolve("sweep.csv"));
    }
  }

  private Grid grid(List<Double> horizons) {
    Map<Axis, List<Double>> values = new EnumMap<>(Map.of(Axis.HORIZON, horizons));
    Map.of(
            Axis.MEMORY,
            memory,
            Axis.FORGETTING,
            forgetting,
            Axis.LEARNING_RATE,
            learningRate,
            Axis.REGULARIZER,
            regularizer,
            Axis.NORM_BOUND,
            normBound)
        .forEach((axis, text) -> values.put(axis, Grid.parse(axis, text, TimeSpan::number)));
    return Grid.of(values, initial == MethodOptions.Initial.hold, hindsight);
  }
}
