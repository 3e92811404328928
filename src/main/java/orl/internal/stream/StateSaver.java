package orl.internal.stream;

import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import orl.internal.support.BadInputException;
import orl.internal.support.UnavailableException;
import orl.internal.support.Workers;

/** Saves a stream's state at intervals, when the process is told to end, and when it is closed. */
final class StateSaver implements AutoCloseable {
  private final Runnable save;
  private final Consumer<String> warnings;
  private final Thread hook = new Thread(this::saveOrWarn, "orl-save-state");
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(Workers::daemon);

  /** {@code save} may be called on any thread. */
  StateSaver(Runnable save, double seconds, Consumer<String> warnings) {
    this.save = save;
    this.warnings = warnings;
    long millis = Math.max(1, Math.round(1000 * seconds));
    var unused =
        timer.scheduleWithFixedDelay(this::saveOrWarn, millis, millis, TimeUnit.MILLISECONDS);
    Runtime.getRuntime().addShutdownHook(hook);
  }

  /** A full disk must not end the forecasts. */
  private synchronized void saveOrWarn() {
    try {
      if (!timer.isShutdown()) {
        save.run();
      }
    } catch (UnavailableException | BadInputException e) {
      warnings.accept("warning: the state was not saved: " + e.getMessage());
    }
  }

  @Override
  public synchronized void close() {
    timer.shutdown();
    try {
      save.run();
    } finally {
      try {
        Runtime.getRuntime().removeShutdownHook(hook);
      } catch (IllegalStateException alreadyEnding) {
        // The hook is waiting for this save, and will find nothing to do.
      }
    }
  }
}
