package orl.internal.engine.vector;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static orl.internal.engine.vector.Block.COLUMN;
import static orl.internal.engine.vector.Block.COLUMNS;
import static orl.internal.engine.vector.Block.LOADING;
import static orl.internal.engine.vector.Block.MISS;
import static orl.internal.engine.vector.Block.TRACE;
import static orl.internal.engine.vector.Block.X;
import static orl.internal.engine.vector.Block.Y;
import static orl.internal.engine.vector.Lanes.SPECIES;
import static orl.internal.engine.vector.Lanes.START;
import static orl.internal.engine.vector.Lanes.WIDTH;
import static orl.internal.engine.vector.Lanes.base;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import orl.internal.engine.Learning;

/** {@link LaneLearners} for the paper's p = 2, with the 4 x 4 factorisation kept in registers. */
final class UnrolledLearners extends LaneLearners {
  private static final int Z = COLUMNS + Block.REGRESSOR;
  private static final int P = COLUMNS + 4 * COLUMN;

  UnrolledLearners(Learning learning) {
    super(learning);
  }

  @Override
  void update(int index, int now, double ridge) {
    accumulate(index, ridge);
    solve();
    correct(now);
  }

  @Override
  void predict(int index, int target, int mask) {
    int first = regressor[0];
    int second = regressor[1];
    int third = regressor[2];
    int fourth = regressor[3];
    for (int block = START, at = index; block < end; block = base(block + stride), at += WIDTH) {
      DoubleVector z0 = fromArray(SPECIES, residuals, first + at);
      DoubleVector z1 = fromArray(SPECIES, residuals, second + at);
      DoubleVector z2 = fromArray(SPECIES, residuals, third + at);
      DoubleVector z3 = fromArray(SPECIES, residuals, fourth + at);
      int m = block + COLUMNS;
      DoubleVector x =
          z1.fma(fromArray(SPECIES, state, m + COLUMN), z0.mul(fromArray(SPECIES, state, m)));
      DoubleVector y =
          z1.fma(
              fromArray(SPECIES, state, m + COLUMN + Y), z0.mul(fromArray(SPECIES, state, m + Y)));
      x =
          z3.fma(
              fromArray(SPECIES, state, m + 3 * COLUMN),
              z2.fma(fromArray(SPECIES, state, m + 2 * COLUMN), x));
      y =
          z3.fma(
              fromArray(SPECIES, state, m + 3 * COLUMN + Y),
              z2.fma(fromArray(SPECIES, state, m + 2 * COLUMN + Y), y));
      x.intoArray(state, block + MISS);
      y.intoArray(state, block + MISS + WIDTH);
      DoubleVector keep = fromArray(SPECIES, live, mask + at - index);
      int to = target + at - index;
      x.fma(keep, fromArray(SPECIES, forecasts, to)).intoArray(forecasts, to);
      y.fma(keep, fromArray(SPECIES, forecasts, to + plane)).intoArray(forecasts, to + plane);
    }
  }

  /** P, and its loading. */
  private void accumulate(int index, double ridge) {
    DoubleVector gamma = broadcast(SPECIES, learning.forgetting());
    DoubleVector least = broadcast(SPECIES, learning.regularizer());
    DoubleVector zero = broadcast(SPECIES, 0.0);
    int first = regressor[0];
    int second = regressor[1];
    int third = regressor[2];
    int fourth = regressor[3];
    for (int block = START, at = index; block < end; block = base(block + stride), at += WIDTH) {
      DoubleVector z0 = fromArray(SPECIES, residuals, first + at);
      DoubleVector z1 = fromArray(SPECIES, residuals, second + at);
      DoubleVector z2 = fromArray(SPECIES, residuals, third + at);
      DoubleVector z3 = fromArray(SPECIES, residuals, fourth + at);
      z0.intoArray(state, block + Z);
      z1.intoArray(state, block + Z + COLUMN);
      z2.intoArray(state, block + Z + 2 * COLUMN);
      z3.intoArray(state, block + Z + 3 * COLUMN);
      int p = block + P;
      DoubleVector p0 = z0.fma(z0, fromArray(SPECIES, state, p).mul(gamma));
      DoubleVector p1 = z1.fma(z1, fromArray(SPECIES, state, p + 2 * WIDTH).mul(gamma));
      DoubleVector p2 = z2.fma(z2, fromArray(SPECIES, state, p + 5 * WIDTH).mul(gamma));
      DoubleVector p3 = z3.fma(z3, fromArray(SPECIES, state, p + 9 * WIDTH).mul(gamma));
      p0.intoArray(state, p);
      p1.intoArray(state, p + 2 * WIDTH);
      p2.intoArray(state, p + 5 * WIDTH);
      p3.intoArray(state, p + 9 * WIDTH);
      z1.fma(z0, fromArray(SPECIES, state, p + WIDTH).mul(gamma)).intoArray(state, p + WIDTH);
      z2.fma(z0, fromArray(SPECIES, state, p + 3 * WIDTH).mul(gamma))
          .intoArray(state, p + 3 * WIDTH);
      z2.fma(z1, fromArray(SPECIES, state, p + 4 * WIDTH).mul(gamma))
          .intoArray(state, p + 4 * WIDTH);
      z3.fma(z0, fromArray(SPECIES, state, p + 6 * WIDTH).mul(gamma))
          .intoArray(state, p + 6 * WIDTH);
      z3.fma(z1, fromArray(SPECIES, state, p + 7 * WIDTH).mul(gamma))
          .intoArray(state, p + 7 * WIDTH);
      z3.fma(z2, fromArray(SPECIES, state, p + 8 * WIDTH).mul(gamma))
          .intoArray(state, p + 8 * WIDTH);
      DoubleVector trace = p0.add(p1).add(p2.add(p3));
      trace = trace.blend(least, trace.compare(VectorOperators.LT, least));
      trace.intoArray(state, block + TRACE);
      DoubleVector lack = trace.mul(Learning.CONDITION_FLOOR).sub(ridge);
      lack.blend(zero, lack.compare(VectorOperators.LT, zero)).intoArray(state, block + LOADING);
    }
  }

  /** The gain is negated, and so is the miss that this leaves. */
  private void correct(int now) {
    int first = regressor[2];
    int second = regressor[3];
    for (int block = START, at = now; block < end; block = base(block + stride), at += WIDTH) {
      DoubleVector x =
          fromArray(SPECIES, state, block + MISS).sub(fromArray(SPECIES, residuals, first + at));
      DoubleVector y =
          fromArray(SPECIES, state, block + MISS + WIDTH)
              .sub(fromArray(SPECIES, residuals, second + at));
      x.intoArray(state, block + MISS);
      y.intoArray(state, block + MISS + WIDTH);
      for (int j = 0; j < 4; j++) {
        int column = block + COLUMNS + j * COLUMN;
        DoubleVector g = fromArray(SPECIES, state, column + Block.GAIN);
        g.fma(x, fromArray(SPECIES, state, column + X)).intoArray(state, column + X);
        g.fma(y, fromArray(SPECIES, state, column + Y)).intoArray(state, column + Y);
      }
    }
  }
}
