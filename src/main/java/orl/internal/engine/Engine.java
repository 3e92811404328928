package orl.internal.engine;

import java.util.List;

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

  /** The outcomes of each task, as from {@link #run}. A GPU runs like tasks side by side. */
  default List<List<Outcome>> runAll(List<Problem> batch, List<Task> tasks) {
    return tasks.stream().map(task -> run(batch, task)).toList();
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
