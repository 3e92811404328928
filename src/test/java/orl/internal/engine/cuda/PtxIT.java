package orl.internal.engine.cuda;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import orl.internal.engine.Engine;
import orl.internal.engine.Problem;
import orl.internal.engine.SimulatedBatch;
import orl.internal.engine.Task;
import orl.internal.engine.cuda.compile.Nvrtc;
import orl.internal.engine.cuda.compile.Program;
import orl.internal.engine.cuda.driver.CudaFailure;
import orl.testing.Cases;
import orl.testing.Problems;

/**
 * The paper's size on the PTX of NVIDIA's compiler, translated for the stand-in. With {@code
 * -Dorl.ptx=true}, as in .ci/gpu-stack, every other GPU test runs on that PTX too.
 */
class PtxIT {
  @BeforeEach
  void load() {
    StandIn.runRealPtx();
    StandIn.load();
  }

  @ParameterizedTest
  @CsvSource({"cuda, false", "cuda, true", "cublas, false", "cublas, true"})
  void matchesTheReference(String backend, boolean fp32) throws IOException {
    try (Engine engine = Gpu.open(backend, fp32, 0)) {
      List<Problem> batch = SimulatedBatch.of(3, 5, 300, 1);
      for (double bound : new double[] {1, Double.POSITIVE_INFINITY}) {
        Task task = Problems.paper(30, 2, bound);
        Problems.assertClose(
            GpuContract.reference(batch, task), engine.run(batch, task), fp32 ? 0.1 : 1e-5);
      }
      if (!fp32) {
        Cases.check(engine, "paper");
      }
    }
    StandIn.assertClean();
  }

  @Test
  void theTranslatorStopsAtAnInstructionThatItDoesNotKnow() {
    Program program =
        new Program(
            "wait.cu",
            "extern \"C\" __global__ void wait(int* x) { __syncthreads(); *x = 1; }",
            List.of());
    String message = assertThrows(CudaFailure.class, () -> Nvrtc.compile(program, 86)).getMessage();
    assertTrue(message.contains("cannot translate: bar.sync"), message);
  }
}
