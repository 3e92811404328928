package orl.internal.tracks.time;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Finds the frames a second from rows that have both a frame and a time. */
public final class FrameRate {
  private static final int MOST_ROWS = 100_000;
  private static final double SLOWEST = 0.2;

  private final Map<List<String>, double[]> latest = new HashMap<>();

  /** The frames and the time from each row to the next of its track. */
  private final List<double[]> intervals = new ArrayList<>();

  private int rows;

  public boolean isFull() {
    return rows >= MOST_ROWS;
  }

  public void add(String scene, String track, long frame, double time) {
    rows++;
    double[] before = latest.put(List.of(scene, track), new double[] {(double) frame, time});
    double frames = before == null ? 0 : (double) frame - before[0];
    if (frames != 0) {
      intervals.add(new double[] {Math.abs(frames), Math.signum(frames) * (time - before[1])});
    }
  }

  /**
   * The rate and the times' unit, if they are clear.
   *
   * @param inSeconds whether the times are known to be seconds; else they may be milliseconds
   */
  public Optional<Clock> clock(boolean inSeconds) {
    double[] periods = intervals.stream().mapToDouble(i -> i[1] / i[0]).sorted().toArray();
    double median = periods.length == 0 ? 0 : periods[periods.length / 2];
    // The median is 0 where several frames share a time in whole seconds.
    List<double[]> usual =
        intervals.stream()
            .filter(i -> i[1] >= 0 && i[1] <= (median > 0 ? 4 * median : 1) * i[0])
            .toList();
    double frames = usual.stream().mapToDouble(i -> i[0]).sum();
    double period = usual.stream().mapToDouble(i -> i[1]).sum() / frames;
    double jitter =
        Math.sqrt(
            usual.stream().mapToDouble(i -> Math.pow(i[1] - period * i[0], 2)).average().orElse(0));
    double uncertainty =
        2 * jitter * Math.min(latest.size(), usual.size()) / frames / period + 1e-6;
    double perSecond = 1;
    while (!inSeconds && perSecond / period < SLOWEST) {
      perSecond *= 1000;
    }
    double fps = perSecond / period;
    return fps > 0 && fps <= 1000 && uncertainty < 0.25
        ? Optional.of(new Clock(0, perSecond, Clock.rounded(fps, uncertainty), 1))
        : Optional.empty();
  }
}
