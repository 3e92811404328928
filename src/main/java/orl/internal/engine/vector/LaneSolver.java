package orl.internal.engine.vector;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static orl.internal.engine.vector.Block.COLUMN;
import static orl.internal.engine.vector.Block.LOADING;
import static orl.internal.engine.vector.Lanes.SPECIES;
import static orl.internal.engine.vector.Lanes.WIDTH;
import static orl.internal.engine.vector.Lanes.base;
import static orl.internal.engine.vector.Lanes.packed;

import jdk.incubator.vector.DoubleVector;

/**
 * Solves (P + shift I) x = b across lanes, by an L D L' factorisation, in some blocks of a state.
 * Arguments are offsets within a block. A factor is packed as P is, with -L below the diagonal and
 * -1 / D on it, so that every elimination is one fused multiply-add.
 */
class LaneSolver {
  final double[] state;
  final int covariance;
  private final int size;

  LaneSolver(double[] state, int size, int covariance) {
    this.state = state;
    this.size = size;
    this.covariance = covariance;
  }

  static LaneSolver of(double[] state, Block block) {
    return switch (block.size()) {
      case 2 -> new TwoByTwoSolver(state, block.covariance());
      case 4 -> new UnrolledSolver(state, block.covariance());
      default -> new LaneSolver(state, block.size(), block.covariance());
    };
  }

  /** Factorises P plus its loading and the field {@code shift}. */
  void factorize(int[] blocks, int count, int shift, int factor) {
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < i; j++) {
        eliminate(blocks, count, factor, i, j);
      }
      pivot(blocks, count, shift, factor, i);
    }
  }

  /** Leaves L(i, j) D(j) in the factor; rows above i are finished. */
  private void eliminate(int[] blocks, int count, int factor, int i, int j) {
    int row = factor + packed(i, 0);
    int above = packed(j, 0) - packed(i, 0);
    int entry = covariance + packed(i, j);
    for (int b = 0; b < count; b++) {
      DoubleVector sum = fromArray(SPECIES, state, blocks[b] + entry);
      int at = base(blocks[b] + row);
      for (int stop = at + j * WIDTH; at < stop; at = base(at + WIDTH)) {
        sum = fromArray(SPECIES, state, at).fma(fromArray(SPECIES, state, at + above), sum);
      }
      sum.intoArray(state, at);
    }
  }

  private void pivot(int[] blocks, int count, int shift, int factor, int i) {
    int row = factor + packed(i, 0);
    int entry = covariance + packed(i, i);
    for (int b = 0; b < count; b++) {
      int block = base(blocks[b]);
      DoubleVector pivot =
          fromArray(SPECIES, state, block + shift)
              .add(fromArray(SPECIES, state, block + LOADING))
              .add(fromArray(SPECIES, state, block + entry));
      int at = base(block + row);
      for (int diagonal = block + factor, step = 2 * WIDTH;
          diagonal < block + row;
          diagonal += step, step += WIDTH) {
        DoubleVector scaled = fromArray(SPECIES, state, at);
        DoubleVector lower = scaled.mul(fromArray(SPECIES, state, diagonal));
        lower.intoArray(state, at);
        pivot = lower.fma(scaled, pivot);
        at = base(at + WIDTH);
      }
      broadcast(SPECIES, -1.0).div(pivot).intoArray(state, at);
    }
  }

  /**
   * Writes minus the solution for the vector at {@code from}. Entries lie in successive columns.
   */
  void solve(int[] blocks, int count, int factor, int from, int to) {
    for (int i = 0; i < size; i += 2) {
      forward(blocks, count, factor, from, to, i);
    }
    for (int i = size - 2; i >= 0; i -= 2) {
      backward(blocks, count, factor, to, i);
    }
  }

  /** Entries i and i + 1: the size is even, and two at a time share their loads. */
  private void forward(int[] blocks, int count, int factor, int from, int to, int i) {
    int row = factor + packed(i, 0);
    int below = (i + 1) * WIDTH;
    for (int b = 0; b < count; b++) {
      int in = base(blocks[b] + from + i * COLUMN);
      DoubleVector first = fromArray(SPECIES, state, in);
      DoubleVector second = fromArray(SPECIES, state, in + COLUMN);
      int at = base(blocks[b] + row);
      int out = base(blocks[b] + to);
      for (int stop = at + i * WIDTH;
          at < stop;
          at = base(at + 2 * WIDTH), out = base(out + 2 * COLUMN)) {
        int next = base(at + below);
        DoubleVector y0 = fromArray(SPECIES, state, out);
        DoubleVector y1 = fromArray(SPECIES, state, out + COLUMN);
        first =
            fromArray(SPECIES, state, at + WIDTH)
                .fma(y1, fromArray(SPECIES, state, at).fma(y0, first));
        second =
            fromArray(SPECIES, state, next + WIDTH)
                .fma(y1, fromArray(SPECIES, state, next).fma(y0, second));
      }
      first.intoArray(state, out);
      fromArray(SPECIES, state, at + below).fma(first, second).intoArray(state, out + COLUMN);
    }
  }

  private void backward(int[] blocks, int count, int factor, int to, int i) {
    int corner = factor + packed(i + 1, i);
    int end = factor + packed(size, 0);
    for (int b = 0; b < count; b++) {
      int own = base(blocks[b] + to + i * COLUMN);
      int pair = base(blocks[b] + corner);
      DoubleVector first =
          fromArray(SPECIES, state, own).mul(fromArray(SPECIES, state, pair - (i + 1) * WIDTH));
      DoubleVector second =
          fromArray(SPECIES, state, own + COLUMN).mul(fromArray(SPECIES, state, pair + WIDTH));
      int step = (i + 2) * WIDTH;
      int known = own;
      for (int at = base(pair + step), stop = blocks[b] + end; at < stop; at = base(at + step)) {
        known = base(known + 2 * COLUMN);
        int next = base(at + step + WIDTH);
        DoubleVector x0 = fromArray(SPECIES, state, known);
        DoubleVector x1 = fromArray(SPECIES, state, known + COLUMN);
        first =
            fromArray(SPECIES, state, next).fma(x1, fromArray(SPECIES, state, at).fma(x0, first));
        second =
            fromArray(SPECIES, state, next + WIDTH)
                .fma(x1, fromArray(SPECIES, state, at + WIDTH).fma(x0, second));
        at = next;
        step += 2 * WIDTH;
      }
      second.intoArray(state, own + COLUMN);
      fromArray(SPECIES, state, pair).fma(second, first).intoArray(state, own);
    }
  }
}
