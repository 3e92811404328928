package orl.internal.stream;

import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import orl.internal.io.Failures;
import orl.internal.support.Decimals;
import orl.internal.support.Workers;

/** Saves a stream's state at intervals, when the process is told to end, and when it is closed. */
final class StateSaver implements AutoCloseable {
  private final Runnable save;
  private final Consumer<String> warnings;
  private final Thread hook;
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(Workers::daemon);

  private long failures;

  /** {@code save} may be called on any thread. {@code afterLast} follows the save at a signal. */
  StateSaver(Runnable save, Runnable afterLast, double seconds, Consumer<String> warnings) {
    hook = new Thread(() -> saveAtSignal(afterLast), "orl-save-state");
    this.save = save;
    this.warnings = warnings;
    long millis = Math.max(1, Math.round(1000 * seconds));
    var unused =
        timer.scheduleWithFixedDelay(this::saveOrWarn, millis, millis, TimeUnit.MILLISECONDS);
    Runtime.getRuntime().addShutdownHook(hook);
  }

  private synchronized void saveAtSignal(Runnable afterLast) {
    saveOrWarn();
    timer.shutdown();
    afterLast.run();
  }

  /**
   * A full disk or heap must end neither the forecasts nor the saving. Failures in a row are told
   * ever more rarely.
   */
  private synchronized void saveOrWarn() {
    if (timer.isShutdown()) {
      return;
    }
    try {
      save.run();
      if (failures > 0) {
        warnings.accept("the state was saved, after " + Decimals.count(failures, "failed attempt"));
      }
      failures = 0;
    } catch (RuntimeException | OutOfMemoryError e) {
      if (Long.bitCount(++failures) == 1 || Thread.currentThread().equals(hook)) {
        try {
          warnings.accept(
              "warning: the state was not saved"
                  + (Thread.currentThread().equals(hook) ? ": " : ", and will be tried again: ")
                  + (e instanceof OutOfMemoryError ? "out of memory" : Failures.reason(e)));
        } catch (OutOfMemoryError stillShort) {
          failures = 0; // The next failure is told.
        }
      }
    }
  }

  @Override
  public synchronized void close() {
    boolean saved = timer.isShutdown();
    timer.shutdown();
    try {
      if (!saved) {
        save.run();
      }
    } finally {
      try {
        Runtime.getRuntime().removeShutdownHook(hook);
      } catch (IllegalStateException alreadyEnding) {
        // The hook is waiting for this save, and will find nothing to do.
      }
    }
  }
}
