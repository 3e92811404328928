package orl.internal.engine.cuda;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import orl.internal.engine.Engine;
import orl.internal.engine.Problem;
import orl.internal.engine.Task;
import orl.testing.Problems;

class CublasEngineIT extends GpuContract {
  @Override
  String backend() {
    return "cublas";
  }

  @ParameterizedTest
  @CsvSource({"2, 16, 1", "2, 16, Infinity", "8, 2, 1"})
  void matchesTheReferenceAtLargeSizes(int dimension, int memory, double bound) {
    List<Problem> batch =
        List.of(Problems.walk(1, dimension, 12, 2), Problems.walk(2, dimension, 8 + 3 * memory, 1));
    Task task = Problems.paper(3, memory, bound);
    try (Engine engine = open()) {
      Problems.assertClose(reference(batch, task), engine.run(batch, task), 1e-5);
    }
  }

  @Test
  void autoTurnsToItWhereTheFusedKernelEnds() {
    List<Problem> batch = List.of(Problems.walk(1, 2, 20, 2));
    try (Engine engine = Gpu.open("auto", false, 0)) {
      for (int memory : new int[] {8, 16}) {
        Task task = Problems.paper(3, memory, 1);
        Problems.assertClose(reference(batch, task), engine.run(batch, task), 1e-5);
        assertEquals(
            memory == 8 ? "cuda" : "cublas", engine.nameFor(2, task.learning().orElseThrow()));
      }
    }
  }
}
