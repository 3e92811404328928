package orl.internal.run;

import java.util.concurrent.atomic.AtomicBoolean;
import orl.internal.engine.Engine;
import orl.internal.engine.SimulatedBatch;
import orl.internal.engine.cpu.CpuEngine;
import orl.internal.method.paper.OrlSettings;
import orl.internal.report.Figure;
import orl.internal.support.Workers;

/**
 * Has the JVM compile the vector kernel and load the charting code while files and libtorch load.
 */
public final class WarmUp {
  private static final AtomicBoolean STARTED = new AtomicBoolean();

  private WarmUp() {}

  /** Returns at once. Nothing depends on the outcome. */
  public static void start(Engine engine) {
    if (STARTED.getAndSet(true)) {
      return;
    }
    Workers.daemon(
            () -> {
              if (engine instanceof CpuEngine && CpuEngine.whyNotVectorised().isEmpty()) {
                // One of its own, because an engine takes one batch at a time.
                try (Engine own = new CpuEngine(1)) {
                  own.run(SimulatedBatch.of(3, 20, 600, 0), OrlSettings.PAPER.task(true));
                }
              }
              Figure.preload();
            })
        .start();
  }
}
