package orl.internal.cli.command;

import java.nio.file.Path;
import java.util.List;
import orl.internal.run.Merger;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "merge",
    description = "Join the shards of a run into its whole result.",
    footer = "  orl merge shard0 shard1 shard2 shard3 --out results")
public final class MergeCommand extends Subcommand {
  @Parameters(paramLabel = "DIR", arity = "1..*", description = "The --out folder of every shard.")
  List<Path> shards;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      required = true,
      description = "Where the whole result goes.")
  Path out;

  @Override
  public void run() {
    WholeRun.announce(Merger.merge(shards, out, terminal()), out, terminal());
  }
}
