package orl.internal.figure;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** A line through points. One with an empty name stays out of the legend. */
@SuppressWarnings("ArrayRecordComponent") // Never written to.
record Series(String name, Pen pen, double[] x, double[] y) {
  /** A point for each of {@code indices}. */
  static Series of(
      String name, Pen pen, int[] indices, IntToDoubleFunction x, IntToDoubleFunction y) {
    return new Series(
        name,
        pen,
        Arrays.stream(indices).mapToDouble(x).toArray(),
        Arrays.stream(indices).mapToDouble(y).toArray());
  }

  /** From x and y in turn. */
  static Series path(String name, Pen pen, double... xy) {
    return of(name, pen, upTo(xy.length / 2), i -> xy[2 * i], i -> xy[2 * i + 1]);
  }

  static int[] upTo(int count) {
    return IntStream.range(0, count).toArray();
  }
}
