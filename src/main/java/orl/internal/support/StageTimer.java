package orl.internal.support;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;

/** Adds up the seconds spent in each stage of a job. Thread-safe. */
public final class StageTimer {
  private final Map<String, Double> seconds = new LinkedHashMap<>();

  public <T> T time(String stage, Supplier<T> work) {
    long start = System.nanoTime();
    T result = work.get();
    add(stage, (double) (System.nanoTime() - start) / 1e9);
    return result;
  }

  public synchronized void add(String stage, double more) {
    seconds.merge(stage, more, Double::sum);
  }

  /** In the order in which the stages first ended. */
  public synchronized Map<String, Double> seconds() {
    return new LinkedHashMap<>(seconds);
  }
}
