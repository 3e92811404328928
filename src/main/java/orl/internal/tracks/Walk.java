package orl.internal.tracks;

import java.util.BitSet;
import java.util.Optional;
import orl.internal.io.Spool;

/**
 * One run of one track, with a sample at every step. A missed sample is filled in on the line
 * between its neighbours, and so must not be used before the later of those.
 *
 * @param samples the coordinates in pixels, sample after sample; they may come from disk
 * @param filled the samples that were missed; nobody may change it
 * @param rows the rows behind the samples, if the input has times
 */
public record Walk(
    String track,
    long firstFrame,
    long frameStep,
    int length,
    int dimension,
    Spool.Kept samples,
    BitSet filled,
    Optional<TimedRows> rows) {

  public Walk(
      String track,
      long firstFrame,
      long frameStep,
      int length,
      int dimension,
      Spool.Kept samples,
      BitSet filled) {
    this(track, firstFrame, frameStep, length, dimension, samples, filled, Optional.empty());
  }

  /** Whether any sample was moved from its row's time. */
  public boolean isResampled() {
    return rows.filter(timed -> !timed.even()).isPresent();
  }

  /** How many rows of the input it holds. */
  public int rowCount() {
    return rows.map(TimedRows::count).orElse(length - filled.cardinality());
  }

  public long frame(int sample) {
    return firstFrame + sample * frameStep;
  }

  /** Whether the sample is in the data, as the first and the last always are. */
  public boolean seen(int sample) {
    return !filled.get(sample);
  }

  /**
   * The samples that lie in a gap of the track. Between uneven rows, a sample may be filled without
   * that.
   */
  public BitSet gaps() {
    return rows.map(TimedRows::gaps).orElse(filled);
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
