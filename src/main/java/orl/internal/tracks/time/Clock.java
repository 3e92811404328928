package orl.internal.tracks.time;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import orl.internal.support.Decimals;

/**
 * Gives each time its nearest frame.
 *
 * @param start the time at which the first walk starts, which falls exactly on a frame
 * @param perSecond how many units of the times make a second
 * @param step the usual frames from one row of a track to the next
 */
public record Clock(double start, double perSecond, double fps, long step) {
  /** Frame numbers a second where nothing states them. */
  public static final double DEFAULT_FPS = 30;

  /** The roundest rate that is within a share of {@code rate}. */
  static double rounded(double rate, double share) {
    return DoubleStream.of(
            Math.rint(rate),
            Math.rint(2 * rate) / 2,
            1 / Math.rint(1 / rate),
            Math.rint(100 * rate) / 100)
        .filter(round -> Math.abs(rate / round - 1) <= share)
        .findFirst()
        .orElse(Double.parseDouble(Decimals.brief(rate)));
  }

  public double seconds(double time) {
    return time / perSecond;
  }

  public long frame(double time) {
    return Math.round((time - start) / perSecond * fps) + Math.round(start / perSecond * fps);
  }

  /** Finds the rate from the intervals between each track's times. */
  public static final class Finder {
    private static final int MOST_INTERVALS = 200_000;

    /** Nobody is tracked once in this many seconds: such times are in milliseconds. */
    public static final double TOO_SLOW = 8;

    private static final int MOST_PARTS = 6;

    /** Intervals that vary by more than this share are uneven. */
    private static final double UNEVEN = 0.03;

    /** A track's first row is an outlier if its second comes this many usual intervals later. */
    private static final double OUTLIER = 10;

    private final DoubleStream.Builder intervals = DoubleStream.builder();

    /** Each track's first two times. */
    private final List<double[]> starts = new ArrayList<>();

    private int count;
    private int tracks;

    /** One track's times, in order. */
    public void add(double[] times) {
      starts.add(Arrays.stream(times).distinct().limit(2).toArray());
      tracks += count < MOST_INTERVALS ? 1 : 0;
      for (int i = 1; i < times.length && count < MOST_INTERVALS; i++) {
        if (times[i] > times[i - 1]) {
          intervals.add(times[i] - times[i - 1]);
          count++;
        }
      }
    }

    private double start(double usual) {
      return starts.stream()
          .filter(two -> two.length == 2 || count == 0)
          .mapToDouble(two -> two[two.length - 1] - two[0] > OUTLIER * usual ? two[1] : two[0])
          .min()
          .orElse(0);
    }

    /**
     * Call it once.
     *
     * @param inSeconds whether the times are known to be seconds; else they may be milliseconds
     */
    public Clock clock(Optional<Double> fps, boolean inSeconds, Consumer<String> notes) {
      double[] sorted = intervals.build().sorted().toArray();
      double first = start(count == 0 ? 0 : sorted[count / 2]);
      if (count == 0) {
        return new Clock(first, 1, fps.orElse(DEFAULT_FPS), 1);
      }
      String hint = "; if they are frame numbers, say so with --columns frame=HEADING";
      double perSecond = !inSeconds && sorted[count / 2] >= TOO_SLOW ? 1000 : 1;
      if (perSecond > 1) {
        notes.accept(
            "the times are too far apart for seconds, and are taken as milliseconds; if they are"
                + " seconds, head them time_s"
                + hint);
      } else if (!inSeconds
          && fps.orElse(1.0) > 1
          && Arrays.stream(sorted).allMatch(i -> i == Math.rint(i))) {
        notes.accept("the times are whole numbers, and are taken as seconds" + hint);
      }
      Arrays.setAll(sorted, i -> sorted[i] / perSecond);
      // A double holds seconds since 1970 to a fraction of a microsecond.
      double rate = rate(sorted, Math.ulp(first / perSecond));
      return new Clock(
          first, perSecond, fps.orElse(rate), Math.max(1, Math.round(fps.orElse(rate) / rate)));
    }

    private double rate(double[] sorted, double resolution) {
      double median = sorted[count / 2];
      double[] near = Arrays.stream(sorted).filter(i -> i > median / 4 && i < 4 * median).toArray();
      double usual =
          Arrays.stream(near).filter(i -> Math.abs(i / median - 1) < 0.45).average().orElseThrow();
      // A tracker that skips frames has intervals that are multiples of a shorter one. So do
      // times that were rounded to hundredths, which must not be taken for 100 frames a second.
      double frame =
          IntStream.rangeClosed(1, MOST_PARTS)
              .mapToDouble(parts -> parts == 1 ? usual : median / parts)
              .takeWhile(part -> part > 0.0105)
              .filter(part -> fits(near, part))
              .findFirst()
              .orElse(usual);
      double frames = Arrays.stream(near).map(i -> whole(i / frame)).sum();
      double mean = Arrays.stream(near).sum() / frames;
      double jitter =
          Math.sqrt(
              Arrays.stream(near)
                  .map(i -> Math.pow(i - mean * whole(i / frame), 2))
                  .average()
                  .orElseThrow());
      // Within a track the jitter cancels, but for that of its two ends.
      double uncertainty =
          2 * (jitter + resolution) * Math.min(tracks, count) / frames + 1e-9 * mean;
      // Uneven times fit no rate exactly. A round one makes a horizon of whole seconds exact.
      return rounded(1 / mean, Math.max(uncertainty / mean, jitter > UNEVEN * mean ? 0.1 : 0));
    }

    private static double whole(double frames) {
      return Math.max(1, Math.rint(frames));
    }

    /** Whether nine intervals in ten are nearly whole numbers of frames. */
    private static boolean fits(double[] intervals, double frame) {
      long whole =
          Arrays.stream(intervals)
              .filter(i -> Math.abs(i / frame - whole(i / frame)) <= 0.12)
              .count();
      return 10 * whole >= 9L * intervals.length;
    }
  }
}
