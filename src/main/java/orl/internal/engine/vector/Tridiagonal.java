package orl.internal.engine.vector;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static orl.internal.engine.vector.Block.BESIDE;
import static orl.internal.engine.vector.Block.COLUMNS;
import static orl.internal.engine.vector.Block.DIAGONAL;
import static orl.internal.engine.vector.Block.LOADING;
import static orl.internal.engine.vector.Block.PIVOT;
import static orl.internal.engine.vector.Block.REGRESSOR;
import static orl.internal.engine.vector.Block.SCRATCH;
import static orl.internal.engine.vector.Lanes.SPECIES;
import static orl.internal.engine.vector.Lanes.START;
import static orl.internal.engine.vector.Lanes.WIDTH;
import static orl.internal.engine.vector.Lanes.base;
import static orl.internal.engine.vector.Lanes.packed;

import jdk.incubator.vector.DoubleVector;

/**
 * Brings P, z and M into a basis in which P is tridiagonal, and M back. In between, a solve with P
 * + lambda I takes time in proportion to the size, whatever lambda is. Eigenvectors would do the
 * same, but cost several times as much, and take iterations whose number differs from lane to lane.
 */
final class Tridiagonal {
  private final double[] state;
  private final Reflections reflections;
  private final int stride;
  private final int column;
  private final int matrix;
  private final int vectors;

  Tridiagonal(double[] state, Block layout) {
    this.state = state;
    reflections = new Reflections(state, layout);
    stride = layout.stride();
    column = layout.column();
    matrix = layout.reduced();
    vectors = 1 + layout.rows();
  }

  /** Reduces the first {@code size} rows of P's copy, last row first, and adds the loading. */
  void reduce(int end, int size) {
    for (int i = size - 1; i >= 0; i--) {
      int row = matrix + packed(i, 0);
      keepDiagonal(end, i, size);
      if (i > 1) {
        reflections.make(end, row, i, i - 1, COLUMNS + (i - 1) * column + BESIDE);
        multiply(end, row, i);
        subtract(end, row, i);
        reflections.apply(end, row, i, COLUMNS + REGRESSOR, vectors);
      }
    }
  }

  /** Undoes the reflections of {@link #reduce} on M. */
  void restore(int end, int size) {
    for (int i = 2; i < size; i++) {
      reflections.apply(end, matrix + packed(i, 0), i, COLUMNS + REGRESSOR, vectors);
    }
  }

  private void keepDiagonal(int end, int i, int size) {
    int from = matrix + packed(i, i);
    int to = COLUMNS + i * column;
    for (int block = START; block < end; block = base(block + stride)) {
      fromArray(SPECIES, state, block + from)
          .add(fromArray(SPECIES, state, block + LOADING))
          .intoArray(state, block + to + DIAGONAL);
      if (i == size - 1) {
        broadcast(SPECIES, 0.0).intoArray(state, block + to + BESIDE);
      }
      if (i == 1) {
        fromArray(SPECIES, state, block + from - WIDTH).intoArray(state, block + COLUMNS + BESIDE);
      }
    }
  }

  /** The scratch becomes A v, for the rows above v's own, and the first pivot v' A v. */
  private void multiply(int end, int v, int length) {
    for (int block = START; block < end; block = base(block + stride)) {
      DoubleVector form = broadcast(SPECIES, 0.0);
      int entry = base(block + matrix);
      int start = base(block + v);
      for (int own = start, stop = start + length * WIDTH; own < stop; own = base(own + WIDTH)) {
        DoubleVector factor = fromArray(SPECIES, state, own);
        DoubleVector sum = broadcast(SPECIES, 0.0);
        int out = base(block + COLUMNS + SCRATCH);
        for (int at = start; at < own; at = base(at + WIDTH)) {
          DoubleVector a = fromArray(SPECIES, state, entry);
          sum = a.fma(fromArray(SPECIES, state, at), sum);
          a.fma(factor, fromArray(SPECIES, state, out)).intoArray(state, out);
          entry = base(entry + WIDTH);
          out = base(out + column);
        }
        DoubleVector whole = fromArray(SPECIES, state, entry).fma(factor, sum);
        whole.intoArray(state, out);
        form = whole.add(sum).fma(factor, form);
        entry = base(entry + WIDTH);
      }
      form.intoArray(state, block + COLUMNS + PIVOT);
    }
  }

  /** Reflects A from both sides: A += v w' + w v', with w = beta A v + beta^2 v' A v v / 2. */
  private void subtract(int end, int v, int length) {
    for (int block = START; block < end; block = base(block + stride)) {
      int entry = base(block + matrix);
      int start = base(block + v);
      int stop = base(start + length * WIDTH);
      DoubleVector beta = fromArray(SPECIES, state, stop);
      DoubleVector along = fromArray(SPECIES, state, block + COLUMNS + PIVOT).mul(beta).mul(0.5);
      int first = base(block + COLUMNS + SCRATCH);
      for (int own = start, last = first;
          own < stop;
          own = base(own + WIDTH), last = base(last + column)) {
        DoubleVector factor = fromArray(SPECIES, state, own);
        DoubleVector w = along.fma(factor, fromArray(SPECIES, state, last)).mul(beta);
        w.intoArray(state, last);
        for (int at = start, other = first;
            at < own;
            at = base(at + WIDTH), other = base(other + column)) {
          w.fma(
                  fromArray(SPECIES, state, at),
                  factor.fma(fromArray(SPECIES, state, other), fromArray(SPECIES, state, entry)))
              .intoArray(state, entry);
          entry = base(entry + WIDTH);
        }
        w.add(w).fma(factor, fromArray(SPECIES, state, entry)).intoArray(state, entry);
        entry = base(entry + WIDTH);
      }
    }
  }

  /** Writes -P^-1 z to the scratch. */
  void gain(int end, int size) {
    DoubleVector minusOne = broadcast(SPECIES, -1.0);
    for (int block = START; block < end; block = base(block + stride)) {
      DoubleVector beside = broadcast(SPECIES, 0.0);
      DoubleVector lower = beside, x = beside;
      int at = block + COLUMNS;
      for (int stop = at + size * column; at < stop; at = base(at + column)) {
        DoubleVector pivot =
            minusOne.div(lower.fma(beside, fromArray(SPECIES, state, at + DIAGONAL)));
        x = x.fma(beside, fromArray(SPECIES, state, at + REGRESSOR)).mul(pivot);
        beside = fromArray(SPECIES, state, at + BESIDE);
        lower = beside.mul(pivot);
        x.intoArray(state, at + SCRATCH);
        lower.intoArray(state, at + PIVOT);
      }
      for (at = base(at - column); at > block + COLUMNS; ) {
        at = base(at - column);
        x = x.fma(fromArray(SPECIES, state, at + PIVOT), fromArray(SPECIES, state, at + SCRATCH));
        x.intoArray(state, at + SCRATCH);
      }
    }
  }

  /**
   * Factorises the form plus the field {@code shift} as L D L', and writes -1 / D to {@code
   * pivots}. With that sign, every elimination is one fused multiply-add.
   */
  void factorize(int[] blocks, int count, int size, int shift, int pivots) {
    DoubleVector minusOne = broadcast(SPECIES, -1.0);
    for (int i = 0; i < count; i++) {
      DoubleVector lambda = fromArray(SPECIES, state, blocks[i] + shift);
      DoubleVector carried = lambda;
      for (int at = base(blocks[i] + COLUMNS), stop = at + size * column;
          at < stop;
          at = base(at + column)) {
        DoubleVector pivot = minusOne.div(fromArray(SPECIES, state, at + DIAGONAL).add(carried));
        pivot.intoArray(state, at + pivots);
        DoubleVector beside = fromArray(SPECIES, state, at + BESIDE);
        carried = beside.mul(beside).fma(pivot, lambda);
      }
    }
  }

  /**
   * Writes minus the solutions for {@code vectors} vectors side by side from {@code to} on. The
   * vectors lie {@code apart} from {@code from} on. These are offsets within a column.
   */
  void solve(
      int[] blocks, int count, int size, int pivots, int from, int apart, int to, int vectors) {
    for (; vectors >= 3; vectors -= 3, from += 3 * apart, to += 3 * WIDTH) {
      solveThree(blocks, count, size, pivots, from, apart, to);
    }
    for (; vectors > 0; vectors--, from += apart, to += WIDTH) {
      solve(blocks, count, size, pivots, from, to);
    }
  }

  private void solveThree(
      int[] blocks, int count, int size, int pivots, int from, int apart, int to) {
    for (int i = 0; i < count; i++) {
      DoubleVector beside = broadcast(SPECIES, 0.0);
      DoubleVector a = beside, b = beside, c = beside;
      int first = base(blocks[i] + COLUMNS);
      int at = first;
      for (int stop = at + size * column; at < stop; at = base(at + column)) {
        DoubleVector pivot = fromArray(SPECIES, state, at + pivots);
        int out = base(at + to);
        a = a.fma(beside, fromArray(SPECIES, state, at + from)).mul(pivot);
        b = b.fma(beside, fromArray(SPECIES, state, at + from + apart)).mul(pivot);
        c = c.fma(beside, fromArray(SPECIES, state, at + from + 2 * apart)).mul(pivot);
        a.intoArray(state, out);
        b.intoArray(state, out + WIDTH);
        c.intoArray(state, out + 2 * WIDTH);
        beside = fromArray(SPECIES, state, at + BESIDE);
      }
      for (at = base(at - column); at > first; ) {
        at = base(at - column);
        int out = base(at + to);
        DoubleVector lower =
            fromArray(SPECIES, state, at + BESIDE).mul(fromArray(SPECIES, state, at + pivots));
        a = a.fma(lower, fromArray(SPECIES, state, out));
        b = b.fma(lower, fromArray(SPECIES, state, out + WIDTH));
        c = c.fma(lower, fromArray(SPECIES, state, out + 2 * WIDTH));
        a.intoArray(state, out);
        b.intoArray(state, out + WIDTH);
        c.intoArray(state, out + 2 * WIDTH);
      }
    }
  }

  /** The same for one vector. */
  private void solve(int[] blocks, int count, int size, int pivots, int from, int to) {
    for (int i = 0; i < count; i++) {
      DoubleVector carried = broadcast(SPECIES, 0.0);
      int first = base(blocks[i] + COLUMNS);
      int at = first;
      for (int stop = at + size * column; at < stop; at = base(at + column)) {
        DoubleVector scaled =
            fromArray(SPECIES, state, at + from)
                .add(carried)
                .mul(fromArray(SPECIES, state, at + pivots));
        scaled.intoArray(state, at + to);
        carried = scaled.mul(fromArray(SPECIES, state, at + BESIDE));
      }
      DoubleVector x = broadcast(SPECIES, 0.0);
      while (at > first) {
        at = base(at - column);
        x =
            fromArray(SPECIES, state, at + BESIDE)
                .mul(fromArray(SPECIES, state, at + pivots))
                .fma(x, fromArray(SPECIES, state, at + to));
        x.intoArray(state, at + to);
      }
    }
  }
}
