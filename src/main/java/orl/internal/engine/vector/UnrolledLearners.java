package orl.internal.engine.vector;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static orl.internal.engine.vector.Lanes.SPECIES;
import static orl.internal.engine.vector.Lanes.START;
import static orl.internal.engine.vector.Lanes.WIDTH;

import jdk.incubator.vector.DoubleVector;
import orl.internal.engine.Learning;

/**
 * {@link UnboundedLearners} for the paper's p = 2, with the 4 x 4 factorisation kept in registers.
 */
final class UnrolledLearners extends UnboundedLearners {
  UnrolledLearners(Learning learning) {
    super(learning);
  }

  @Override
  void update(int index, double ridge) {
    accumulate(index);
    loading(diagonal, ridge, load);
    solve(index);
    correct();
  }

  @Override
  void estimate(int index) {
    double[] s = state;
    for (int block = START, at = index; block < end; block += stride, at += WIDTH) {
      DoubleVector z0 = fromArray(SPECIES, residuals, regressor[0] + at);
      DoubleVector z1 = fromArray(SPECIES, residuals, regressor[1] + at);
      DoubleVector z2 = fromArray(SPECIES, residuals, regressor[2] + at);
      DoubleVector z3 = fromArray(SPECIES, residuals, regressor[3] + at);
      for (int row = 0; row < 2; row++) {
        int m = block + row * WIDTH;
        DoubleVector sum = z0.mul(fromArray(SPECIES, s, m));
        sum = z1.fma(fromArray(SPECIES, s, m + 2 * WIDTH), sum);
        sum = z2.fma(fromArray(SPECIES, s, m + 4 * WIDTH), sum);
        z3.fma(fromArray(SPECIES, s, m + 6 * WIDTH), sum).intoArray(s, m + miss);
      }
    }
  }

  private void accumulate(int index) {
    DoubleVector gamma = broadcast(SPECIES, learning.forgetting());
    double[] s = state;
    for (int p = START + covariance, at = index; p < end; p += stride, at += WIDTH) {
      DoubleVector z0 = fromArray(SPECIES, residuals, regressor[0] + at);
      DoubleVector z1 = fromArray(SPECIES, residuals, regressor[1] + at);
      DoubleVector z2 = fromArray(SPECIES, residuals, regressor[2] + at);
      DoubleVector z3 = fromArray(SPECIES, residuals, regressor[3] + at);
      z0.fma(z0, fromArray(SPECIES, s, p).mul(gamma)).intoArray(s, p);
      z1.fma(z0, fromArray(SPECIES, s, p + WIDTH).mul(gamma)).intoArray(s, p + WIDTH);
      z1.fma(z1, fromArray(SPECIES, s, p + 2 * WIDTH).mul(gamma)).intoArray(s, p + 2 * WIDTH);
      z2.fma(z0, fromArray(SPECIES, s, p + 3 * WIDTH).mul(gamma)).intoArray(s, p + 3 * WIDTH);
      z2.fma(z1, fromArray(SPECIES, s, p + 4 * WIDTH).mul(gamma)).intoArray(s, p + 4 * WIDTH);
      z2.fma(z2, fromArray(SPECIES, s, p + 5 * WIDTH).mul(gamma)).intoArray(s, p + 5 * WIDTH);
      z3.fma(z0, fromArray(SPECIES, s, p + 6 * WIDTH).mul(gamma)).intoArray(s, p + 6 * WIDTH);
      z3.fma(z1, fromArray(SPECIES, s, p + 7 * WIDTH).mul(gamma)).intoArray(s, p + 7 * WIDTH);
      z3.fma(z2, fromArray(SPECIES, s, p + 8 * WIDTH).mul(gamma)).intoArray(s, p + 8 * WIDTH);
      z3.fma(z3, fromArray(SPECIES, s, p + 9 * WIDTH).mul(gamma)).intoArray(s, p + 9 * WIDTH);
    }
  }

  /** Here r is -1 / D and l is -L, so that every elimination is one fused multiply-add. */
  private void solve(int index) {
    DoubleVector minusOne = broadcast(SPECIES, -1.0);
    double[] s = state;
    for (int block = START, at = index; block < end; block += stride, at += WIDTH) {
      int p = block + covariance;
      DoubleVector extra = fromArray(SPECIES, s, block + load);
      DoubleVector r0 = minusOne.div(fromArray(SPECIES, s, p).add(extra));
      DoubleVector a10 = fromArray(SPECIES, s, p + WIDTH);
      DoubleVector a20 = fromArray(SPECIES, s, p + 3 * WIDTH);
      DoubleVector a30 = fromArray(SPECIES, s, p + 6 * WIDTH);
      DoubleVector l10 = a10.mul(r0);
      DoubleVector l20 = a20.mul(r0);
      DoubleVector l30 = a30.mul(r0);
      DoubleVector r1 = minusOne.div(l10.fma(a10, fromArray(SPECIES, s, p + 2 * WIDTH).add(extra)));
      DoubleVector a21 = l20.fma(a10, fromArray(SPECIES, s, p + 4 * WIDTH));
      DoubleVector a31 = l30.fma(a10, fromArray(SPECIES, s, p + 7 * WIDTH));
      DoubleVector l21 = a21.mul(r1);
      DoubleVector l31 = a31.mul(r1);
      DoubleVector r2 =
          minusOne.div(l21.fma(a21, l20.fma(a20, fromArray(SPECIES, s, p + 5 * WIDTH).add(extra))));
      DoubleVector a32 = l31.fma(a21, l30.fma(a20, fromArray(SPECIES, s, p + 8 * WIDTH)));
      DoubleVector l32 = a32.mul(r2);
      DoubleVector r3 =
          minusOne.div(
              l32.fma(
                  a32,
                  l31.fma(a31, l30.fma(a30, fromArray(SPECIES, s, p + 9 * WIDTH).add(extra)))));
      DoubleVector y0 = fromArray(SPECIES, residuals, regressor[0] + at);
      DoubleVector y1 = l10.fma(y0, fromArray(SPECIES, residuals, regressor[1] + at));
      DoubleVector y2 = l21.fma(y1, l20.fma(y0, fromArray(SPECIES, residuals, regressor[2] + at)));
      DoubleVector y3 =
          l32.fma(y2, l31.fma(y1, l30.fma(y0, fromArray(SPECIES, residuals, regressor[3] + at))));
      DoubleVector g3 = y3.mul(r3);
      DoubleVector g2 = l32.fma(g3, y2.mul(r2));
      DoubleVector g1 = l21.fma(g2, l31.fma(g3, y1.mul(r1)));
      l10.fma(g1, l20.fma(g2, l30.fma(g3, y0.mul(r0)))).intoArray(s, block + gain);
      g1.intoArray(s, block + gain + WIDTH);
      g2.intoArray(s, block + gain + 2 * WIDTH);
      g3.intoArray(s, block + gain + 3 * WIDTH);
    }
  }

  /** The gain that {@link #solve} leaves is negated. */
  private void correct() {
    double[] s = state;
    for (int block = START; block < end; block += stride) {
      DoubleVector x = fromArray(SPECIES, s, block + miss).neg();
      DoubleVector y = fromArray(SPECIES, s, block + miss + WIDTH).neg();
      for (int j = 0; j < 4; j++) {
        DoubleVector g = fromArray(SPECIES, s, block + gain + j * WIDTH);
        int column = block + 2 * j * WIDTH;
        g.fma(x, fromArray(SPECIES, s, column)).intoArray(s, column);
        g.fma(y, fromArray(SPECIES, s, column + WIDTH)).intoArray(s, column + WIDTH);
      }
    }
  }
}
