package orl.internal.tracks;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A video's rows in time order, as a tracker would have sent them. Only a chunk of each live walk
 * is in memory.
 */
public final class RowsInOrder {
  private static final int CHUNK = 256;
  private static final Comparator<Cursor> ORDER =
      (a, b) ->
          a.time != b.time ? Double.compare(a.time, b.time) : Integer.compare(a.index, b.index);

  private final Deque<Cursor> waiting;
  private final PriorityQueue<Cursor> live = new PriorityQueue<>(ORDER);
  private Cursor current;

  /**
   * With {@code timed}, these are the input's own rows where it has times; else they are the
   * samples that were seen.
   */
  public RowsInOrder(Video video, boolean timed) {
    boolean own = timed && video.conventions().isTimed();
    waiting =
        IntStream.range(0, video.walks().size())
            .mapToObj(i -> new Cursor(video.walks().get(i), i, own))
            .sorted(ORDER)
            .collect(Collectors.toCollection(ArrayDeque::new));
  }

  /** The next row, which is valid until the next call; null at the end. */
  public Cursor next() {
    if (current != null && current.advance()) {
      live.add(current);
    }
    boolean starts =
        live.isEmpty() || (!waiting.isEmpty() && ORDER.compare(waiting.peek(), live.peek()) < 0);
    current = starts ? waiting.poll() : live.remove();
    return current;
  }

  /** A place in a walk. */
  public static final class Cursor {
    public final Walk walk;

    /** Counts the video's walks. */
    public final int index;

    private final TimedRows rows;
    private final Deque<TimedRows.Entry> entries = new ArrayDeque<>(0);
    private int loaded;
    private int sample;
    private boolean extra;
    private double time;
    private int from = -CHUNK;
    private double[][] chunk;

    private Cursor(Walk walk, int index, boolean timed) {
      this.walk = walk;
      this.index = index;
      rows = timed ? walk.rows().orElse(null) : null;
      load(1);
    }

    private void load(int count) {
      if (rows != null && entries.isEmpty()) {
        entries.addAll(rows.range(loaded, Math.min(rows.count(), loaded + count)));
        loaded += entries.size();
      }
      time = entries.isEmpty() ? (double) walk.frame(sample) : entries.peek().seconds();
    }

    private boolean advance() {
      int before = sample;
      entries.poll();
      sample = rows == null ? walk.filled().nextClearBit(sample + 1) : sample;
      load(CHUNK);
      sample = rows == null ? sample : entries.isEmpty() ? walk.length() : entries.peek().sample();
      extra = sample == before;
      chunk = sample < walk.length() ? chunk : null;
      return sample < walk.length();
    }

    /** The sample that stands for the row. */
    public int sample() {
      return sample;
    }

    /** Whether an earlier row has the same sample. */
    public boolean isExtra() {
      return extra;
    }

    /** The row as it was timed, if it was. */
    public Optional<TimedRows.Entry> timed() {
      return Optional.ofNullable(entries.peek());
    }

    public long frame() {
      return entries.isEmpty() ? walk.frame(sample) : entries.peek().frame();
    }

    /** The sample in pixels, in a new array. */
    public double[] position() {
      if (sample >= from + CHUNK) {
        from = sample;
        chunk = walk.positions(from, Math.min(walk.length(), from + CHUNK));
      }
      double[] position = new double[walk.dimension()];
      for (int d = 0; d < position.length; d++) {
        position[d] = chunk[d][sample - from];
      }
      return position;
    }
  }
}
