package orl.internal.tracks.walks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import orl.internal.io.Spool;

/**
 * Sorts a file's rows, which may come in any order, into groups such as tracks. When they take too
 * much memory they move to the spool.
 *
 * @param <K> what names a group
 */
public final class RowGroups<K> {
  /** A row is its frame, its line, and then its values. */
  public static final int FRAME = 0;

  public static final int LINE = 1;
  public static final int VALUES = 2;

  private static final long BUDGET =
      Math.min(32L << 20, Runtime.getRuntime().maxMemory() / 16) / Double.BYTES;
  private static final double[] NONE = {};

  private final Map<K, Group> groups = new LinkedHashMap<>();
  private final Spool spool;
  private final int width;
  private long held;

  public RowGroups(Spool spool, int values) {
    this.spool = spool;
    width = VALUES + values;
  }

  /** How many numbers make a row. */
  public int width() {
    return width;
  }

  public Group group(K key) {
    return groups.computeIfAbsent(key, k -> new Group());
  }

  int size() {
    return groups.size();
  }

  /** Forgets all groups but the first {@code count}. */
  void keepFirst(int count) {
    keys().stream().skip(count).forEach(groups::remove);
  }

  /** In the order in which they first appeared. */
  public List<K> keys() {
    return List.copyOf(groups.keySet());
  }

  /** The rows of one group. */
  public final class Group {
    private final List<Supplier<double[]>> spilled = new ArrayList<>(0);
    private double[] buffer = NONE;
    private int size;
    private long rows;

    public void add(long frame, long line, double[] values) {
      addAt((double) frame, line, values);
    }

    /** Adds a row that has a time in place of a frame. */
    void addAt(double time, long line, double[] values) {
      if (size == buffer.length) {
        grow();
      }
      buffer[size + FRAME] = time;
      buffer[size + LINE] = (double) line;
      System.arraycopy(values, 0, buffer, size + VALUES, width - VALUES);
      size += width;
      rows++;
    }

    private void grow() {
      if (held > BUDGET) {
        groups.values().forEach(Group::spill);
        held = 0;
      }
      int more = Math.max(16 * width, size);
      held += more;
      buffer = Arrays.copyOf(buffer, size + more);
    }

    private void spill() {
      if (size > 0) {
        spilled.add(spool.keep(Arrays.copyOf(buffer, size)));
      }
      buffer = NONE;
      size = 0;
    }

    public long rows() {
      return rows;
    }

    /** The rows as they were added. */
    public double[] load() {
      double[] all = new double[Math.toIntExact(rows * width)];
      int at = 0;
      for (Supplier<double[]> chunk : spilled) {
        double[] values = chunk.get();
        System.arraycopy(values, 0, all, at, values.length);
        at += values.length;
      }
      System.arraycopy(buffer, 0, all, at, size);
      return all;
    }

    /** The rows by frame; those of one frame stay in the file's order. */
    double[] loadSorted() {
      double[] all = load();
      int ordered = width;
      while (ordered < all.length && all[ordered - width] <= all[ordered]) {
        ordered += width;
      }
      if (ordered >= all.length) {
        return all;
      }
      double[] sorted = new double[all.length];
      int to = 0;
      for (int row :
          IntStream.range(0, all.length / width)
              .boxed()
              .sorted(Comparator.comparingDouble(i -> all[i * width]))
              .toList()) {
        System.arraycopy(all, row * width, sorted, width * to++, width);
      }
      return sorted;
    }
  }
}
