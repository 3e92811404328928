package orl.internal.cli.command;

import java.util.function.Supplier;
import picocli.CommandLine.ParentCommand;

/** What every command has. */
abstract class Subcommand implements Runnable {
  @ParentCommand private Supplier<Terminal> parent;

  final Terminal terminal() {
    return parent.get();
  }
}
