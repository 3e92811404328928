package orl.internal.tracks;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import orl.internal.io.Spool;

/**
 * The rows that a walk was made from, in order, where the input has times. There may be more rows
 * than samples.
 *
 * @param even whether every row is exactly a sample
 * @param gaps the samples that lie in a real gap between rows; nobody may change it
 */
public record TimedRows(Spool.Kept values, int count, int dimension, boolean even, BitSet gaps) {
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
      double seconds, long frame, int sample, double offset, double[] position, String time) {
    /** Its time, in steps from the walk's start. */
    public double steps() {
      return sample + offset;
    }
  }

  /**
   * Takes the rows of one walk. If they are {@code timed}, a gap is 1.5 of their usual intervals,
   * and else any missed sample.
   */
  public static TimedRows of(List<Entry> rows, boolean timed, int dimension, Spool spool) {
    double usual =
        IntStream.range(1, timed ? rows.size() : 0)
            .mapToDouble(i -> rows.get(i).steps() - rows.get(i - 1).steps())
            .sorted()
            .skip(Math.max(0, rows.size() / 2 - 1))
            .findFirst()
            .orElse(1);
    int width = FIELDS + dimension + TEXT;
    double[] values = new double[Math.multiplyExact(rows.size(), width)];
    BitSet gaps = new BitSet(0);
    int at = 0;
    Entry before = rows.get(0);
    for (Entry row : rows) {
      if (row.steps() - before.steps() >= 1.5 * Math.max(1, usual)
          && row.sample() > before.sample()) {
        gaps.set(before.sample() + 1, row.sample());
      }
      before = row;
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
        rows.stream().allMatch(row -> row.offset() == 0),
        gaps);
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

  /** The rows of samples {@code from} up to {@code to}, and two more on either side. */
  public List<Entry> around(int from, int to) {
    return range(Math.max(0, firstOf(from) - 2), Math.min(count, firstOf(to) + 2));
  }

  private int firstOf(int sample) {
    int low = 0;
    for (int high = count; low < high; ) {
      int middle = (low + high) >>> 1;
      if (range(middle, middle + 1).get(0).sample() < sample) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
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
