package orl.internal.model;

import java.util.concurrent.CompletableFuture;
import orl.internal.support.Workers;

/**
 * Loads libtorch, which takes a second, while the caller reads its input. A failure is left for the
 * model's first use to report.
 */
public final class EarlyLoad implements AutoCloseable {
  private final CompletableFuture<Void> loading;

  /** Does nothing unless {@code wanted}. */
  public EarlyLoad(boolean wanted) {
    loading =
        wanted
            ? CompletableFuture.runAsync(Libtorch::engine, work -> Workers.daemon(work).start())
            : CompletableFuture.completedFuture(null);
  }

  /** Waits for it: a process that exits while libtorch initialises may crash. */
  @Override
  public void close() {
    loading.exceptionally(failure -> null).join();
  }
}
