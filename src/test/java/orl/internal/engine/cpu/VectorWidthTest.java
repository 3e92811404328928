package orl.internal.engine.cpu;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import orl.internal.engine.Engine;
import orl.internal.engine.Outcome;
import orl.internal.engine.Problem;
import orl.internal.engine.Task;
import orl.internal.engine.reference.ReferenceEngine;
import orl.testing.Problems;

/** Every width is checked on every machine; those that the processor lacks are emulated. */
class VectorWidthTest {
  private static final String PACKAGE = "orl.internal.engine.vector.";

  /** The width is a constant of the package, so each one needs the package loaded afresh. */
  private static final class FreshVectors extends URLClassLoader {
    FreshVectors() {
      super(
          new URL[] {CpuEngine.class.getProtectionDomain().getCodeSource().getLocation()},
          CpuEngine.class.getClassLoader());
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
      if (!name.startsWith(PACKAGE)) {
        return super.loadClass(name, resolve);
      }
      Class<?> loaded = findLoadedClass(name);
      return loaded == null ? findClass(name) : loaded;
    }
  }

  @Test
  void everyWidthGivesTheSameBitsAndMatchesTheReference()
      throws IOException, ReflectiveOperationException {
    List<Problem> batch = new ArrayList<>();
    IntStream.of(1, 3, 4, 19).forEach(n -> batch.add(Problems.walk(n, 2, 50 - n, n)));
    batch.add(Problems.walk(5, 3, 40, 5));
    List<Task> tasks = new ArrayList<>();
    for (int memory = 1; memory <= 3; memory++) {
      tasks.add(Problems.paper(2 + memory, memory, 1));
      tasks.add(Problems.paper(2 + memory, memory, Double.POSITIVE_INFINITY));
    }
    List<Outcome> narrowest = solve(2, batch, tasks);
    Problems.assertClose(narrowest, solve(4, batch, tasks), 0);
    Problems.assertClose(narrowest, solve(8, batch, tasks), 0);
    try (Engine reference = new ReferenceEngine(1)) {
      List<Outcome> expected = new ArrayList<>();
      tasks.forEach(
          task -> batch.forEach(problem -> expected.addAll(reference.run(List.of(problem), task))));
      Problems.assertClose(expected, narrowest, 1e-5);
    }
  }

  private static List<Outcome> solve(int lanes, List<Problem> batch, List<Task> tasks)
      throws IOException, ReflectiveOperationException {
    System.setProperty("orl.lanes", Integer.toString(lanes));
    try (FreshVectors loader = new FreshVectors()) {
      EpisodeSolver solver =
          loader
              .loadClass(PACKAGE + "VectorSolver")
              .asSubclass(EpisodeSolver.class)
              .getConstructor()
              .newInstance();
      assertEquals(64 * lanes + "-bit vectors", solver.description());
      return tasks.stream()
          .flatMap(task -> batch.stream().map(problem -> solver.solve(problem, task)))
          .toList();
    } finally {
      System.clearProperty("orl.lanes");
    }
  }
}
