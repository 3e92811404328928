package orl.internal.engine.cuda.driver;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Counts what an engine asks of the card. The counts are the same on any card of enough memory. */
public final class CallCounter {
  /** About what an RTX 3080 holds at once. */
  private static final int FULL_LAUNCH = 100_000;

  /**
   * Totals since the counter was last taken.
   *
   * @param overlappedUploads those issued while the pass before had not been waited for
   * @param updates of learners, counting all those of an episode that is in its last round
   * @param updatesInFullLaunches those in launches of 100,000 threads or more
   * @param medianThreads of the launches that update learners
   * @param longestLaunch the most rounds that a thread took in one launch
   */
  public record Counts(
      long launches,
      long cublasCalls,
      long uploads,
      long overlappedUploads,
      long bytesUploaded,
      long bytesDownloaded,
      long updates,
      long updatesInFullLaunches,
      int medianThreads,
      int longestLaunch) {}

  private final NavigableMap<Integer, Long> launchesByThreads = new TreeMap<>();
  private long launches;
  private long cublasCalls;
  private long uploads;
  private long overlappedUploads;
  private long bytesUploaded;
  private long bytesDownloaded;
  private long updates;
  private long updatesInFullLaunches;
  private int longestLaunch;

  void launch() {
    launches++;
  }

  void cublasCall() {
    cublasCalls++;
  }

  void upload(long bytes) {
    uploads++;
    bytesUploaded += bytes;
  }

  void download(long bytes) {
    bytesDownloaded += bytes;
  }

  public void overlap() {
    overlappedUploads++;
  }

  /** Notes that {@code threads} learners made {@code count} updates in up to {@code rounds}. */
  public void learn(int threads, int rounds, long count) {
    launchesByThreads.merge(threads, 1L, Long::sum);
    longestLaunch = Math.max(longestLaunch, rounds);
    updates += count;
    updatesInFullLaunches += threads >= FULL_LAUNCH ? count : 0;
  }

  /** Returns the counts, and starts again from zero. */
  public Counts take() {
    Counts counts =
        new Counts(
            launches,
            cublasCalls,
            uploads,
            overlappedUploads,
            bytesUploaded,
            bytesDownloaded,
            updates,
            updatesInFullLaunches,
            medianThreads(),
            longestLaunch);
    launches = cublasCalls = uploads = overlappedUploads = 0;
    bytesUploaded = bytesDownloaded = updates = updatesInFullLaunches = longestLaunch = 0;
    launchesByThreads.clear();
    return counts;
  }

  private int medianThreads() {
    long below = launchesByThreads.values().stream().mapToLong(Long::longValue).sum() / 2;
    for (Map.Entry<Integer, Long> entry : launchesByThreads.entrySet()) {
      below -= entry.getValue();
      if (below < 0) {
        return entry.getKey();
      }
    }
    return 0;
  }
}
