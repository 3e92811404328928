package orl.internal.engine.cpu;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import orl.internal.engine.Engine;
import orl.internal.engine.Outcome;
import orl.internal.engine.Problem;
import orl.internal.engine.Task;
import orl.internal.engine.reference.ReferenceEngine;
import orl.testing.EngineContract;
import orl.testing.Problems;

class VectorEngineTest extends EngineContract {
  @Override
  protected Engine open() {
    return new CpuEngine(2, true);
  }

  @Test
  void isTheDefault() {
    try (Engine engine = new CpuEngine(1)) {
      assertTrue(engine.description().contains("-bit vectors"), engine.description());
    }
  }

  @Test
  void resultsDependNeitherOnThreadsNorOnTheBatch() {
    List<Problem> batch = new ArrayList<>();
    IntStream.range(0, 12).forEach(i -> batch.add(Problems.walk(i, 2, 20 + 13 * i, 20)));
    Task task = Problems.paper(9, 2, 1);
    try (Engine one = new CpuEngine(1, true);
        Engine five = new CpuEngine(5, true)) {
      List<Outcome> expected = new ArrayList<>(one.run(batch, task));
      Collections.reverse(batch);
      Collections.reverse(expected);
      Problems.assertClose(expected, five.run(batch, task), 0);
    }
  }

  /** Heights that the experts have exactly right leave a row of M, and columns of P, at zero. */
  @ParameterizedTest
  @CsvSource({"3, 1, true", "3, 1, false", "3, Infinity, true", "5, 1, false", "8, 2, false"})
  void moreDimensionsMatchTheReference(int dimension, double bound, boolean level) {
    Problem walk = Problems.walk(1, dimension, 60, 3);
    if (level) {
      Arrays.fill(walk.truth()[2], 1.7);
      Arrays.fill(walk.advice()[2], 1.7);
    }
    Task task = Problems.paper(5, dimension == 3 ? 2 : 1, bound);
    try (Engine vector = open();
        Engine reference = new ReferenceEngine(1)) {
      Problems.assertClose(
          reference.run(List.of(walk), task), vector.run(List.of(walk), task), 1e-5);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, Double.POSITIVE_INFINITY})
  void longMemoriesMatchTheScalarSolver(double bound) {
    List<Problem> batch = List.of(Problems.walk(1, 2, 60, 3));
    Task task = Problems.paper(5, 16, bound);
    try (Engine vector = open();
        Engine plain = new CpuEngine(1, false)) {
      Problems.assertClose(plain.run(batch, task), vector.run(batch, task), 1e-5);
    }
  }
}
