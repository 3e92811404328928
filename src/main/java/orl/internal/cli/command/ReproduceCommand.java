package orl.internal.cli.command;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import orl.internal.cli.option.DefaultFolders;
import orl.internal.cli.option.DownloadOptions;
import orl.internal.figure.EpisodePlot;
import orl.internal.figure.FigureFiles;
import orl.internal.score.EpisodeDetail;
import orl.internal.score.Results;
import orl.internal.tracks.Names;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "reproduce",
    description =
        "Download the Stanford Drone Dataset if needed, run the paper's settings on it, and draw"
            + " the paper's figures.",
    footer = {"  orl reproduce", "  orl reproduce --split test --data /data/sdd --out results"})
public final class ReproduceCommand extends Subcommand {
  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "Where the dataset is, or goes (default: sdd).")
  Path data = Path.of("sdd");

  @Mixin DownloadOptions download;
  @Mixin WholeRun options;

  @Override
  public void run() {
    Path folder = options.out.orElseGet(() -> DefaultFolders.results(terminal()));
    options.out = Optional.of(folder);
    options
        .run(
            () -> {
              download.fetch(options.input.scenes::keeps, data, terminal());
              return List.of(data);
            },
            terminal())
        .ifPresent(results -> drawFigures(results, folder.resolve("figures")));
  }

  private void drawFigures(Results results, Path folder) {
    Optional<String> obstacle =
        !results.shard().isEmpty()
            ? Optional.of("this is a shard; orl plot --paper draws any track")
            : !EpisodePlot.PAPER_METHODS.stream().allMatch(results.run()::has)
                ? Optional.of("they need the paper's four methods")
                : results.paperWalks().isEmpty()
                    ? Optional.of("no test video was scored; orl plot --paper draws any track")
                    : FigureFiles.whyNotDrawable();
    obstacle.ifPresent(reason -> terminal().note("the paper's figures are left out: " + reason));
    for (EpisodeDetail walk :
        obstacle.isEmpty() ? results.paperWalks() : List.<EpisodeDetail>of()) {
      EpisodePlot.PAPER.save(walk, results.run(), folder);
      String track = Names.ofTrack(walk.score().id().scene(), walk.score().id().track());
      terminal().note("The paper's figures for " + track + ", a typical walk, are in " + folder);
    }
  }
}
