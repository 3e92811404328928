package orl.internal.engine.projection;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.ejml.simple.SimpleMatrix;
import org.ejml.simple.SimpleSVD;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProjectionTest {
  private enum Shape {
    RANDOM,
    EQUAL_SINGULAR_VALUES,
    RANK_ONE,
    ONE_ON_THE_BOUND
  }

  @ParameterizedTest
  @CsvSource({
    "1, 1, barrier",
    "1, 1e12, barrier",
    "2, 1, barrier",
    "2, 1e6, barrier",
    "2, 1e12, barrier",
    "3, 1, barrier",
    "3, 1e6, barrier",
    "3, 1e12, barrier",
    "2, 1, newton",
    "2, 1e6, newton",
    "2, 1e12, newton",
    "1, 1e12, newton",
    "3, 1, newton",
    "3, 1e6, newton",
    "3, 1e12, newton",
    "5, 1e6, newton"
  })
  void meetsTheKktConditions(int rows, double condition, String method) {
    Random random = new Random(rows);
    for (int trial = 0; trial < 400; trial++) {
      int columns = rows * (1 + random.nextInt(3));
      double bound = 0.5 + 2 * random.nextDouble();
      double[] s = eigenvalues(random, columns, condition);
      SimpleMatrix a = outside(random, rows, columns, Shape.values()[trial % 4]).scale(bound);
      double[][] m = a.toArray2();
      if (method.equals("newton")) {
        new NewtonProjection(rows, columns).project(m, s, bound);
      } else {
        new BarrierProjection(rows, columns).project(m, s, bound);
      }
      double violation = violation(a, new SimpleMatrix(m), s, bound);
      assertTrue(violation < 1e-7, "trial " + trial + " is off by " + violation);
    }
  }

  @Test
  void clippingSingularValuesFailsTheSameCheck() {
    Random random = new Random(1);
    SimpleMatrix a = outside(random, 2, 4, Shape.EQUAL_SINGULAR_VALUES);
    SimpleMatrix clipped = a.divide(a.svd().getSingleValue(0));
    assertTrue(violation(a, clipped, new double[] {1, 3, 10, 30}, 1) > 1e-2);
  }

  /** The KKT residual hardly sees P's weak directions, so the two methods are compared there. */
  @Test
  void bothMethodsAgreeEntryByEntry() {
    Random random = new Random(2);
    for (int trial = 0; trial < 2000; trial++) {
      double[] s = eigenvalues(random, 4, Math.pow(10, trial % 13));
      SimpleMatrix a = outside(random, 2, 4, Shape.values()[trial % 4]);
      double[][] newton = a.toArray2();
      double[][] barrier = a.toArray2();
      new NewtonProjection(2, 4).project(newton, s, 1);
      new BarrierProjection(2, 4).project(barrier, s, 1);
      for (int i = 0; i < 2; i++) {
        for (int j = 0; j < 4; j++) {
          assertTrue(Math.abs(newton[i][j] - barrier[i][j]) < 1e-4, "trial " + trial);
        }
      }
    }
  }

  @Test
  void leavesAMatrixInsideTheBallAlone() {
    double[][] m = {{0.6, 0.1}, {0, -0.7}};
    new NewtonProjection(2, 2).project(m, new double[] {1, 9}, 1);
    new BarrierProjection(2, 2).project(m, new double[] {1, 9}, 1);
    assertArrayEquals(new double[][] {{0.6, 0.1}, {0, -0.7}}, m);
  }

  private static double[] eigenvalues(Random random, int count, double condition) {
    double scale = Math.pow(10, 6 * random.nextDouble() - 3);
    double[] s = random.doubles(count).map(u -> scale * Math.pow(condition, u)).toArray();
    s[0] = scale;
    s[count - 1] = scale * condition;
    return s;
  }

  /** A matrix whose largest singular value is between 1.01 and 100. */
  private static SimpleMatrix outside(Random random, int rows, int columns, Shape shape) {
    double largest = 1 + Math.pow(10, 4 * random.nextDouble() - 2);
    SimpleMatrix values = new SimpleMatrix(rows, columns);
    for (int i = 0; i < rows; i++) {
      double other =
          switch (shape) {
            case RANDOM -> largest * random.nextDouble();
            case EQUAL_SINGULAR_VALUES -> largest;
            case RANK_ONE -> 0;
            case ONE_ON_THE_BOUND -> 1;
          };
      values.set(i, i, i == 0 ? largest : other);
    }
    return SimpleMatrix.wrap(RandomMatrices_DDRM.orthogonal(rows, rows, random))
        .mult(values)
        .mult(SimpleMatrix.wrap(RandomMatrices_DDRM.orthogonal(columns, columns, random)));
  }

  /**
   * The largest relative violation of: |M| &le; D; (A - M) S = L M; L symmetric and positive
   * semidefinite; L (D^2 - M M') = 0. Where the last holds, L is (A - M) S M' / D^2.
   */
  private static double violation(SimpleMatrix a, SimpleMatrix m, double[] s, double bound) {
    SimpleMatrix force = a.minus(m).mult(SimpleMatrix.diag(s)).divide(bound);
    SimpleMatrix unit = m.divide(bound);
    SimpleMatrix multiplier = force.mult(unit.transpose());
    // Rounding in A - M alone is this large against the force.
    double scale = force.normF() + 1e-7 * a.mult(SimpleMatrix.diag(s)).normF() / bound;
    SimpleSVD<SimpleMatrix> svd = multiplier.svd();
    double nuclear = svd.getW().trace();
    double worst = Math.abs(unit.svd().getSingleValue(0) - 1);
    worst = Math.max(worst, force.minus(multiplier.mult(unit)).normF() / scale);
    worst = Math.max(worst, multiplier.minus(multiplier.transpose()).normF() / scale);
    worst = Math.max(worst, (nuclear - multiplier.trace()) / scale);
    SimpleMatrix slack = SimpleMatrix.identity(m.getNumRows()).minus(unit.mult(unit.transpose()));
    return Math.max(worst, multiplier.mult(slack).normF() / scale);
  }
}
