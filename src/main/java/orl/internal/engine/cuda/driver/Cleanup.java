package orl.internal.engine.cuda.driver;

import java.util.ArrayDeque;
import java.util.Deque;

/** Steps that release resources. Closing runs them all, last first, even if some of them fail. */
public final class Cleanup implements AutoCloseable {
  private final Deque<Runnable> steps = new ArrayDeque<>();

  public void add(Runnable step) {
    steps.push(step);
  }

  /** Runs {@code step} on the way out of {@code failure}, which stays the one that is reported. */
  public static void after(Throwable failure, Runnable step) {
    try {
      step.run();
    } catch (RuntimeException another) {
      failure.addSuppressed(another);
    }
  }

  @Override
  public void close() {
    while (!steps.isEmpty()) {
      try {
        steps.pop().run();
      } catch (RuntimeException failure) {
        after(failure, this::close);
        throw failure;
      }
    }
  }
}
