package orl.internal.engine.cpu;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import orl.internal.engine.Engine;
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

  @ParameterizedTest
  @ValueSource(ints = {2, 4, 8})
  void matchesTheReference(int lanes) throws IOException, ReflectiveOperationException {
    System.setProperty("orl.lanes", Integer.toString(lanes));
    try (FreshVectors loader = new FreshVectors();
        Engine reference = new ReferenceEngine(1)) {
      EpisodeSolver solver =
          loader
              .loadClass(PACKAGE + "VectorSolver")
              .asSubclass(EpisodeSolver.class)
              .getConstructor()
              .newInstance();
      assertEquals(64 * lanes + "-bit vectors", solver.description());
      List<Problem> batch =
          IntStream.of(1, 3, 4, 9).mapToObj(n -> Problems.walk(n, 2, 50 - 3 * n, n)).toList();
      for (int memory = 1; memory <= 3; memory++) {
        for (double bound : new double[] {1, Double.POSITIVE_INFINITY}) {
          Task task = Problems.paper(2 + memory, memory, bound);
          Problems.assertClose(
              reference.run(batch, task),
              batch.stream().map(problem -> solver.solve(problem, task)).toList(),
              1e-5);
        }
      }
    } finally {
      System.clearProperty("orl.lanes");
    }
  }
}
