package orl.internal.cli.command;

import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalDouble;
import java.util.TreeMap;

/**
 * Estimates how long a job has left, from its pace since its first piece was done, which leaves out
 * the start-up. It gives no estimate until a tenth of the job is done and the two halves of that
 * have gone at about the same pace.
 */
final class TimeLeft {
  /** The seconds at which each count of pieces was reached. */
  private final NavigableMap<Long, Double> reached = new TreeMap<>();

  OptionalDouble at(double seconds, long done, long total) {
    if (done == 0) {
      reached.clear();
      return OptionalDouble.empty();
    }
    reached.putIfAbsent(done, seconds);
    Map.Entry<Long, Double> first = reached.firstEntry();
    Map.Entry<Long, Double> middle = reached.floorEntry((first.getKey() + done) / 2);
    double early =
        (middle.getValue() - first.getValue()) / (double) (middle.getKey() - first.getKey());
    double late = (seconds - middle.getValue()) / (double) (done - middle.getKey());
    boolean steady =
        10 * (done - first.getKey()) >= total
            && seconds - first.getValue() >= 2
            && early < 1.5 * late
            && late < 1.5 * early;
    return steady
        ? OptionalDouble.of((early + late) / 2 * (double) (total - done))
        : OptionalDouble.empty();
  }
}
