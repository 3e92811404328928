package orl.internal.cli.option;

import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalInt;
import orl.internal.experts.ExpertFile;
import orl.internal.model.Bundle;
import orl.internal.support.BadInputException;
import orl.internal.support.Progress;
import picocli.CommandLine.Option;

/** The flags that say where offline paths come from. */
public final class ExpertOptions {
  @Option(
      names = "--experts",
      paramLabel = "FILE",
      description =
          "Your own model's paths or rolling forecasts, as CSV, NumPy .npz or TrajNet++ ndjson.")
  public Optional<Path> file = Optional.empty();

  @Option(
      names = "--model",
      paramLabel = "DIR",
      description = "A model bundle (default: the one for SDD that comes with orl).")
  public Optional<Path> model = Optional.empty();

  @Option(
      names = "--past",
      paramLabel = "TIME",
      description =
          "How much of a walk precedes its first forecast (default: 4s, or less where tracks are"
              + " short; one step for orl-plus in a stream).")
  private Optional<TimeSpan> past = Optional.empty();

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "For the model's goals and the bootstrap (default: 0).")
  public long seed;

  /** What {@code --past} says. A file of paths says itself where t = 0 is. */
  public OptionalInt past(double stepsPerSecond, Optional<ExpertFile> user, Progress progress) {
    boolean episodes = user.filter(file -> !file.isRolling()).isPresent();
    if (past.isPresent() && episodes) {
      progress.note("warning: --past has no effect with --experts, whose first frame is t = 0");
    }
    return past.isEmpty() || episodes
        ? OptionalInt.empty()
        : OptionalInt.of(past.get().steps("--past", stepsPerSecond, progress));
  }

  public boolean hasNoPast() {
    return past.filter(span -> span.amount() == 0).isPresent();
  }

  boolean runsModel(WeightOptions weights) {
    return file.isEmpty() && !weights.noModel && !weights.noPretrained;
  }

  /** The bundle that gives the model or the motion head; empty where neither comes from one. */
  public Optional<Bundle> bundle(WeightOptions weights) {
    if (model.isPresent() && (file.isPresent() || weights.noPretrained)) {
      throw new BadInputException(
          "give " + (file.isPresent() ? "--experts" : "--no-pretrained") + " or --model, not both");
    }
    return model
        .or(() -> runsModel(weights) ? Optional.of(DefaultFolders.model()) : Optional.empty())
        .map(Bundle::open);
  }
}
