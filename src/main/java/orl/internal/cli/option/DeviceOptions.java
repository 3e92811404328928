package orl.internal.cli.option;

import java.util.Optional;
import orl.internal.support.Limits;
import picocli.CommandLine.Option;

/** The flags that say what hardware to use. */
public final class DeviceOptions {
  private static final int MOST_THREADS = 1024;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "CPU threads (default: all cores). Results do not depend on it.")
  private int threads = Math.min(MOST_THREADS, Runtime.getRuntime().availableProcessors());

  @Option(
      names = "--device",
      paramLabel = "N",
      description = "The GPU, for engine and model alike (default: 0).")
  private Optional<Integer> card = Optional.empty();

  public int threads() {
    Limits.checkCount("--threads", threads, MOST_THREADS);
    return threads;
  }

  public int card() {
    Limits.check(card.orElse(0) >= 0, "--device", "0 or more", card.orElse(0));
    return card.orElse(0);
  }

  public boolean namesCard() {
    return card.isPresent();
  }
}
