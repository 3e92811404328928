package orl.internal.cli.command;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import orl.internal.cli.option.BatchOptions;
import orl.internal.cli.option.CoverageOption;
import orl.internal.cli.option.DataParameter;
import orl.internal.cli.option.DefaultFolders;
import orl.internal.cli.option.EngineOptions;
import orl.internal.cli.option.InputOptions;
import orl.internal.cli.option.OpenData;
import orl.internal.cli.option.OpenInputs;
import orl.internal.cli.option.WeightOptions;
import orl.internal.engine.Engine;
import orl.internal.figure.EpisodePlot;
import orl.internal.figure.FigureFiles;
import orl.internal.method.Method;
import orl.internal.method.MethodCatalog;
import orl.internal.run.MethodRunner;
import orl.internal.run.RunPlan;
import orl.internal.run.SingleEpisodeRun;
import orl.internal.score.EpisodeDetail;
import orl.internal.score.RunDescription;
import orl.internal.score.RunSettings;
import orl.internal.support.StageTimer;
import orl.internal.support.UnavailableException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "plot",
    description = "Draw one track's paths, errors and weights, as SVG, PNG or PDF.",
    footer = {
      "  orl plot --track 3",
      "  orl plot sdd --scene hyang_0 --track 17 --paper --out figures"
    })
public final class PlotCommand extends Subcommand {
  enum Loss {
    distance,
    squared
  }

  @Mixin DataParameter data;

  @Option(
      names = "--track",
      paramLabel = "NAME",
      required = true,
      description = "The track, as tracks.csv names it. Add --scene if several scenes have it.")
  String track;

  @Option(
      names = "--episode",
      paramLabel = "N",
      description = "Which of its episodes (default: the first that is scored).")
  Optional<Integer> episode = Optional.empty();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where the figures go (default: results).")
  Optional<Path> out = Optional.empty();

  @Option(
      names = "--methods",
      paramLabel = "NAME",
      split = ",",
      description = "Draw only these methods; paper stands for the paper's four (default: all).")
  List<String> methods = new ArrayList<>();

  @Option(
      names = "--loss",
      paramLabel = "NAME",
      description = "The error to draw: ${COMPLETION-CANDIDATES} (default: distance).")
  Optional<Loss> loss = Optional.empty();

  @Option(names = "--pdf", description = "Also write each figure as a PDF, 3.5 inches wide.")
  boolean pdf;

  @Option(names = "--csv", description = "Also write the numbers behind each figure.")
  boolean csv;

  @Option(
      names = "--paper",
      description =
          "Draw the paper's figures: --methods paper --loss squared --pdf --csv, without titles.")
  boolean paper;

  @Mixin InputOptions input;
  @Mixin WeightOptions weights;
  @Mixin BatchOptions batch;
  @Mixin CoverageOption coverage;
  @Mixin EngineOptions backend;

  @Override
  public void run() {
    batch.check();
    FigureFiles.whyNotDrawable()
        .ifPresent(
            reason -> {
              throw new UnavailableException(reason);
            });
    List<String> names =
        (paper && methods.isEmpty() ? List.of("paper") : methods)
            .stream()
                .flatMap(
                    name ->
                        name.equals("paper")
                            ? EpisodePlot.PAPER_METHODS.stream()
                            : Stream.of(MethodCatalog.named(name, Method.class).name()))
                .toList();
    boolean squared = loss.map(Loss.squared::equals).orElse(paper);
    EpisodePlot plot = new EpisodePlot(names, squared, pdf || paper, csv || paper, paper);
    StageTimer timer = new StageTimer();
    int threads = backend.device.threads();
    try (Engine engine = backend.open(input, terminal());
        OpenInputs open =
            new OpenInputs(
                new OpenData(data.paths, input, input.read(), weights, threads, terminal()),
                Optional.of(batch.method.horizon),
                backend.device,
                terminal(),
                timer)) {
      RunSettings settings =
          new RunSettings(
              batch.settings(open.get(), terminal()),
              batch.tuning.name(),
              coverage.get(),
              false,
              RunSettings.Kept.NONE,
              input.experts.seed,
              input.table.labels);
      RunPlan plan =
          new RunPlan(open.get(), settings, false, MethodCatalog.named(names), terminal());
      EpisodeDetail detail;
      try (MethodRunner runner = new MethodRunner(plan, engine, threads, timer, Optional.empty())) {
        detail = SingleEpisodeRun.of(plan, runner, track, episode, terminal());
      }
      RunDescription run = plan.describe(engine.name(), backend.precision.name(), "");
      Path folder = out.orElseGet(() -> DefaultFolders.results(terminal()));
      plot.save(detail, run, folder).forEach(path -> terminal().print(path.toString()));
    }
  }
}
