package orl.internal.engine.vector;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.VectorOperators.LT;
import static orl.internal.engine.vector.Lanes.SPECIES;
import static orl.internal.engine.vector.Lanes.START;
import static orl.internal.engine.vector.Lanes.WIDTH;
import static orl.internal.engine.vector.Lanes.base;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;

/**
 * Householder reflections I + beta v v' across lanes, in every block before {@code end}. Arguments
 * are offsets within a block. A reflection of length m is stored as v in m vectors, and then beta.
 */
final class Reflections {
  /** Added to an entry, so that a vector of zeros has a reflection too. */
  private static final double NUDGE = 1e-100;

  private final double[] state;
  private final int stride;
  private final int column;

  Reflections(double[] state, Block layout) {
    this.state = state;
    stride = layout.stride();
    column = layout.column();
  }

  /**
   * Turns the vector at {@code v} into the reflection that leaves only its entry number {@code
   * kept}, and writes that entry's new value to {@code result}.
   */
  void make(int end, int v, int length, int kept, int result) {
    DoubleVector zero = broadcast(SPECIES, 0.0);
    for (int block = START; block < end; block = base(block + stride)) {
      int own = base(block + v + kept * WIDTH);
      DoubleVector entry = fromArray(SPECIES, state, own);
      VectorMask<Double> negative = entry.compare(LT, zero);
      entry = entry.abs().add(NUDGE);
      zero.intoArray(state, own);
      DoubleVector square = entry.mul(entry);
      int at = base(block + v);
      for (int stop = at + length * WIDTH; at < stop; at = base(at + WIDTH)) {
        DoubleVector x = fromArray(SPECIES, state, at);
        square = x.fma(x, square);
      }
      DoubleVector norm = square.sqrt();
      broadcast(SPECIES, -1.0).div(entry.fma(norm, square)).intoArray(state, at);
      DoubleVector sum = entry.add(norm);
      sum.blend(zero.sub(sum), negative).intoArray(state, own);
      zero.sub(norm).blend(norm, negative).intoArray(state, block + result);
    }
  }

  /** Reflects {@code count} vectors that lie side by side in the columns from {@code first} on. */
  void apply(int end, int v, int length, int first, int count) {
    for (; count >= 3; count -= 3, first += 3 * WIDTH) {
      applyToThree(end, v, length, first);
    }
    for (; count > 0; count--, first += WIDTH) {
      applyToOne(end, v, length, first);
    }
  }

  private void applyToOne(int end, int v, int length, int first) {
    for (int block = START; block < end; block = base(block + stride)) {
      DoubleVector dot = broadcast(SPECIES, 0.0);
      int start = base(block + v);
      int stop = base(start + length * WIDTH);
      for (int at = start, to = base(block + first);
          at < stop;
          at = base(at + WIDTH), to = base(to + column)) {
        dot = fromArray(SPECIES, state, at).fma(fromArray(SPECIES, state, to), dot);
      }
      dot = dot.mul(fromArray(SPECIES, state, stop));
      for (int at = start, to = base(block + first);
          at < stop;
          at = base(at + WIDTH), to = base(to + column)) {
        fromArray(SPECIES, state, at).fma(dot, fromArray(SPECIES, state, to)).intoArray(state, to);
      }
    }
  }

  private void applyToThree(int end, int v, int length, int first) {
    for (int block = START; block < end; block = base(block + stride)) {
      DoubleVector a = broadcast(SPECIES, 0.0);
      DoubleVector b = a;
      DoubleVector c = a;
      int start = base(block + v);
      int stop = base(start + length * WIDTH);
      for (int at = start, to = base(block + first);
          at < stop;
          at = base(at + WIDTH), to = base(to + column)) {
        DoubleVector entry = fromArray(SPECIES, state, at);
        a = entry.fma(fromArray(SPECIES, state, to), a);
        b = entry.fma(fromArray(SPECIES, state, to + WIDTH), b);
        c = entry.fma(fromArray(SPECIES, state, to + 2 * WIDTH), c);
      }
      DoubleVector beta = fromArray(SPECIES, state, stop);
      a = a.mul(beta);
      b = b.mul(beta);
      c = c.mul(beta);
      for (int at = start, to = base(block + first);
          at < stop;
          at = base(at + WIDTH), to = base(to + column)) {
        DoubleVector entry = fromArray(SPECIES, state, at);
        entry.fma(a, fromArray(SPECIES, state, to)).intoArray(state, to);
        entry.fma(b, fromArray(SPECIES, state, to + WIDTH)).intoArray(state, to + WIDTH);
        entry.fma(c, fromArray(SPECIES, state, to + 2 * WIDTH)).intoArray(state, to + 2 * WIDTH);
      }
    }
  }
}
