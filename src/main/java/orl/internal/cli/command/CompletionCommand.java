package orl.internal.cli.command;

import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Spec;

@Command(
    name = "completion",
    description = "Print a completion script for bash and zsh.",
    footer = "  source <(orl completion)")
public final class CompletionCommand extends Subcommand {
  @Spec CommandLine.Model.CommandSpec spec;

  @Override
  public void run() {
    terminal().print(AutoComplete.bash("orl", spec.root().commandLine()));
  }
}
