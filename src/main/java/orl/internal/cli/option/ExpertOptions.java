package orl.internal.cli.option;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import orl.internal.io.Failures;
import orl.internal.method.Plus;
import orl.internal.method.paper.OrlSettings;
import orl.internal.model.Bundle;
import orl.internal.support.BadInputException;
import orl.internal.support.Progress;
import picocli.CommandLine.Option;

/** The flags that say where offline paths come from. */
public final class ExpertOptions {
  @Option(
      names = "--experts",
      paramLabel = "FILE",
      description = "Paths from any model, as CSV, NumPy .npz or TrajNet++ ndjson.")
  public Optional<Path> file = Optional.empty();

  @Option(
      names = "--model",
      paramLabel = "DIR",
      description = "A model bundle (default: the one for SDD that comes with orl).")
  public Optional<Path> model = Optional.empty();

  @Option(
      names = "--past",
      paramLabel = "TIME",
      description = "How much of a walk the model sees first (default: 4s).")
  private Optional<TimeSpan> past = Optional.empty();

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "For the model's goals and the bootstrap (default: 0).")
  public long seed;

  /** An experts file says itself where t = 0 is. */
  public int pastSteps(double stepsPerSecond, Progress progress) {
    return file.isPresent()
        ? 0
        : past.orElse(new TimeSpan(OrlSettings.PAST_SECONDS, true))
            .steps("--past", stepsPerSecond, progress);
  }

  /** The bundle to use; empty with an experts file. */
  public Optional<Bundle> bundle(Progress progress) {
    if (file.isPresent() && past.isPresent()) {
      progress.note("warning: --past has no effect with --experts, whose first frame is t = 0");
    }
    if (file.isPresent() && model.isPresent()) {
      throw new BadInputException("give --experts or --model, not both");
    }
    return file.isPresent()
        ? Optional.empty()
        : Optional.of(Bundle.open(model.orElseGet(DefaultFolders::model)));
  }

  /** The bundle's motion head if it has one, and otherwise the built-in one. */
  public static byte[] head(Optional<Bundle> bundle) {
    Optional<Path> own = bundle.flatMap(Bundle::motionFile);
    try {
      return own.isPresent() ? Files.readAllBytes(own.get()) : Plus.builtInHead();
    } catch (IOException e) {
      throw Failures.unreadable(own.get(), e);
    }
  }
}
