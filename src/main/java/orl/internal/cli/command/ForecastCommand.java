package orl.internal.cli.command;

import java.nio.file.Path;
import orl.internal.cli.option.DataParameter;
import orl.internal.cli.option.DeviceOptions;
import orl.internal.cli.option.InputOptions;
import orl.internal.cli.option.OpenInputs;
import orl.internal.experts.Batch;
import orl.internal.experts.ExpertWriter;
import orl.internal.experts.PathPrefetcher;
import orl.internal.run.RunInputs;
import orl.internal.support.BadInputException;
import orl.internal.support.Decimals;
import orl.internal.support.StageTimer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "forecast",
    description = "Write the offline model's paths to an experts file.",
    footer = {
      "  orl forecast sdd --out experts.npz",
      "  orl forecast windows.csv --scenes sdd --out experts.csv"
    })
public final class ForecastCommand extends Subcommand {
  @Mixin DataParameter data;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      required = true,
      description = "A .csv, .npz or .ndjson file; .csv.gz and .ndjson.gz are packed.")
  Path out;

  @Mixin InputOptions input;
  @Mixin DeviceOptions device;

  @Override
  public void run() {
    ExpertWriter writer = new ExpertWriter(out);
    try (OpenInputs open =
        new OpenInputs(data.paths, input, device, terminal(), new StageTimer())) {
      RunInputs inputs = open.get();
      if (inputs.batches().isEmpty()) {
        throw new BadInputException(
            "no walk is as long as the past: "
                + inputs.longest()
                + "; lower --past, or check --fps");
      }
      try (PathPrefetcher advised =
          new PathPrefetcher(inputs.batches(), inputs.experts(), terminal())) {
        writer.write(inputs.data(), inputs.experts(), inputs.batches(), advised);
      }
      long episodes = Batch.countEpisodes(inputs.batches());
      terminal()
          .note(
              "wrote "
                  + Decimals.count(inputs.experts().count(), "path")
                  + " for each of "
                  + Decimals.count(episodes, "episode")
                  + " to "
                  + out
                  + ", from "
                  + inputs.experts().description());
    }
  }
}
