package orl.internal.support;

import java.util.stream.IntStream;

/** Picks evenly from a sequence. */
public final class Spread {
  private Spread() {}

  /** Up to {@code most} of the numbers below {@code count}, evenly from the first to the last. */
  public static IntStream of(int count, int most) {
    int picks = Math.min(count, most);
    return IntStream.range(0, picks)
        .map(i -> (int) ((long) i * (count - 1) / Math.max(1, picks - 1)));
  }
}
