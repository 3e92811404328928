package orl.internal.cli.command;

import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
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
import orl.internal.figure.EpisodeFigures;
import orl.internal.figure.Figure;
import orl.internal.figure.FigureFiles;
import orl.internal.io.Hashes;
import orl.internal.run.MethodRunner;
import orl.internal.run.RunPlan;
import orl.internal.run.SingleEpisodeRun;
import orl.internal.score.EpisodeDetail;
import orl.internal.score.EpisodeScore;
import orl.internal.score.RunDescription;
import orl.internal.score.RunSettings;
import orl.internal.support.StageTimer;
import orl.internal.support.UnavailableException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "plot",
    description = "Draw one track's paths, errors and weights, as SVG and PNG.",
    footer = {"  orl plot --track 3", "  orl plot sdd --scene hyang_0 --track 17 --out figures"})
public final class PlotCommand extends Subcommand {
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
    StageTimer timer = new StageTimer();
    int threads = backend.device.threads();
    try (Engine engine = backend.open(terminal());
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
      RunPlan plan = new RunPlan(open.get(), settings, false, method -> true, terminal());
      EpisodeDetail detail;
      try (MethodRunner methods =
          new MethodRunner(plan, engine, threads, timer, Optional.empty())) {
        detail = SingleEpisodeRun.of(plan, methods, track, episode, terminal());
      }
      EpisodeScore.Id id = detail.score().id();
      String stem = fileName(id.scene()) + "-" + fileName(id.track()) + "-" + id.episode();
      Path folder = out.orElseGet(() -> DefaultFolders.results(terminal()));
      RunDescription run = plan.describe(engine.name(), backend.precision.name(), "");
      Map<String, Figure> figures = new EpisodeFigures(detail, run, run.mainMethods()).all();
      figures.keySet().forEach(name -> FigureFiles.claim(folder, stem + "-" + name));
      figures.forEach(
          (name, figure) ->
              FigureFiles.save(figure, folder, stem + "-" + name)
                  .forEach(path -> terminal().print(path.toString())));
    }
  }

  /** Names come from the data. They must not steer the path, and two must not become one. */
  private static String fileName(String name) {
    String plain = name.substring(0, Math.min(30, name.length())).replaceAll("[^A-Za-z0-9_]", "_");
    return plain.equals(name) ? name : plain + "." + Hashes.sha256(name).substring(0, 6);
  }
}
