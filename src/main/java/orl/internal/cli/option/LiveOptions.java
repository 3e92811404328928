package orl.internal.cli.option;

import java.nio.file.Path;
import java.util.Optional;
import orl.internal.live.StateFiles;
import orl.internal.method.live.Outputs;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of orl-plus and the other live methods. */
public final class LiveOptions {
  /** Named as on the command line. */
  enum Cover {
    step,
    path
  }

  @Mixin public CoverageOption coverage;
  @Mixin private FutureOptions futures;

  @Option(
      names = "--cover",
      paramLabel = "WHAT",
      description =
          "step: --coverage is about each step on its own (the default). path: about the whole path"
              + " staying inside its radii.")
  private Cover cover = Cover.step;

  @Option(
      names = "--whole-path",
      description = "Give a row for every step up to the horizon. In run, it needs --forecasts.")
  public boolean wholePath;

  @Option(
      names = "--save-state",
      paramLabel = "FILE",
      description = "Save what was learned, with the live tracks.")
  private Optional<Path> save = Optional.empty();

  @Option(
      names = "--load-state",
      paramLabel = "FILE",
      description =
          "Go on from a saved state. It may be the file to save to, and then need not exist yet.")
  private Optional<Path> load = Optional.empty();

  public Outputs outputs() {
    return new Outputs(wholePath, futures.get(), cover == Cover.path);
  }

  /** Refuses a file to save to that holds something else. */
  public StateFiles state() {
    return new StateFiles(load, save);
  }
}
