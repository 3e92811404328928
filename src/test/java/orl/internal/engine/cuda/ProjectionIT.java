package orl.internal.engine.cuda;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import jcuda.Pointer;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import orl.internal.engine.cuda.compile.LoadedPrograms;
import orl.internal.engine.cuda.compile.Program;
import orl.internal.engine.cuda.driver.Address;
import orl.internal.engine.cuda.driver.Buffers;
import orl.internal.engine.cuda.driver.CallCounter;
import orl.internal.engine.cuda.driver.Context;
import orl.internal.engine.cuda.driver.Device;
import orl.internal.engine.cuda.driver.Precision;
import orl.internal.engine.cuda.driver.Stream;
import orl.internal.engine.projection.BarrierProjection;

/**
 * The kernels' projections on harder problems than tracks give. Bisection is tested apart, because
 * real data seldom reaches it.
 */
class ProjectionIT {
  private static final int PROBLEMS = 1500;
  private static final String PROBE =
      """
      #include "projection.cuh"

      // A problem is P's eigenvalues, then the rows of A.
      extern "C" __global__ void probe(Count count, Count bisection, double* all) {
        if (threadNumber() >= count) return;
        double* own = all + threadNumber() * (DIMENSION + 1) * WIDTH;
        Local<WIDTH> s;
        Local<DIMENSION, WIDTH> a;
        for (int j = 0; j < WIDTH; j++) {
          s(j) = real(own[j]);
          for (int i = 0; i < DIMENSION; i++) a(i, j) = real(own[(i + 1) * WIDTH + j]);
        }
        if (DIMENSION == 2 && bisection) {
          Multiplier l;
          bisect(a, s, l);
          shrinkPair(a, s, l);
        } else {
          projectOnUnitBall(a, s);
        }
        for (int j = 0; j < WIDTH; j++) {
          for (int i = 0; i < DIMENSION; i++) own[(i + 1) * WIDTH + j] = a(i, j);
        }
      }
      """;

  @ParameterizedTest
  @CsvSource({
    "1, FP64, 0, 1e-7", "2, FP64, 0, 1e-7", "2, FP64, 1, 1e-7", "3, FP64, 0, 1e-7",
    "1, FP32, 0, 1e-3", "2, FP32, 0, 1e-3", "2, FP32, 1, 1e-3", "3, FP32, 0, 1e-3"
  })
  void matchesTheReference(int rows, Precision precision, int bisection, double tolerance) {
    StandIn.loadUnlessThereIsAGpu();
    int width = 2 * rows;
    Random random = new Random(rows);
    double[][][] problems = new double[PROBLEMS][][];
    Arrays.setAll(problems, number -> problem(random, rows, width, number));
    List<String> macros = List.of("REAL=" + precision.type, "DIMENSION=" + rows, "MEMORY=2");
    double[] answers = solve(new Program("probe.cu", PROBE, macros), bisection, problems);

    BarrierProjection reference = new BarrierProjection(rows, width);
    for (int number = 0; number < PROBLEMS; number++) {
      double[] s = problems[number][0];
      double[][] expected = Arrays.copyOfRange(problems[number], 1, rows + 1);
      reference.project(expected, s, 1);
      int at = (number * (rows + 1) + 1) * width;
      SimpleMatrix actual =
          new SimpleMatrix(rows, width, true, Arrays.copyOfRange(answers, at, at + rows * width));
      // In the norm of P, which is how an error reaches a forecast.
      SimpleMatrix root = SimpleMatrix.diag(Arrays.stream(s).map(Math::sqrt).toArray());
      double error = actual.minus(new SimpleMatrix(expected)).mult(root).normF();
      assertTrue(error <= tolerance, "problem " + number + " is off by " + error);
      assertTrue(
          actual.svd().getSingleValue(0) <= 1 + tolerance, "problem " + number + " is outside");
    }
    StandIn.assertClean();
  }

  /**
   * Eigenvalues span up to 12 decades. Some A have a zero row, equal rows or equal singular values.
   */
  private static double[][] problem(Random random, int rows, int width, int number) {
    double[][] problem = new double[rows + 1][width];
    Arrays.setAll(problem[0], j -> j == 0 ? 1 : Math.pow(10, -(number % 13) * random.nextDouble()));
    double scale = Math.pow(10, 3 * random.nextDouble() - 0.5);
    for (int i = 1; i <= rows; i++) {
      for (int j = 0; j < width; j++) {
        problem[i][j] =
            switch (number % 10) {
              case 0 -> i == 1 ? scale * random.nextGaussian() : 0;
              case 1 -> i == 1 ? scale * random.nextGaussian() : problem[1][j];
              case 2 -> j == i ? scale : 0;
              default -> scale * random.nextGaussian();
            };
      }
    }
    return problem;
  }

  private static double[] solve(Program program, int bisection, double[][][] problems) {
    double[] values =
        Arrays.stream(problems).flatMap(Arrays::stream).flatMapToDouble(Arrays::stream).toArray();
    long bytes = (long) values.length * Double.BYTES;
    Device device = Device.find(0);
    try (Context context = new Context(device)) {
      context.run(
          () -> {
            try (LoadedPrograms kernels = new LoadedPrograms(device, Optional.empty());
                Buffers buffers = new Buffers();
                Stream stream = new Stream(new CallCounter())) {
              Pointer host = buffers.onHost("problems", bytes);
              Address memory = buffers.onDevice("problems", bytes);
              DoubleBuffer view = host.getByteBuffer().asDoubleBuffer().put(values);
              stream.upload(memory, host, bytes);
              stream.launch(
                  kernels.get(program, "probe"),
                  problems.length,
                  problems.length,
                  bisection,
                  memory);
              stream.download(host, memory, bytes);
              stream.synchronize();
              view.get(0, values);
            }
          });
    }
    return values;
  }
}
