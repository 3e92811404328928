package orl.internal.tracks;

import java.util.BitSet;
import orl.internal.io.Spool;

/**
 * One run of one track, with a sample at every step. A missed sample is filled in on the line
 * between its neighbours, and so must not be used before the later of those.
 *
 * @param samples the coordinates in pixels, sample after sample; they may come from disk
 * @param filled the samples that were missed; nobody may change it
 */
public record Walk(
    String track,
    long firstFrame,
    long frameStep,
    int length,
    int dimension,
    Spool.Kept samples,
    BitSet filled) {
  public long frame(int sample) {
    return firstFrame + sample * frameStep;
  }

  /** Whether the sample is in the data, as the first and the last always are. */
  public boolean seen(int sample) {
    return !filled.get(sample);
  }

  /** Samples {@code from} up to {@code to}, as {@code [coordinate][sample - from]}. */
  public double[][] positions(int from, int to) {
    double[] values = samples.range(from * dimension, to * dimension);
    double[][] positions = new double[dimension][to - from];
    for (int d = 0; d < dimension; d++) {
      for (int t = 0; t < to - from; t++) {
        positions[d][t] = values[t * dimension + d];
      }
    }
    return positions;
  }
}
