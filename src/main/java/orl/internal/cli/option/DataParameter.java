package orl.internal.cli.option;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Parameters;

/** The tracks that a command works on. */
public final class DataParameter {
  @Parameters(
      paramLabel = "DATA",
      arity = "0..*",
      description = "Files or folders of tracks (default: a simulated campus).")
  public List<Path> paths = new ArrayList<>();
}
