package orl.internal.run;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import orl.internal.support.Limits;

/**
 * One of {@code count} shares of a run: the batches whose index leaves the remainder {@code index}.
 */
public record Shard(int index, int count) {
  private static final int MOST = 100_000;

  public Shard {
    Limits.checkCount("the number of shards (N)", count, MOST);
    Limits.check(index >= 0 && index < count, "the shard (I)", "from 0 to " + (count - 1), index);
  }

  public static Shard parse(String text) {
    Matcher parts = Pattern.compile("([0-9]{1,9})/([0-9]{1,9})").matcher(text);
    Limits.check(parts.matches(), "a shard", "I/N, such as 0/4", text);
    return new Shard(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)));
  }

  boolean owns(int batch) {
    return batch % count == index;
  }

  @Override
  public String toString() {
    return index + "/" + count;
  }
}
