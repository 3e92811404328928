package orl.internal.tracks.time;

import java.util.Arrays;
import java.util.stream.Stream;

/**
 * Turns one track's timed rows into the evenly spaced samples that the methods need, without
 * looking ahead. The first row is the first sample. Each later row is moved along the track's
 * velocity to the nearest sample's time, unless that sample exists already.
 */
public final class Resampler {
  /** What a row was. */
  public enum Step {
    /** The first sample of a walk. */
    FIRST,
    /** A later sample of it. */
    NEXT,
    /** A row that is nearest to the latest sample, which stays as it was. */
    EXTRA
  }

  /** Times with digits as fine as this may be rounded copies of even ones. */
  private static final double COARSEST_ROUNDING = 0.0101;

  private final long frameStep;
  private final double period;
  private final int maxGap;
  private final double[] sample;
  private final double[] before;
  private double firstTime = Double.NaN;
  private double time;
  private double resolution;
  private double offset;
  private long firstFrame;
  private long index;
  private long indexBefore;

  /** {@code maxGap} is the most samples in a row that a walk may miss. */
  public Resampler(long frameStep, double samplesPerSecond, int maxGap, int dimension) {
    this.frameStep = frameStep;
    this.maxGap = maxGap;
    period = 1 / samplesPerSecond;
    sample = new double[dimension];
    before = new double[dimension];
  }

  /** Whether a row at this time would belong to the current walk. */
  public boolean continues(double seconds) {
    return seconds > time
        && seconds - time < (maxGap + 1.5) * period
        && (seconds - firstTime) / period - (double) index < maxGap + 2;
  }

  /**
   * Takes the track's next row.
   *
   * @param frame the frame nearest to the time, which a first sample takes
   * @param digit the seconds that the last digit of the time stands for
   */
  public Step add(double seconds, long frame, double digit, double[] position) {
    boolean first = !continues(seconds);
    time = seconds;
    resolution = first ? digit : Math.min(resolution, digit);
    if (first) {
      firstTime = seconds;
      firstFrame = frame;
      index = 0;
      indexBefore = 0;
      offset = 0;
      System.arraycopy(position, 0, sample, 0, sample.length);
      System.arraycopy(position, 0, before, 0, sample.length);
      return Step.FIRST;
    }
    double steps = (seconds - firstTime) / period;
    long nearest = Math.max(index, Math.min(Math.round(steps), index + maxGap + 1));
    double rounding = resolution < COARSEST_ROUNDING ? 0.75 * resolution : 0;
    offset = steps - (double) nearest;
    if (nearest == index) {
      return Step.EXTRA;
    }
    offset = Math.abs(offset) * period <= rounding + 1e-6 ? 0 : offset;
    // An early row is extrapolated from two samples back, which amplifies its noise less.
    double[] from = offset < 0 ? before : sample;
    double share = offset / (steps - (double) (offset < 0 ? indexBefore : index));
    for (int d = 0; d < sample.length; d++) {
      double moved = position[d] - share * (position[d] - from[d]);
      before[d] = sample[d];
      sample[d] = moved;
    }
    indexBefore = index;
    index = nearest;
    return Step.NEXT;
  }

  /** The latest sample's frame. */
  public long frame() {
    return firstFrame + index * frameStep;
  }

  /** The latest sample, which the next one overwrites. */
  public double[] sample() {
    return sample;
  }

  /** The latest row's time in seconds. */
  public double time() {
    return time;
  }

  /** How many steps the latest row is after the latest sample; negative if it is before. */
  public double offset() {
    return offset;
  }

  /** How many samples precede the latest. */
  public long index() {
    return index;
  }

  /** All that is needed to go on, for {@link #restore}. */
  public double[] save() {
    return Stream.of(
            new double[] {firstTime, time, resolution, (double) index, (double) indexBefore},
            sample,
            before)
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  public void restore(double[] saved) {
    firstTime = saved[0];
    time = saved[1];
    resolution = saved[2];
    index = (long) saved[3];
    indexBefore = (long) saved[4];
    System.arraycopy(saved, 5, sample, 0, sample.length);
    System.arraycopy(saved, 5 + sample.length, before, 0, sample.length);
  }
}
