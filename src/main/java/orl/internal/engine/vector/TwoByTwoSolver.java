package orl.internal.engine.vector;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static orl.internal.engine.vector.Block.COLUMN;
import static orl.internal.engine.vector.Block.LOADING;
import static orl.internal.engine.vector.Lanes.SPECIES;
import static orl.internal.engine.vector.Lanes.WIDTH;
import static orl.internal.engine.vector.Lanes.base;

import jdk.incubator.vector.DoubleVector;

/** {@link LaneSolver} for p = 1, where its loops would cost more than its arithmetic. */
final class TwoByTwoSolver extends LaneSolver {
  TwoByTwoSolver(double[] state, int covariance) {
    super(state, 2, covariance);
  }

  @Override
  void factorize(int[] blocks, int count, int shift, int factor) {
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
      DoubleVector inverse = broadcast(SPECIES, -1.0).div(minor.mul(a00));
      DoubleVector r0 = minor.mul(inverse);
      r0.intoArray(state, f);
      a10.mul(r0).intoArray(state, f + WIDTH);
      a00.mul(a00).mul(inverse).intoArray(state, f + 2 * WIDTH);
    }
  }

  @Override
  void solve(int[] blocks, int count, int factor, int from, int to) {
    for (int b = 0; b < count; b++) {
      int f = base(blocks[b] + factor);
      int in = base(blocks[b] + from);
      int out = base(blocks[b] + to);
      DoubleVector l10 = fromArray(SPECIES, state, f + WIDTH);
      DoubleVector y0 = fromArray(SPECIES, state, in);
      DoubleVector x1 =
          l10.fma(y0, fromArray(SPECIES, state, in + COLUMN))
              .mul(fromArray(SPECIES, state, f + 2 * WIDTH));
      l10.fma(x1, y0.mul(fromArray(SPECIES, state, f))).intoArray(state, out);
      x1.intoArray(state, out + COLUMN);
    }
  }
}
