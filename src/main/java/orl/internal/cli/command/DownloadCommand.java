package orl.internal.cli.command;

import java.nio.file.Path;
import orl.internal.cli.option.DownloadOptions;
import orl.internal.sdd.Split;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "download",
    description = "Get the annotations and photos of the Stanford Drone Dataset.",
    footer = {"  orl download sdd", "  orl download sdd --split test --out /data/sdd"})
public final class DownloadCommand extends Subcommand {
  /** Named as on the command line. */
  enum Name {
    sdd
  }

  @Parameters(paramLabel = "DATASET", description = "sdd.")
  Name dataset;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where it goes (default: sdd). A download that was cut off resumes there.")
  Path out = Path.of("sdd");

  @Option(
      names = "--split",
      paramLabel = "NAME",
      description = "Which videos: ${COMPLETION-CANDIDATES} (default: all).")
  Split split = Split.ALL;

  @Mixin DownloadOptions download;

  @Override
  public void run() {
    download.fetch(split::has, out, terminal());
  }
}
