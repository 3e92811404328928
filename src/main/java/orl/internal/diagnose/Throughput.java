package orl.internal.diagnose;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import orl.internal.engine.Engine;
import orl.internal.engine.Outcome;
import orl.internal.engine.Problem;
import orl.internal.engine.Task;

/**
 * How fast an engine does a task once it is warm.
 *
 * @param seconds of each timed pass, ascending
 * @param busySeconds the least processor time that the calling thread spent on a pass
 * @param ade in pixels
 */
public record Throughput(long expertSteps, List<Double> seconds, double busySeconds, double ade) {
  private static final int LEAST_PASSES = 5;

  /**
   * Warms up for about {@code budget} seconds, and then times passes for as long again. A pass
   * gives the engine each group in turn.
   */
  public static Throughput measure(
      Engine engine, List<List<Problem>> groups, Task task, double budget) {
    List<Problem> problems = groups.stream().flatMap(List::stream).toList();
    // A growing share, so that cold or slow code does not have to get through the whole batch.
    List<Problem> first = groups.get(0);
    long start = System.nanoTime();
    for (int size = 1; since(start) < budget; size = Math.min(2 * size, first.size())) {
      engine.run(first.subList(0, size), task);
    }
    List<Double> seconds = new ArrayList<>();
    List<Outcome> outcomes;
    ThreadMXBean clock = ManagementFactory.getThreadMXBean();
    long busy = Long.MAX_VALUE;
    start = System.nanoTime();
    do {
      long pass = System.nanoTime();
      long busyBefore = clock.getCurrentThreadCpuTime();
      outcomes = groups.stream().flatMap(group -> engine.run(group, task).stream()).toList();
      seconds.add(since(pass));
      busy = Math.min(busy, clock.getCurrentThreadCpuTime() - busyBefore);
    } while (since(start) < (seconds.size() < LEAST_PASSES ? 4 * budget : budget));
    Collections.sort(seconds);
    double distance = outcomes.stream().mapToDouble(outcome -> outcome.blend().distance()).sum();
    return new Throughput(
        expertSteps(groups, task),
        seconds,
        (double) Math.max(1, busy) / 1e9,
        distance / problems.stream().mapToDouble(task::scoredSteps).sum());
  }

  /** Scored steps times experts. */
  public static long expertSteps(List<List<Problem>> groups, Task task) {
    return groups.stream()
        .flatMap(List::stream)
        .mapToLong(p -> (long) task.scoredSteps(p) * p.experts())
        .sum();
  }

  private static double since(long nanos) {
    return (double) (System.nanoTime() - nanos) / 1e9;
  }

  /** Expert-steps a second in the median pass. */
  public double median() {
    return rate(seconds.get(seconds.size() / 2));
  }

  public double slowest() {
    return rate(seconds.get(seconds.size() - 1));
  }

  public double fastest() {
    return rate(seconds.get(0));
  }

  /** The best pass by processor time, which other programs hardly disturb. It is for one thread. */
  public double perBusySecond() {
    return rate(busySeconds);
  }

  private double rate(double passSeconds) {
    return (double) expertSteps / passSeconds;
  }
}
