package orl.internal.engine.cuda;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;
import orl.internal.engine.Engine;
import orl.internal.engine.Problem;
import orl.internal.support.UnavailableException;
import orl.testing.Problems;

class CudaEngineIT extends GpuContract {
  @Override
  String backend() {
    return "cuda";
  }

  @Test
  void refersALongMemoryToCublas() {
    List<Problem> batch = List.of(Problems.walk(1, 2, 30, 2));
    try (Engine engine = open()) {
      Exception refusal =
          assertThrows(
              UnavailableException.class, () -> engine.run(batch, Problems.paper(2, 9, 1)));
      assertTrue(refusal.getMessage().contains("--backend cublas"), refusal.getMessage());
    }
  }
}
