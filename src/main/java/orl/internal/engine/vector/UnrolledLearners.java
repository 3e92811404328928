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
  private static final int G = COLUMNS + Block.GAIN;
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
  void estimate(int index) {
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
      z3.fma(
              fromArray(SPECIES, state, m + 3 * COLUMN),
              z2.fma(fromArray(SPECIES, state, m + 2 * COLUMN), x))
          .intoArray(state, block + MISS);
      z3.fma(
              fromArray(SPECIES, state, m + 3 * COLUMN + Y),
              z2.fma(fromArray(SPECIES, state, m + 2 * COLUMN + Y), y))
          .intoArray(state, block + MISS + WIDTH);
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

  /** {@link LaneSolver}'s factorisation and solution in one, as the factor is needed only once. */
  private void solve() {
    DoubleVector minusOne = broadcast(SPECIES, -1.0);
    for (int block = START; block < end; block = base(block + stride)) {
      int p = block + P;
      DoubleVector extra = fromArray(SPECIES, state, block + LOADING);
      DoubleVector r0 = minusOne.div(fromArray(SPECIES, state, p).add(extra));
      DoubleVector a10 = fromArray(SPECIES, state, p + WIDTH);
      DoubleVector a20 = fromArray(SPECIES, state, p + 3 * WIDTH);
      DoubleVector a30 = fromArray(SPECIES, state, p + 6 * WIDTH);
      DoubleVector l10 = a10.mul(r0);
      DoubleVector l20 = a20.mul(r0);
      DoubleVector l30 = a30.mul(r0);
      DoubleVector r1 =
          minusOne.div(l10.fma(a10, fromArray(SPECIES, state, p + 2 * WIDTH).add(extra)));
      DoubleVector a21 = l20.fma(a10, fromArray(SPECIES, state, p + 4 * WIDTH));
      DoubleVector a31 = l30.fma(a10, fromArray(SPECIES, state, p + 7 * WIDTH));
      DoubleVector l21 = a21.mul(r1);
      DoubleVector l31 = a31.mul(r1);
      DoubleVector r2 =
          minusOne.div(
              l21.fma(a21, l20.fma(a20, fromArray(SPECIES, state, p + 5 * WIDTH).add(extra))));
      DoubleVector a32 = l31.fma(a21, l30.fma(a20, fromArray(SPECIES, state, p + 8 * WIDTH)));
      DoubleVector l32 = a32.mul(r2);
      DoubleVector r3 =
          minusOne.div(
              l32.fma(
                  a32,
                  l31.fma(a31, l30.fma(a30, fromArray(SPECIES, state, p + 9 * WIDTH).add(extra)))));
      DoubleVector y0 = fromArray(SPECIES, state, block + Z);
      DoubleVector y1 = l10.fma(y0, fromArray(SPECIES, state, block + Z + COLUMN));
      DoubleVector y2 = l21.fma(y1, l20.fma(y0, fromArray(SPECIES, state, block + Z + 2 * COLUMN)));
      DoubleVector y3 =
          l32.fma(y2, l31.fma(y1, l30.fma(y0, fromArray(SPECIES, state, block + Z + 3 * COLUMN))));
      DoubleVector g3 = y3.mul(r3);
      DoubleVector g2 = l32.fma(g3, y2.mul(r2));
      DoubleVector g1 = l21.fma(g2, l31.fma(g3, y1.mul(r1)));
      l10.fma(g1, l20.fma(g2, l30.fma(g3, y0.mul(r0)))).intoArray(state, block + G);
      g1.intoArray(state, block + G + COLUMN);
      g2.intoArray(state, block + G + 2 * COLUMN);
      g3.intoArray(state, block + G + 3 * COLUMN);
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
