package orl.internal.engine.vector;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static orl.internal.engine.vector.Lanes.START;
import static orl.internal.engine.vector.Lanes.WIDTH;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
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
  @CsvSource({"2, false", "4, false", "6, false", "4, true"})
  void matchesTheBarrierMethodWherePSpansTenDecades(int size, boolean rescueOnly) {
    Random random = new Random(size);
    Block block = new Block(size, true);
    for (int trial = 0; trial < 800 / WIDTH; trial++) {
      double[] state = new double[START + block.stride()];
      List<Runnable> checks = new ArrayList<>();
      for (int lane = START; lane < START + WIDTH; lane++) {
        checks.add(fillLane(state, block, lane, random));
      }
      if (rescueOnly) {
        IntStream.range(START, START + WIDTH).forEach(new ScalarRescue(state, block, 2)::project);
      } else {
        new LaneProjection(state, block, LaneSolver.of(state, block), 2).project(state.length);
      }
      checks.forEach(Runnable::run);
    }
  }

  /** Writes a problem into a lane, and returns the check of its answer. */
  private static Runnable fillLane(double[] state, Block block, int lane, Random random) {
    int size = block.size();
    int decades = random.nextInt(11);
    double[] s = random.doubles(size).map(u -> Math.pow(10, -decades * u)).toArray();
    s[0] = 1;
    SimpleMatrix basis = SimpleMatrix.wrap(RandomMatrices_DDRM.orthogonal(size, size, random));
    SimpleMatrix p = basis.mult(SimpleMatrix.diag(s)).mult(basis.transpose());
    SimpleMatrix a =
        SimpleMatrix.random_DDRM(2, size, -1, 1, random)
            .scale(Math.pow(10, 2 * random.nextDouble()));
    if (random.nextInt(5) == 0) {
      a.setRow(1, a.getRow(0).scale(random.nextInt(2)));
    }
    state[lane + Block.TRACE] = p.trace();
    int m = lane + Block.COLUMNS;
    for (int j = 0; j < size; j++) {
      state[m + j * Block.COLUMN + Block.X] = a.get(0, j);
      state[m + j * Block.COLUMN + Block.Y] = a.get(1, j);
      for (int i = 0; i <= j; i++) {
        state[lane + block.covariance() + Lanes.packed(i, j)] = p.get(i, j);
      }
    }
    double[][] expected = a.mult(basis).toArray2();
    new BarrierProjection(2, size).project(expected, s, 2);
    return () -> {
      SimpleMatrix actual = new SimpleMatrix(2, size);
      for (int at = 0; at < 2 * size; at++) {
        actual.set(at, state[m + at % size * Block.COLUMN + at / size * WIDTH]);
      }
      // In the norm of P, which is how an error reaches a forecast.
      SimpleMatrix root = SimpleMatrix.diag(Arrays.stream(s).map(Math::sqrt).toArray());
      double error = actual.mult(basis).minus(new SimpleMatrix(expected)).mult(root).normF();
      assertTrue(error < 1e-7, "off by " + error + " at " + decades + " decades");
    };
  }
}
