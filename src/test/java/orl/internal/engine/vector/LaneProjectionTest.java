package orl.internal.engine.vector;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static orl.internal.engine.vector.Lanes.START;
import static orl.internal.engine.vector.Lanes.WIDTH;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import orl.internal.engine.projection.BarrierProjection;

/**
 * The lanes' projection on harder problems than tracks give, and the rescue that they seldom need.
 */
class LaneProjectionTest {
  @ParameterizedTest
  @CsvSource({
    "2, 1, false",
    "2, 2, false",
    "2, 4, false",
    "2, 7, false",
    "2, 4, true",
    "3, 1, false",
    "3, 6, false",
    "4, 4, false",
    "3, 3, true"
  })
  void matchesTheBarrierMethodWherePSpansTenDecades(int rows, int size, boolean rescueOnly) {
    Random random = new Random(size);
    Block block = new Block(rows, Math.max(rows, size), true);
    int[] lanes = IntStream.range(START, START + WIDTH).toArray();
    for (int trial = 0; trial < (rows == 2 ? 800 : 160) / WIDTH; trial++) {
      double[] state = new double[START + block.stride()];
      List<Runnable> checks =
          Arrays.stream(lanes)
              .mapToObj(lane -> fillLane(state, block, size, lane, random))
              .toList();
      Tridiagonal tridiagonal = new Tridiagonal(state, block);
      LaneProjection projection = LaneProjection.of(state, block, 2);
      tridiagonal.reduce(state.length, size);
      if (rescueOnly) {
        Arrays.stream(lanes).forEach(lane -> projection.rescue(lane, size));
      } else {
        projection.project(state.length, size);
      }
      tridiagonal.restore(state.length, size);
      checks.forEach(Runnable::run);
    }
  }

  /** Writes a problem into a lane, and returns the check of its answer. */
  private static Runnable fillLane(double[] state, Block block, int size, int lane, Random random) {
    int rows = block.rows();
    int decades = random.nextInt(11);
    double[] s = random.doubles(size).map(u -> Math.pow(10, -decades * u)).toArray();
    s[0] = 1;
    SimpleMatrix basis = SimpleMatrix.wrap(RandomMatrices_DDRM.orthogonal(size, size, random));
    SimpleMatrix p = basis.mult(SimpleMatrix.diag(s)).mult(basis.transpose());
    SimpleMatrix a =
        SimpleMatrix.random_DDRM(rows, size, -1, 1, random)
            .scale(Math.pow(10, 2 * random.nextDouble()));
    if (random.nextInt(5) == 0) {
      a.setRow(1, a.getRow(0).scale(random.nextInt(2)));
    }
    state[lane + Block.TRACE] = p.trace();
    IntUnaryOperator entry =
        at -> lane + Block.COLUMNS + at % size * block.column() + Block.ROWS + at / size * WIDTH;
    for (int at = 0; at < rows * size; at++) {
      state[entry.applyAsInt(at)] = a.get(at);
    }
    for (int j = 0; j < size; j++) {
      for (int i = 0; i <= j; i++) {
        state[lane + block.reduced() + Lanes.packed(i, j)] = p.get(i, j);
      }
    }
    double[][] expected = a.mult(basis).toArray2();
    new BarrierProjection(rows, size).project(expected, s, 2);
    return () -> {
      SimpleMatrix actual = new SimpleMatrix(rows, size);
      for (int at = 0; at < rows * size; at++) {
        actual.set(at, state[entry.applyAsInt(at)]);
      }
      // In the norm of P, which is how an error reaches a forecast.
      SimpleMatrix root = SimpleMatrix.diag(Arrays.stream(s).map(Math::sqrt).toArray());
      double error = actual.mult(basis).minus(new SimpleMatrix(expected)).mult(root).normF();
      assertTrue(error < 1e-7, "off by " + error + " at " + decades + " decades");
    };
  }
}
