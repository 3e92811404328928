package orl.internal.support;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Spreads independent items over a fixed number of threads, the caller's included. */
public final class Workers implements AutoCloseable {
  private final int threads;
  private final ExecutorService pool = Executors.newCachedThreadPool(Workers::daemon);

  public Workers(int threads) {
    Limits.checkCount("threads", threads, 1024);
    this.threads = threads;
  }

  public int threads() {
    return threads;
  }

  /**
   * Applies {@code work} to every item and returns the results in order. Its first argument is the
   * number of the worker, below {@link #threads}, for those who keep scratch space.
   */
  public <T, R> List<R> map(List<T> items, BiFunction<Integer, T, R> work) {
    List<R> results = new ArrayList<>(Collections.nCopies(items.size(), null));
    AtomicInteger next = new AtomicInteger();
    List<CompletableFuture<Void>> others = new ArrayList<>();
    for (int worker = 1; worker < Math.min(threads, items.size()); worker++) {
      int number = worker;
      others.add(CompletableFuture.runAsync(() -> drain(number, items, work, next, results), pool));
    }
    try {
      drain(0, items, work, next, results);
    } finally {
      // Even after a failure, nobody may still be using the scratch space when this returns.
      others.forEach(other -> other.exceptionally(failure -> null).join());
    }
    others.forEach(Workers::await);
    return results;
  }

  /** Does {@code work} for each number below {@code count}. */
  public void forEach(int count, IntConsumer work) {
    if (threads == 1 || count <= 1) {
      for (int i = 0; i < count; i++) {
        work.accept(i);
      }
    } else {
      map(
          IntStream.range(0, count).boxed().toList(),
          (worker, i) -> {
            work.accept(i);
            return i;
          });
    }
  }

  private static <T, R> void drain(
      int worker,
      List<T> items,
      BiFunction<Integer, T, R> work,
      AtomicInteger next,
      List<R> results) {
    try {
      for (int i = next.getAndIncrement(); i < items.size(); i = next.getAndIncrement()) {
        results.set(i, work.apply(worker, items.get(i)));
      }
    } finally {
      next.set(items.size());
    }
  }

  /** The future's value. If it failed, throws what it threw, unwrapped. */
  public static <R> R await(CompletableFuture<R> future) {
    Throwable failure = future.handle((value, thrown) -> thrown).join();
    Throwable cause = failure == null ? null : failure.getCause();
    if (cause instanceof RuntimeException unchecked) {
      throw unchecked;
    }
    if (cause instanceof Error error) {
      throw error;
    }
    return future.join();
  }

  /** A thread that does not keep the program alive. */
  public static Thread daemon(Runnable work) {
    Thread thread = new Thread(work, "orl-worker");
    thread.setDaemon(true);
    return thread;
  }

  @Override
  public void close() {
    pool.shutdown();
  }
}
