package orl.internal.method.kalman;

import java.util.Arrays;
import orl.internal.method.live.Lesson;
import orl.internal.method.live.Lessons;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.StateCodec;

/**
 * Finds the Kalman filter, and the damping of its velocity, with the least error so far in a scene
 * at one horizon.
 */
public final class FilterContest {
  /** The seconds in which a forecast's velocity dies away to 1 / e. */
  private static final double[] DAMPING = {Double.POSITIVE_INFINITY, 30, 10, 3};

  /** Until there is an outcome: a smooth filter, lightly damped. */
  private static final int FIRST_LEADER = 3 * DAMPING.length + 1;

  /** After how many lessons an old error counts 1 / e. */
  private static final double MEMORY = 20_000;

  /** The usual error is one that a fifth of this many of the latest lessons exceed. */
  private static final int RECENT = 128;

  /** No error counts as more than this many usual ones, or one wild track would decide for good. */
  private static final double WILDEST = 4;

  private final int steps;

  /** By damping: the seconds of undamped travel that the horizon amounts to. */
  private final double[] travel;

  private final double[] errors = new double[FilterBank.FILTERS * DAMPING.length];

  /** A ring of the leader's errors, in pixels. */
  private final double[] recent = new double[RECENT];

  private long lessons;
  private double usual;
  private final Lessons settled = new Lessons();
  private int leader = FIRST_LEADER;

  public FilterContest(int steps, double stepsPerSecond) {
    this.steps = steps;
    double seconds = steps / stepsPerSecond;
    travel =
        Arrays.stream(DAMPING)
            .map(d -> Double.isInfinite(d) ? seconds : -d * StrictMath.expm1(-seconds / d))
            .toArray();
  }

  /** One for each horizon at which methods learn. */
  public static FilterContest[] forHorizons(LiveSettings settings) {
    return Arrays.stream(settings.learnedHorizons())
        .mapToObj(steps -> new FilterContest(steps, settings.stepsPerSecond()))
        .toArray(FilterContest[]::new);
  }

  public int leadingFilter() {
    return leader / DAMPING.length;
  }

  public int steps() {
    return steps;
  }

  /** Writes the leader's forecast. */
  public void forecast(FilterBank bank, double[] out) {
    for (int d = 0; d < out.length; d++) {
      out[d] = forecast(bank.estimates(), leader, d, out.length);
    }
  }

  private double forecast(double[] estimates, int entrant, int coordinate, int dimension) {
    int at = FilterBank.index(entrant / DAMPING.length, coordinate, dimension);
    return estimates[at] + travel[entrant % DAMPING.length] * estimates[at + 1];
  }

  /**
   * Every entrant's forecast from the walk's sample {@code age}, to be judged when it falls due.
   */
  public Lesson enter(String track, long age, double weight, FilterBank bank) {
    return new Lesson(track, age + steps, weight, bank.estimates().clone());
  }

  /** Where lessons wait for the end of the frame. */
  public Lessons settled() {
    return settled;
  }

  public void endFrame() {
    for (Lesson lesson : settled.drain()) {
      charge(lesson);
      // A rival must lead by more than rounding, or the unit of the data could decide a tie.
      for (int entrant = 0; entrant < errors.length; entrant++) {
        leader = errors[entrant] < errors[leader] * (1 - 1e-6) ? entrant : leader;
      }
    }
  }

  private void charge(Lesson lesson) {
    double[] truth = lesson.truth();
    double[] misses = new double[errors.length];

    for (int entrant = 0; entrant < errors.length; entrant++) {
      double square = 0;
      for (int d = 0; d < truth.length; d++) {
        double miss = forecast(lesson.numbers(), entrant, d, truth.length) - truth[d];
        square += miss * miss;
      }
      misses[entrant] = Math.sqrt(square);
    }
    if (misses[leader] > 0) {
      recent[(int) (lessons++ % RECENT)] = misses[leader];
      if (lessons < RECENT || lessons % 16 == 0) {
        double[] sorted = Arrays.copyOf(recent, (int) Math.min(lessons, RECENT));
        Arrays.sort(sorted);
        usual = sorted[sorted.length * 4 / 5];
      }

      for (int entrant = 0; entrant < errors.length; entrant++) {
        errors[entrant] +=
            lesson.weight()
                * (Math.min(misses[entrant] / usual, WILDEST) - errors[entrant] / MEMORY);
      }
    }
  }

  public void transfer(StateCodec state) {
    usual = state.number(usual);
    lessons = state.whole(lessons);
    state.numbers(recent);
    state.numbers(errors);
    leader = state.count(leader, errors.length - 1);
    settled.transfer(state);
  }
}
