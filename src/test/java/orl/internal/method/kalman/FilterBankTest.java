package orl.internal.method.kalman;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FilterBankTest {
  private static final double STEP = 0.125;

  @ParameterizedTest
  @CsvSource({"0,0.03", "2,0.2", "4,0.8"})
  void eachFilterIsTheTextbooksAcrossMissedPositions(int filter, double smoothing) {
    SimpleMatrix move = new SimpleMatrix(new double[][] {{1, STEP}, {0, 1}});
    SimpleMatrix noise =
        new SimpleMatrix(new double[][] {{STEP * STEP / 3, STEP / 2}, {STEP / 2, 1}})
            .scale(STEP * STEP / Math.pow(smoothing, 4));
    SimpleMatrix look = new SimpleMatrix(new double[][] {{1, 0}});
    SimpleMatrix state = new SimpleMatrix(new double[][] {{40, -7}, {0, 0}});
    SimpleMatrix covariance = SimpleMatrix.diag(1, 1e6);
    FilterBank bank = new FilterBank(2, 1 / STEP);
    bank.update(new double[] {40, -7}, true);
    Random random = new Random(filter);
    for (int t = 1; t < 40; t++) {
      double[] position = {40 + 3 * t + random.nextGaussian(), -7 + random.nextGaussian()};
      boolean seen = t % 7 < 5;
      bank.update(position, seen);
      state = move.mult(state);
      covariance = move.mult(covariance).mult(move.transpose()).plus(noise);
      if (seen) {
        SimpleMatrix gain = covariance.mult(look.transpose()).divide(covariance.get(0, 0) + 1);
        state =
            state.plus(
                gain.mult(new SimpleMatrix(new double[][] {position}).minus(look.mult(state))));
        covariance = covariance.minus(gain.mult(look).mult(covariance));
      }
      for (int d = 0; d < 2; d++) {
        assertEquals(state.get(0, d), bank.position(filter, d), 1e-7);
        assertEquals(state.get(1, d), bank.velocity(filter, d), 1e-7);
      }
    }
    bank.shift(1, 100);
    assertArrayEquals(
        new double[] {state.get(0, 0), state.get(0, 1) + 100},
        new double[] {bank.position(filter, 0), bank.position(filter, 1)},
        1e-7);
  }
}
