package orl.internal.method.site;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import orl.internal.method.learn.Plane;
import orl.internal.method.live.State;

/**
 * Keeps the radius honest within groups of forecasts: by the track's age, by its speed, and after a
 * gap, a jump or a start. Each group has a factor on the radius, whose logarithm rises with each
 * miss and falls with each hit, as in online quantile regression. A forecast is in several groups.
 */
final class RadiusGroups {
  private static final double[] SECONDS = {0.15, 0.3, 0.6, 1, 2, 5, 15};
  private static final double[] METRES_A_SECOND = {0.2, 0.5, 0.8, 1.3, 2, 3, 4, 7};

  /** A group's bit in a set of groups is its place here. */
  private static final List<String> NAMES =
      Stream.of(
              IntStream.rangeClosed(0, SECONDS.length)
                  .mapToObj(i -> "age from " + (i == 0 ? 0 : SECONDS[i - 1])),
              IntStream.rangeClosed(0, METRES_A_SECOND.length)
                  .mapToObj(i -> "speed from " + (i == 0 ? 0 : METRES_A_SECOND[i - 1])),
              Stream.of("after a gap", "after a jump", "starting"))
          .flatMap(names -> names)
          .toList();

  private static final int EVENTS = NAMES.size() - 3;

  /** No group changes the radius by more than e to this power. */
  private static final double MOST = 2.5;

  private final double coverage;
  private final double overlap;
  private final double[] logs = new double[NAMES.size()];
  private final double[] factors = new double[NAMES.size()];
  private final double[] counts = new double[NAMES.size()];

  private double examples;
  private double usualRatio;

  RadiusGroups(double coverage, double overlap) {
    this.coverage = coverage;
    this.overlap = overlap;
    Arrays.fill(factors, 1);
  }

  /** The groups of a forecast, as bits. */
  static int of(Radius.Difficulty in) {
    Motion motion = in.motion();
    return 1 << bin(SECONDS, in.times().age())
        | 1
            << (SECONDS.length
                + 1
                + bin(METRES_A_SECOND, Plane.length(motion.lastSecondX(), motion.lastSecondY())))
        | (in.times().sinceGap() <= 1 ? 1 << EVENTS : 0)
        | (in.times().sinceJump() <= 1 ? 1 << (EVENTS + 1) : 0)
        | (motion.starts() ? 1 << (EVENTS + 2) : 0);
  }

  private static int bin(double[] edges, double value) {
    int bin = 0;
    while (bin < edges.length && value >= edges[bin]) {
      bin++;
    }
    return bin;
  }

  double factor(int groups) {
    double factor = 1;
    for (int left = groups; left != 0; left &= left - 1) {
      factor *= factors[Integer.numberOfTrailingZeros(left)];
    }
    return factor;
  }

  /**
   * A group moves quickly while it has had few examples. Misses are rare, so at first it also
   * follows how its errors compare with everyone's.
   *
   * @param ratio the error over the radius
   */
  void learn(int groups, double ratio, double weight) {
    double byMiss =
        (ratio <= 1 ? coverage - 1 : coverage) / Math.sqrt(0.1 * Math.min(coverage, 1 - coverage));
    examples += weight;
    usualRatio += weight / Math.min(examples, 1000) * (Math.min(ratio, 1) - usualRatio);
    double bySize = (Math.min(ratio, 1) - usualRatio) / (usualRatio + 0.05);
    for (int left = groups; left != 0; left &= left - 1) {
      int group = Integer.numberOfTrailingZeros(left);
      counts[group] += weight;
      double rate = Math.max(0.001, 0.5 / (counts[group] + 50 * Math.sqrt(overlap)));
      double step = byMiss + bySize * StrictMath.exp(-counts[group] / 300);
      logs[group] = Math.max(-MOST, Math.min(logs[group] + rate * weight * step, MOST));
      factors[group] = StrictMath.exp(logs[group]);
    }
  }

  void transfer(State state) {
    int[] places = state.labels("groups", NAMES);
    state.numbers("log factors", logs, places);
    examples = state.number("examples", examples);
    usualRatio = state.number("usual ratio", usualRatio);
    state.numbers("counts", counts, places);
    Arrays.setAll(factors, group -> StrictMath.exp(logs[group]));
  }
}
