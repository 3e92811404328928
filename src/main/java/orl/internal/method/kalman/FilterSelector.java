package orl.internal.method.kalman;

import java.util.Arrays;
import orl.internal.method.live.Example;
import orl.internal.method.live.Examples;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.State;

/**
 * Selects the Kalman filter, and the damping of its velocity, with the least error so far in a
 * scene at one horizon. Each pair of the two is a candidate.
 */
public final class FilterSelector {
  /** The seconds in which a forecast's velocity decays to 1 / e. */
  private static final double[] DAMPING = {Double.POSITIVE_INFINITY, 30, 10, 3};

  /** Until there is an outcome: a smooth filter, lightly damped. */
  private static final int FIRST_CHOICE = 3 * DAMPING.length + 1;

  /** After how many examples an old error counts 1 / e. */
  private static final double MEMORY = 20_000;

  /** The usual error is the 80th percentile of this many recent ones. */
  private static final int RECENT = 128;

  /** Errors are capped at this many usual ones, so that no outlier decides for good. */
  private static final double CAP = 4;

  /** Each example holds the estimates of a walk's {@link FilterBank}. */
  public final Examples<double[]> examples = new Examples<>();

  private final int steps;

  /** By damping: the seconds of undamped travel that the horizon amounts to. */
  private final double[] travel;

  private final double[] errors = new double[FilterBank.FILTERS * DAMPING.length];

  /** A ring of the best candidate's errors, in pixels. */
  private final double[] recent = new double[RECENT];

  private long count;
  private double usual;
  private int best = FIRST_CHOICE;

  public FilterSelector(int steps, double stepsPerSecond) {
    this.steps = steps;
    double seconds = steps / stepsPerSecond;
    travel =
        Arrays.stream(DAMPING)
            .map(d -> Double.isInfinite(d) ? seconds : -d * StrictMath.expm1(-seconds / d))
            .toArray();
  }

  /** One for each horizon at which methods learn. */
  public static FilterSelector[] forHorizons(LiveSettings settings) {
    return Arrays.stream(settings.learnedHorizons())
        .mapToObj(steps -> new FilterSelector(steps, settings.stepsPerSecond()))
        .toArray(FilterSelector[]::new);
  }

  public int bestFilter() {
    return best / DAMPING.length;
  }

  public int steps() {
    return steps;
  }

  /** The best candidate's forecast. */
  public double[] forecast(FilterBank bank, int dimension) {
    double[] position = new double[dimension];
    for (int d = 0; d < dimension; d++) {
      position[d] = forecast(bank.estimates(), best, d, dimension);
    }
    return position;
  }

  private double forecast(double[] estimates, int candidate, int coordinate, int dimension) {
    int at = FilterBank.index(candidate / DAMPING.length, coordinate, dimension);
    return estimates[at] + travel[candidate % DAMPING.length] * estimates[at + 1];
  }

  /** Forgets all errors so far. */
  public void reset() {
    examples.drain();
    Arrays.fill(errors, 0);
    count = 0;
    best = FIRST_CHOICE;
  }

  public void endFrame() {
    for (Example<double[]> example : examples.drain()) {
      addErrors(example);
      // Another must be better by more than rounding, or the unit of the data could decide a tie.
      for (int candidate = 0; candidate < errors.length; candidate++) {
        best = errors[candidate] < errors[best] * (1 - 1e-6) ? candidate : best;
      }
    }
  }

  private void addErrors(Example<double[]> example) {
    double[] truth = example.truth();
    double[] misses = new double[errors.length];
    for (int candidate = 0; candidate < errors.length; candidate++) {
      double square = 0;
      for (int d = 0; d < truth.length; d++) {
        double miss = forecast(example.forecast(), candidate, d, truth.length) - truth[d];
        square += miss * miss;
      }
      misses[candidate] = Math.sqrt(square);
    }
    if (misses[best] > 0) {
      recent[(int) (count++ % RECENT)] = misses[best];
      if (count < RECENT || count % 16 == 0) {
        double[] sorted = Arrays.copyOf(recent, (int) Math.min(count, RECENT));
        Arrays.sort(sorted);
        usual = sorted[sorted.length * 4 / 5];
      }
      for (int i = 0; i < errors.length; i++) {
        errors[i] += example.weight() * (Math.min(misses[i] / usual, CAP) - errors[i] / MEMORY);
      }
    }
  }

  public void transfer(State scene) {
    scene.group(
        "filters " + steps,
        state -> {
          usual = state.number("usual error", usual);
          count = state.whole("count", count);
          state.numbers("recent errors", recent);
          state.numbers("errors", errors);
          best = state.count("best", best);
          transfer(examples, state);
        });
  }

  /** Saves or loads a queue of this horizon's examples. */
  void transfer(Examples<double[]> queue, State state) {
    queue.transfer(
        state,
        "example " + steps,
        new double[0],
        (estimates, group) -> group.array("estimates", estimates));
  }
}
