package orl.internal.method.kalman;

import java.util.Arrays;
import orl.internal.method.live.Follower;
import orl.internal.method.live.LessonSchedule;
import orl.internal.method.live.Lessons;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.Prediction;
import orl.internal.method.live.StateCodec;

/** One walk's filters, and their forecasts that the scene's contests have yet to judge. */
public final class KalmanWalk implements Follower {
  private final String track;
  private final FilterContest[] contests;
  private final FilterBank bank;
  private final LessonSchedule schedule;
  private final Lessons[] open;
  private final double[] latest;
  private final double[] forecast;
  private long age = -1;

  public KalmanWalk(String track, int dimension, LiveSettings settings, FilterContest[] contests) {
    this.track = track;
    this.contests = contests;
    bank = new FilterBank(dimension, settings.stepsPerSecond());
    schedule = new LessonSchedule(settings);
    open = Lessons.forHorizons(contests.length);
    latest = new double[dimension];
    forecast = new double[dimension];
  }

  /** Roughly the most memory that one takes. */
  public static long bytes(LiveSettings settings) {
    return 1000
        + 400L
            * settings.learnedHorizons().length
            * (settings.horizon() / settings.lessonStride() + 4);
  }

  @Override
  public void extend(long frame, double[] position, boolean seen) {
    age++;
    System.arraycopy(position, 0, latest, 0, latest.length);
    bank.update(position, seen);
    double weight = seen ? schedule.take(age) : 0;
    for (int h = 0; h < contests.length; h++) {
      open[h].settle(age, position, seen, contests[h].settled());
      if (weight > 0) {
        open[h].add(contests[h].enter(track, age, weight, bank));
      }
    }
  }

  @Override
  public boolean forecast(Prediction out) {
    out.start(latest);
    for (FilterContest contest : contests) {
      contest.forecast(bank, forecast);
      out.reach(contest.steps(), forecast, Double.POSITIVE_INFINITY);
    }
    return true;
  }

  public FilterBank bank() {
    return bank;
  }

  /** Withdraws the forecasts whose outcomes are not yet known. */
  public void dropLessons() {
    Arrays.stream(open).forEach(Lessons::clear);
  }

  @Override
  public void transfer(StateCodec state) {
    age = state.whole(age);
    bank.transfer(state);
    schedule.transfer(state);
    Arrays.stream(open).forEach(lessons -> lessons.transfer(state));
  }
}
