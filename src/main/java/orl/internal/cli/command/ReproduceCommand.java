package orl.internal.cli.command;

import java.nio.file.Path;
import java.util.List;
import orl.internal.cli.option.DownloadOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "reproduce",
    description =
        "Download the Stanford Drone Dataset if needed, and run the paper's settings on it.",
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
    options.run(
        () -> {
          download.fetch(options.input.scenes::keeps, data, terminal());
          return List.of(data);
        },
        terminal());
  }
}
