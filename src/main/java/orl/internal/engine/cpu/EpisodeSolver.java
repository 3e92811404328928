package orl.internal.engine.cpu;

import orl.internal.engine.Outcome;
import orl.internal.engine.Problem;
import orl.internal.engine.Task;

/** Solves one problem at a time on one thread, reusing its scratch space. */
public interface EpisodeSolver {
  Outcome solve(Problem problem, Task task);

  /** What it runs on, for people. */
  String description();
}
