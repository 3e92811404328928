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
import orl.internal.cli.option.OpenInputs;
import orl.internal.engine.Engine;
import orl.internal.io.Hashes;
import orl.internal.report.ErrorFigures;
import orl.internal.report.Figure;
import orl.internal.run.RunInputs;
import orl.internal.run.SingleEpisodeRun;
import orl.internal.score.EpisodeDetail;
import orl.internal.score.EpisodeScore;
import orl.internal.score.RunSettings;
import orl.internal.support.StageTimer;
import orl.internal.support.UnavailableException;
import orl.internal.support.Workers;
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
  @Mixin BatchOptions batch;
  @Mixin CoverageOption coverage;
  @Mixin EngineOptions backend;

  @Override
  public void run() {
    batch.check();
    Figure.whyNotDrawable()
        .ifPresent(
            reason -> {
              throw new UnavailableException(reason);
            });
    StageTimer clock = new StageTimer();
    try (Engine engine = backend.open(terminal());
        Workers workers = new Workers(1);
        OpenInputs open = new OpenInputs(data.paths, input, backend.device, terminal(), clock)) {
      RunInputs inputs = open.get();
      RunSettings settings =
          new RunSettings(
              batch.settings(inputs, terminal()),
              batch.tuning.name(),
              coverage.get(),
              false,
              false,
              false,
              input.experts.seed,
              input.labels);
      EpisodeDetail portrait =
          SingleEpisodeRun.portray(
              inputs, inputs.methods(settings, engine, workers, clock), track, episode);
      EpisodeScore score = portrait.score();
      String stem = fileName(score.scene()) + "-" + fileName(score.track()) + "-" + score.episode();
      Path folder = out.orElseGet(() -> DefaultFolders.results(terminal()));
      Map<String, Figure> figures =
          ErrorFigures.of(
              portrait, inputs.setup(settings, engine.name(), backend.precision.name()));
      figures.keySet().forEach(name -> Figure.claim(folder, stem + "-" + name));
      figures.forEach(
          (name, figure) ->
              figure
                  .save(folder, stem + "-" + name)
                  .forEach(path -> terminal().print(path.toString())));
    }
  }

  /** Names come from the data. They must not steer the path, and two must not become one. */
  private static String fileName(String name) {
    String plain = name.substring(0, Math.min(30, name.length())).replaceAll("[^A-Za-z0-9_]", "_");
    return plain.equals(name) ? name : plain + "." + Hashes.sha256(name).substring(0, 6);
  }
}
