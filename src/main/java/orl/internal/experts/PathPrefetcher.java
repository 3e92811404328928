package orl.internal.experts;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.LongAdder;
import orl.internal.engine.Problem;
import orl.internal.motion.SceneMap;
import orl.internal.support.Progress;
import orl.internal.support.Workers;

/** Gets the next batches' paths on a thread of its own while the caller works on the last. */
public final class PathPrefetcher implements Iterator<PathPrefetcher.Ready>, AutoCloseable {
  private static final int AHEAD = 2;

  /** An episode with its paths. */
  public record Item(Episode episode, ExpertPaths paths) {
    /** Its first {@code steps} steps, for an engine. */
    public Problem problem(int steps) {
      return new Problem(
          episode.walk().positions(episode.start(), episode.start() + steps), paths.forEngine());
    }

    public Problem problem() {
      return problem(episode.steps());
    }
  }

  public record Ready(Batch batch, List<Item> items, SceneMap map) {
    /** The items that have a step to score at this horizon. */
    public List<Item> scorable(int horizon) {
      return items.stream().filter(item -> item.episode().steps() > horizon).toList();
    }
  }

  private final ExpertSource source;
  private final Progress progress;
  private final long total;
  private final Iterator<Batch> waiting;
  private final Deque<CompletableFuture<Ready>> started = new ArrayDeque<>();
  private final ExecutorService thread = Executors.newSingleThreadExecutor(Workers::daemon);
  private final LongAdder nanos = new LongAdder();
  private long done;

  public PathPrefetcher(List<Batch> batches, ExpertSource source, Progress progress) {
    this.progress = progress;
    total = Batch.countEpisodes(batches);
    this.source = source;
    waiting = batches.iterator();
    fill();
  }

  private void fill() {
    while (started.size() < AHEAD && waiting.hasNext()) {
      Batch batch = waiting.next();
      started.add(CompletableFuture.supplyAsync(() -> advise(batch), thread));
    }
  }

  private Ready advise(Batch batch) {
    long start = System.nanoTime();
    ExpertSource.Advised advised = source.advise(batch.video(), batch.episodes());
    List<Item> items = new ArrayList<>();
    for (int i = 0; i < batch.episodes().size(); i++) {
      items.add(new Item(batch.episodes().get(i), advised.paths().get(i)));
    }
    nanos.add(System.nanoTime() - start);
    return new Ready(batch, items, advised.map());
  }

  @Override
  public boolean hasNext() {
    return !started.isEmpty();
  }

  @Override
  public Ready next() {
    progress.advance("episodes", done, total);
    Ready ready = Workers.await(started.remove());
    done += ready.items().size();
    fill();
    return ready;
  }

  /** How long the source has been at work. */
  public double seconds() {
    return nanos.doubleValue() / 1e9;
  }

  /** Waits for the source to fall idle: closing a model in mid-call would crash the JVM. */
  @Override
  public void close() {
    started.forEach(future -> future.exceptionally(failure -> null).join());
    thread.shutdown();
    progress.advance("episodes", total, total);
  }
}
