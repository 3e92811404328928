package orl.internal.engine;

import java.util.List;
import java.util.function.ObjIntConsumer;

/**
 * Runs online residual learning on a batch of independent problems. A problem's outcome depends
 * neither on the rest of its batch nor on the number of threads. One thread calls an engine at a
 * time, though not always the same one.
 */
public interface Engine extends AutoCloseable {
  /** The value of {@code --backend} that selects this engine. */
  String name();

  /** The same for these learners, which "auto" may give to another back end. */
  default String nameFor(int dimension, Learning learning) {
    return name();
  }

  /** What it runs on, for people. */
  String description();

  /** Returns one outcome per problem, in order. All problems share one state dimension. */
  List<Outcome> run(List<Problem> batch, Task task);

  /**
   * Gives {@code results} each task's outcomes, as from {@link #run}, and the task's index, in any
   * order. A GPU uploads the batch once, and runs like tasks side by side.
   */
  default void runAll(
      List<Problem> batch, List<Task> tasks, ObjIntConsumer<List<Outcome>> results) {
    for (int i = 0; i < tasks.size(); i++) {
      results.accept(run(batch, tasks.get(i)), i);
    }
  }

  /**
   * How many learners (episodes x experts x k) a call should hold to fill the device; 0 if larger
   * calls gain nothing.
   */
  default long preferredLearners() {
    return 0;
  }

  @Override
  void close();
}
