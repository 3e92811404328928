package orl.internal.tracks.rows;

import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import orl.internal.support.BadInputException;
import orl.internal.support.Decimals;

/** Counts the rows that are left out, by reason, and names the first few bad ones. */
public final class SkippedRows {
  public static final String BROKEN = "that could not be read";
  public static final String DOUBLED = "that double a frame";
  private static final int MOST_NAMED = 5;

  private final boolean strict;
  private final Consumer<String> warnings;
  private final Map<String, long[]> counts = new TreeMap<>();
  private BadInputException firstFault;
  private long bad;

  public SkippedRows(boolean strict, Consumer<String> warnings) {
    this.strict = strict;
    this.warnings = warnings;
  }

  /** The counter, in element 0, of valid rows left out for a reason such as "marked lost". */
  public long[] counter(String reason) {
    return counts.computeIfAbsent(reason, r -> new long[1]);
  }

  /** Skips a bad row, or throws its fault under {@code --strict}. */
  public void bad(String reason, BadInputException fault) {
    if (strict) {
      throw fault;
    }
    firstFault = bad++ == 0 ? fault : firstFault;
    long count = ++counter(reason)[0];
    if (count <= MOST_NAMED) {
      warnings.accept("warning: " + fault.getMessage() + "; the row is skipped");
    } else if (isPowerOfTen(count)) {
      warnings.accept(
          Decimals.format(
              "warning: %s; that makes %,d rows %s, not all of them named",
              fault.getMessage(), count, reason));
    }
  }

  private static boolean isPowerOfTen(long count) {
    return count == 1 || (count % 10 == 0 && isPowerOfTen(count / 10));
  }

  /** Refuses a file if it has only bad rows, or if they are several and more than a quarter. */
  public void checkMostlyValid(long rowsUsed) {
    long all = rowsUsed + byReason().values().stream().mapToLong(Long::longValue).sum();
    if (bad > 0 && (bad == all || (bad > 2 && 4 * bad > all))) {
      throw new BadInputException(
          Decimals.format(
              "%s; %,d of the %,d rows are bad, which is too many to skip%s",
              firstFault.getMessage(),
              bad,
              all,
              2 * counter(DOUBLED)[0] > bad
                  ? "; if ids start again in each recording, name its column with --columns"
                      + " scene=HEADING"
                  : ""),
          firstFault);
    }
  }

  public Map<String, Long> byReason() {
    Map<String, Long> total = new TreeMap<>();
    counts.forEach((reason, count) -> total.put(reason, count[0]));
    total.values().removeIf(count -> count == 0);
    return total;
  }
}
