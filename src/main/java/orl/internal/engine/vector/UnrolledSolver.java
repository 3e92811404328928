package orl.internal.engine.vector;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static orl.internal.engine.vector.Block.COLUMN;
import static orl.internal.engine.vector.Block.LOADING;
import static orl.internal.engine.vector.Lanes.SPECIES;
import static orl.internal.engine.vector.Lanes.WIDTH;
import static orl.internal.engine.vector.Lanes.base;

import jdk.incubator.vector.DoubleVector;

/** {@link LaneSolver} for the paper's p = 2, with the 4 x 4 matrix in registers. */
final class UnrolledSolver extends LaneSolver {
  UnrolledSolver(double[] state, int covariance) {
    super(state, 4, covariance);
  }

  /** Pivots go in pairs, and one division gives both reciprocals. */
  @Override
  void factorize(int[] blocks, int count, int shift, int factor) {
    DoubleVector minusOne = broadcast(SPECIES, -1.0);
    for (int b = 0; b < count; b++) {
      int p = base(blocks[b] + covariance);
      int f = base(blocks[b] + factor);
      DoubleVector extra =
          fromArray(SPECIES, state, blocks[b] + shift)
              .add(fromArray(SPECIES, state, base(blocks[b]) + LOADING));
      DoubleVector a00 = fromArray(SPECIES, state, p).add(extra);
      DoubleVector a10 = fromArray(SPECIES, state, p + WIDTH);
      DoubleVector minor =
          fromArray(SPECIES, state, p + 2 * WIDTH).add(extra).mul(a00).sub(a10.mul(a10));
      DoubleVector inverse = minusOne.div(minor.mul(a00));
      DoubleVector r0 = minor.mul(inverse);
      DoubleVector r1 = a00.mul(a00).mul(inverse);
      r0.intoArray(state, f);
      r1.intoArray(state, f + 2 * WIDTH);
      DoubleVector l10 = a10.mul(r0);
      l10.intoArray(state, f + WIDTH);
      DoubleVector a20 = fromArray(SPECIES, state, p + 3 * WIDTH);
      DoubleVector a30 = fromArray(SPECIES, state, p + 6 * WIDTH);
      DoubleVector a21 = l10.fma(a20, fromArray(SPECIES, state, p + 4 * WIDTH));
      DoubleVector a31 = l10.fma(a30, fromArray(SPECIES, state, p + 7 * WIDTH));
      DoubleVector l20 = a20.mul(r0);
      DoubleVector l30 = a30.mul(r0);
      DoubleVector l21 = a21.mul(r1);
      DoubleVector l31 = a31.mul(r1);
      l20.intoArray(state, f + 3 * WIDTH);
      l21.intoArray(state, f + 4 * WIDTH);
      l30.intoArray(state, f + 6 * WIDTH);
      l31.intoArray(state, f + 7 * WIDTH);
      l21.fma(a21, l20.fma(a20, fromArray(SPECIES, state, p + 5 * WIDTH).add(extra)))
          .intoArray(state, f + 5 * WIDTH);
      l31.fma(a21, l30.fma(a20, fromArray(SPECIES, state, p + 8 * WIDTH)))
          .intoArray(state, f + 8 * WIDTH);
      l31.fma(a31, l30.fma(a30, fromArray(SPECIES, state, p + 9 * WIDTH).add(extra)))
          .intoArray(state, f + 9 * WIDTH);
    }
    finish(blocks, count, factor);
  }

  /** The last two pivots. */
  private void finish(int[] blocks, int count, int factor) {
    DoubleVector minusOne = broadcast(SPECIES, -1.0);
    for (int b = 0; b < count; b++) {
      int f = base(blocks[b] + factor);
      DoubleVector a22 = fromArray(SPECIES, state, f + 5 * WIDTH);
      DoubleVector a32 = fromArray(SPECIES, state, f + 8 * WIDTH);
      DoubleVector minor = fromArray(SPECIES, state, f + 9 * WIDTH).mul(a22).sub(a32.mul(a32));
      DoubleVector inverse = minusOne.div(minor.mul(a22));
      DoubleVector r2 = minor.mul(inverse);
      r2.intoArray(state, f + 5 * WIDTH);
      a32.mul(r2).intoArray(state, f + 8 * WIDTH);
      a22.mul(a22).mul(inverse).intoArray(state, f + 9 * WIDTH);
    }
  }

  @Override
  void solve(int[] blocks, int count, int factor, int from, int to) {
    for (int b = 0; b < count; b++) {
      int f = base(blocks[b] + factor);
      int in = base(blocks[b] + from);
      int out = base(blocks[b] + to);
      DoubleVector l10 = fromArray(SPECIES, state, f + WIDTH);
      DoubleVector l20 = fromArray(SPECIES, state, f + 3 * WIDTH);
      DoubleVector l21 = fromArray(SPECIES, state, f + 4 * WIDTH);
      DoubleVector l30 = fromArray(SPECIES, state, f + 6 * WIDTH);
      DoubleVector l31 = fromArray(SPECIES, state, f + 7 * WIDTH);
      DoubleVector l32 = fromArray(SPECIES, state, f + 8 * WIDTH);
      DoubleVector y0 = fromArray(SPECIES, state, in);
      DoubleVector y1 = l10.fma(y0, fromArray(SPECIES, state, in + COLUMN));
      DoubleVector y2 = l21.fma(y1, l20.fma(y0, fromArray(SPECIES, state, in + 2 * COLUMN)));
      DoubleVector y3 =
          l32.fma(y2, l31.fma(y1, l30.fma(y0, fromArray(SPECIES, state, in + 3 * COLUMN))));
      DoubleVector x3 = y3.mul(fromArray(SPECIES, state, f + 9 * WIDTH));
      DoubleVector x2 = l32.fma(x3, y2.mul(fromArray(SPECIES, state, f + 5 * WIDTH)));
      DoubleVector x1 = l21.fma(x2, l31.fma(x3, y1.mul(fromArray(SPECIES, state, f + 2 * WIDTH))));
      l10.fma(x1, l20.fma(x2, l30.fma(x3, y0.mul(fromArray(SPECIES, state, f)))))
          .intoArray(state, out);
      x1.intoArray(state, out + COLUMN);
      x2.intoArray(state, out + 2 * COLUMN);
      x3.intoArray(state, out + 3 * COLUMN);
    }
  }
}
