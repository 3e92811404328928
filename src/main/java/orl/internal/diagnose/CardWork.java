package orl.internal.diagnose;

import java.util.List;
import java.util.Optional;
import orl.internal.engine.Engine;
import orl.internal.engine.Problem;
import orl.internal.engine.Task;
import orl.internal.engine.cuda.Gpu;
import orl.internal.engine.cuda.driver.CallCounter;
import orl.internal.engine.cuda.pass.PassTimer;
import orl.internal.support.Decimals;

/** What one pass over some problems asks of a card, and how long it takes by the card's clock. */
public record CardWork(CallCounter.Counts counts, PassTimer.Timing timing) {
  /** Gives the engine each group in turn. Empty, and at no cost, if it is not a GPU engine. */
  public static Optional<CardWork> measure(Engine engine, List<List<Problem>> groups, Task task) {
    if (Gpu.takeCounts(engine).isEmpty()) {
      return Optional.empty();
    }
    double with = 0;
    double without = 0;
    for (List<Problem> group : groups) {
      engine.run(group, task);
      PassTimer.Timing timing = Gpu.lastTiming(engine).orElseThrow();
      with += timing.secondsWithTransfers();
      without += timing.secondsWithoutTransfers();
    }
    return Optional.of(
        new CardWork(Gpu.takeCounts(engine).orElseThrow(), new PassTimer.Timing(with, without)));
  }

  public String describeCounts(long expertSteps) {
    return Decimals.format(
        "%d launches and %d cuBLAS calls. The learners' median launch has %d threads, and %.1f%% of"
            + " their updates are in launches of 100,000 or more.%n%d uploads, %d of them issued"
            + " during the pass before; %.1f MB up (%.2f bytes an expert-step) and %.3f MB down.",
        counts.launches(),
        counts.cublasCalls(),
        counts.medianThreads(),
        100.0 * (double) counts.updatesInFullLaunches() / (double) Math.max(1, counts.updates()),
        counts.uploads(),
        counts.overlappedUploads(),
        (double) counts.bytesUploaded() / 1e6,
        (double) counts.bytesUploaded() / (double) expertSteps,
        (double) counts.bytesDownloaded() / 1e6);
  }
}
