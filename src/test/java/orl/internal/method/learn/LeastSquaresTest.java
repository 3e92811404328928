package orl.internal.method.learn;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;

class LeastSquaresTest {
  private static final int SIZE = 9;
  private static final double RIDGE = 3;

  private static List<String> names(int count) {
    return IntStream.range(0, count).mapToObj(Integer::toString).toList();
  }

  private static double[] coefficients(LeastSquares learner, int target) {
    return IntStream.range(0, SIZE)
        .mapToDouble(i -> learner.predict(target, SimpleMatrix.identity(SIZE).toArray2()[i]))
        .toArray();
  }

  @Test
  void itSolvesDiscountedWeightedRidgeRegressionForEachTarget() {
    Random random = new Random(1);
    LeastSquares learner = new LeastSquares(names(2), names(SIZE), RIDGE, 10, 1e9);
    SimpleMatrix gram = new SimpleMatrix(SIZE, SIZE);
    SimpleMatrix moments = new SimpleMatrix(SIZE, 2);
    for (int round = 0; round < 30; round++) {
      SimpleMatrix rows = SimpleMatrix.random_DDRM(2, SIZE, -1, 2, random);
      SimpleMatrix targets = SimpleMatrix.random_DDRM(2, 2, -1, 2, random);
      double weight = 0.5 + random.nextDouble();
      learner.add(
          rows.toArray2()[0],
          rows.toArray2()[1],
          targets.toArray2()[0],
          targets.toArray2()[1],
          weight);
      learner.update(2);
      gram = gram.plus(weight, rows.transpose().mult(rows));
      moments = moments.plus(weight, rows.transpose().mult(targets));
      double[][] exact =
          gram.plus(RIDGE, SimpleMatrix.identity(SIZE)).solve(moments).transpose().toArray2();
      assertArrayEquals(exact[0], coefficients(learner, 0), 1e-12);
      assertArrayEquals(exact[1], coefficients(learner, 1), 1e-12);
      gram = gram.scale(Math.exp(-2.0 / 10));
      moments = moments.scale(Math.exp(-2.0 / 10));
    }
  }

  @Test
  void onlyATargetThatWouldLeaveTheBallIsShrunk() {
    LeastSquares learner = new LeastSquares(names(2), names(SIZE), RIDGE, 1e9, 3);
    double[] first = SimpleMatrix.identity(SIZE).toArray2()[0];
    learner.add(first, new double[SIZE], new double[] {2.5, 40}, new double[2], 97);
    learner.update(1);
    assertEquals(0.97 * 2.5, learner.predict(0, first), 1e-12);
    double shrunk = learner.predict(1, first);
    assertTrue(shrunk <= 3 && shrunk > 3.0 / 4, shrunk + " is not near the bound");
  }

  @Test
  void itSolvesAgainOnceAFiftiethIsNew() {
    LeastSquares learner = new LeastSquares(names(1), names(1), RIDGE, 1e12, 1e9);
    double[] one = {1};
    double[] zero = {0};
    learner.add(one, zero, zero, zero, 997);
    learner.update(1000);
    learner.add(one, zero, one, zero, 1000);
    learner.update(19);
    assertEquals(0, learner.predict(0, one));
    learner.update(2);
    assertEquals(0.5, learner.predict(0, one), 1e-6);
  }
}
