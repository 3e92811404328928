package orl.internal.method.live;

import java.util.Arrays;

/** A walk's latest samples, in arrays that slide only once in a while. */
public final class History {
  private final int kept;
  private double[][] samples;
  private int now = -1;

  /** It always has the latest sample and {@code before} more, or all that there were. */
  public History(int dimension, int before) {
    kept = before + 1;
    samples = new double[dimension][Math.min(2 * kept, 16)];
  }

  public static long bytes(int before) {
    return 3L * 2 * (before + 1) * Double.BYTES;
  }

  public void add(double[] position) {
    if (++now == 2 * kept) {
      now = kept;
      for (double[] values : samples) {
        System.arraycopy(values, kept, values, 0, kept);
      }
    }
    for (int d = 0; d < samples.length; d++) {
      if (now == samples[d].length) {
        samples[d] = Arrays.copyOf(samples[d], Math.min(2 * now, 2 * kept));
      }
      samples[d][now] = position[d];
    }
  }

  /** Moves the whole past along a coordinate. */
  public void shift(int coordinate, double offset) {
    for (int t = 0; t <= now; t++) {
      samples[coordinate][t] += offset;
    }
  }

  /** The latest sample's index, which is also how many precede it. */
  public int now() {
    return now;
  }

  /** A coordinate's samples up to index {@link #now}. The next {@link #add} may move them. */
  public double[] values(int coordinate) {
    return samples[coordinate];
  }

  /** A copy of the samples that are always kept, as {@code [coordinate][sample]}. */
  public double[][] copy() {
    return Arrays.stream(samples)
        .map(values -> Arrays.copyOfRange(values, Math.max(0, now + 1 - kept), now + 1))
        .toArray(double[][]::new);
  }

  /** Loading keeps as much of the saved history as fits. */
  public void transfer(State state) {
    double[][] latest = copy();
    Arrays.setAll(latest, d -> state.array("history " + d, latest[d]));
    for (int t = 0; state.isLoading() && t < latest[0].length; t++) {
      int sample = t;
      add(Arrays.stream(latest).mapToDouble(values -> values[sample]).toArray());
    }
  }
}
