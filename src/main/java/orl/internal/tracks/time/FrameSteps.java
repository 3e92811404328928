package orl.internal.tracks.time;

import java.math.BigInteger;
import java.util.Collections;
import java.util.Comparator;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Finds the frame step from the intervals between each track's frames. */
public final class FrameSteps {
  private static final int MOST_DISTINCT = 1000;

  /** An interval of more than this many usual ones is a gap, and says nothing of the step. */
  private static final int GAP = 5;

  private final NavigableMap<Long, long[]> counts = new TreeMap<>();

  private long last;
  private long[] count;

  public void add(long interval) {
    if (interval <= 0) {
      return;
    }
    if (interval != last) {
      last = interval;
      count = counts.computeIfAbsent(interval, i -> new long[1]);
      if (counts.size() > MOST_DISTINCT) {
        counts.pollLastEntry();
      }
    }
    count[0]++;
  }

  /** Whether the first intervals of a stream give a step that no single row could have caused. */
  public boolean isSettled() {
    long step = commonest();
    Map<Long, long[]> near = new TreeMap<>(counts.headMap(GAP * step, true));
    long all = total(near);
    near.keySet().removeIf(interval -> interval % step == 0);
    long odd = total(near);
    long usual = counts.isEmpty() ? 0 : counts.get(step)[0];
    return step == 1
        ? usual > 1 || counts.size() == 1
        : odd > 2 || all >= 20 || (odd == 0 && usual > 3);
  }

  /** The smallest, in a tie; 1 if there are none. */
  public long commonest() {
    return counts.isEmpty() ? 1 : commonest(counts);
  }

  private static long commonest(Map<Long, long[]> counts) {
    return Collections.max(counts.keySet(), Comparator.comparingLong(i -> counts.get(i)[0]));
  }

  /** The commonest interval or, if the frames are uneven, the intervals' common divisor. */
  public long step() {
    long step = commonest();
    Map<Long, long[]> uneven = new TreeMap<>(counts.headMap(GAP * step, true));
    long all = total(uneven);
    while (true) {
      long divisor = step;
      uneven.keySet().removeIf(interval -> interval % divisor == 0);
      long odd = total(uneven);
      // One misplaced row makes two odd intervals, and is no reason to change the rate of all
      // others.
      if (100 * odd <= all || (odd <= 2 && 10 * odd <= all)) {
        return step;
      }
      step = BigInteger.valueOf(step).gcd(BigInteger.valueOf(commonest(uneven))).longValue();
    }
  }

  private static long total(Map<Long, long[]> counts) {
    return counts.values().stream().mapToLong(count -> count[0]).sum();
  }
}
