package orl.internal.cli.option;

import java.util.Optional;
import orl.internal.method.live.Outputs;
import orl.internal.support.Limits;
import picocli.CommandLine.Option;

/** The flag that asks for futures. */
public final class FutureOptions {
  @Option(
      names = "--futures",
      paramLabel = "K",
      description = "Also give K whole paths with their probabilities, 1 to 64.")
  private Optional<Integer> count = Optional.empty();

  /** 0 without the flag. */
  public int get() {
    count.ifPresent(futures -> Limits.checkCount("--futures", futures, Outputs.MOST_FUTURES));
    return count.orElse(0);
  }
}
