package orl.internal.engine.vector;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static orl.internal.engine.vector.Block.COLUMNS;
import static orl.internal.engine.vector.Block.LOADING;
import static orl.internal.engine.vector.Block.REGRESSOR;
import static orl.internal.engine.vector.Block.SCRATCH;
import static orl.internal.engine.vector.Lanes.SPECIES;
import static orl.internal.engine.vector.Lanes.START;
import static orl.internal.engine.vector.Lanes.WIDTH;
import static orl.internal.engine.vector.Lanes.base;
import static orl.internal.engine.vector.Lanes.packed;

import jdk.incubator.vector.DoubleVector;

/**
 * The gain without a bound, by Gaussian elimination: one solve does not pay for {@link
 * Tridiagonal}.
 */
final class Elimination {
  private final double[] state;
  private final int stride;
  private final int column;
  private final int matrix;

  Elimination(double[] state, Block layout) {
    this.state = state;
    stride = layout.stride();
    column = layout.column();
    matrix = layout.reduced();
  }

  /** Writes -(P + loading I)^-1 z to the scratch. It overwrites z and P's copy. */
  void solve(int end, int size) {
    for (int i = size - 1; i >= 0; i--) {
      eliminate(end, i);
    }
    substitute(end, size);
  }

  /** Takes unknown i out of the equations above it. Its pivot becomes -1 / pivot. */
  private void eliminate(int end, int i) {
    int row = matrix + packed(i, 0);
    for (int block = START; block < end; block = base(block + stride)) {
      int first = base(block + row);
      int corner = base(first + i * WIDTH);
      DoubleVector inverse =
          broadcast(SPECIES, -1.0)
              .div(
                  fromArray(SPECIES, state, corner)
                      .add(fromArray(SPECIES, state, block + LOADING)));
      inverse.intoArray(state, corner);
      int z = base(block + COLUMNS + REGRESSOR);
      DoubleVector right = fromArray(SPECIES, state, z + i * column);
      int entry = base(block + matrix);
      for (int own = first; own < corner; own = base(own + WIDTH), z = base(z + column)) {
        DoubleVector share = fromArray(SPECIES, state, own).mul(inverse);
        share.fma(right, fromArray(SPECIES, state, z)).intoArray(state, z);
        for (int at = first; at <= own; at = base(at + WIDTH), entry = base(entry + WIDTH)) {
          share
              .fma(fromArray(SPECIES, state, at), fromArray(SPECIES, state, entry))
              .intoArray(state, entry);
        }
      }
    }
  }

  private void substitute(int end, int size) {
    for (int block = START; block < end; block = base(block + stride)) {
      int entry = base(block + matrix);
      int first = base(block + COLUMNS);
      for (int own = first, stop = first + size * column; own < stop; own = base(own + column)) {
        DoubleVector sum = fromArray(SPECIES, state, own + REGRESSOR);
        for (int at = first; at < own; at = base(at + column), entry = base(entry + WIDTH)) {
          sum = fromArray(SPECIES, state, entry).fma(fromArray(SPECIES, state, at + SCRATCH), sum);
        }
        sum.mul(fromArray(SPECIES, state, entry)).intoArray(state, own + SCRATCH);
        entry = base(entry + WIDTH);
      }
    }
  }
}
