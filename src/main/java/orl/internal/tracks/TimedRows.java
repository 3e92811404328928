package orl.internal.tracks;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import orl.internal.io.Spool;

/**
 * The rows that a walk was made from, in order, where the input has times. There may be more rows
 * than samples.
 *
 * @param even whether every row is exactly a sample
 */
public record TimedRows(Spool.Kept values, int count, int dimension, boolean even) {
  /** A time's text is kept in this many numbers, seven bytes in each. */
  public static final int TEXT = 6;

  private static final int FIELDS = 4;

  /**
   * One row.
   *
   * @param frame the frame nearest to its time
   * @param sample the sample of the walk that stands for it
   * @param offset how many steps it is after that sample
   * @param position in pixels
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record Entry(
      double seconds, long frame, int sample, double offset, double[] position, String time) {}

  /** Takes the rows of one walk. */
  public static TimedRows of(List<Entry> rows, int dimension, Spool spool) {
    int width = FIELDS + dimension + TEXT;
    double[] values = new double[Math.multiplyExact(rows.size(), width)];
    int at = 0;
    for (Entry row : rows) {
      values[at] = row.seconds();
      values[at + 1] = (double) row.frame();
      values[at + 2] = row.sample();
      values[at + 3] = row.offset();
      System.arraycopy(row.position(), 0, values, at + FIELDS, dimension);
      pack(row.time(), values, at + FIELDS + dimension);
      at += width;
    }
    return new TimedRows(
        spool.keep(values),
        rows.size(),
        dimension,
        rows.stream().allMatch(row -> row.offset() == 0));
  }

  /** Rows {@code from} up to {@code to}. */
  public List<Entry> range(int from, int to) {
    int width = FIELDS + dimension + TEXT;
    double[] all = values.range(from * width, to * width);
    return IntStream.iterate(0, at -> at < all.length, at -> at + width)
        .mapToObj(
            at ->
                new Entry(
                    all[at],
                    (long) all[at + 1],
                    (int) all[at + 2],
                    all[at + 3],
                    Arrays.copyOfRange(all, at + FIELDS, at + FIELDS + dimension),
                    unpack(all, at + FIELDS + dimension)))
        .toList();
  }

  /** Stores a time's text among numbers, so that it moves to disk with them. */
  public static void pack(String time, double[] values, int at) {
    Arrays.fill(values, at, at + TEXT, 0);
    for (int i = 0; i < Math.min(time.length(), 7 * TEXT); i++) {
      long bits =
          Double.doubleToRawLongBits(values[at + i / 7])
              | (time.charAt(i) & 0xffL) << (8 * (i % 7));
      values[at + i / 7] = Double.longBitsToDouble(bits);
    }
  }

  public static String unpack(double[] values, int at) {
    StringBuilder time = new StringBuilder();
    for (int i = 0; i < TEXT; i++) {
      for (long bits = Double.doubleToRawLongBits(values[at + i]); bits != 0; bits >>>= 8) {
        time.append((char) (bits & 0xff));
      }
    }
    return time.toString();
  }
}
