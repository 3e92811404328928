package orl.internal.cli.command;

import orl.internal.cli.option.DataParameter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "run",
    description = "Run every method on some tracks; print the table and write a report.",
    footer = {
      "  orl run sdd --out results",
      "  orl run tracks.csv --experts experts.npz --horizon 1s --forecasts",
      "  orl run sdd --shard 0/4 --device 0 --out shard0"
    })
public final class RunCommand extends Subcommand {
  @Mixin DataParameter data;
  @Mixin WholeRun options;

  @Override
  public void run() {
    options.run(() -> data.paths, terminal());
  }
}
