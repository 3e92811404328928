package orl.internal.engine.vector;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static orl.internal.engine.vector.Lanes.SPECIES;
import static orl.internal.engine.vector.Lanes.START;
import static orl.internal.engine.vector.Lanes.WIDTH;

import jdk.incubator.vector.DoubleVector;
import orl.internal.engine.Learning;

/** Learners without a projection: the gain P^-1 z comes from an L D L' factorisation. */
class UnboundedLearners extends LearnerBlocks {
  final int covariance;
  private final int factor;
  final int gain;
  final int load;
  final int[] diagonal;

  UnboundedLearners(Learning learning) {
    super(learning, 2 * learning.memory() * (2 * learning.memory() + 2) + 1);
    covariance = firstFree();
    factor = covariance + packed(size, 0);
    gain = factor + packed(size, 0);
    load = gain + size * WIDTH;
    diagonal = diagonalOf(covariance);
  }

  @Override
  void start(int block) {
    for (int field : diagonal) {
      fill(block + field, learning.regularizer());
    }
  }

  @Override
  void update(int index, double ridge) {
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        accumulate(covariance + packed(i, j), regressor[i] + index, regressor[j] + index);
      }
    }
    loading(diagonal, ridge, load);
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < i; j++) {
        eliminate(i, j);
      }
      pivot(i, regressor[i] + index);
    }
    for (int i = size - 1; i >= 0; i--) {
      substitute(i);
    }
  }

  private void accumulate(int field, int first, int second) {
    DoubleVector forgetting = broadcast(SPECIES, learning.forgetting());
    for (int at = START + field, i = 0; at < end; at += stride, i += WIDTH) {
      fromArray(SPECIES, residuals, first + i)
          .fma(
              fromArray(SPECIES, residuals, second + i),
              fromArray(SPECIES, state, at).mul(forgetting))
          .intoArray(state, at);
    }
  }

  /** Leaves L(i, j) D(j) in the factor; rows above i already hold L. */
  private void eliminate(int i, int j) {
    int row = factor + packed(i, 0);
    int above = factor + packed(j, 0);
    for (int block = START; block < end; block += stride) {
      DoubleVector sum = fromArray(SPECIES, state, block + covariance + packed(i, j));
      for (int c = 0; c < j * WIDTH; c += WIDTH) {
        sum =
            sum.sub(
                fromArray(SPECIES, state, block + row + c)
                    .mul(fromArray(SPECIES, state, block + above + c)));
      }
      sum.intoArray(state, block + row + j * WIDTH);
    }
  }

  /** Finishes row i of L, puts 1 / D(i) on the diagonal, and solves L y = z for y(i). */
  private void pivot(int i, int z) {
    int row = factor + packed(i, 0);
    for (int block = START, lane = 0; block < end; block += stride, lane += WIDTH) {
      DoubleVector pivot =
          fromArray(SPECIES, state, block + diagonal[i])
              .add(fromArray(SPECIES, state, block + load));
      DoubleVector y = fromArray(SPECIES, residuals, z + lane);
      for (int j = 0; j < i; j++) {
        DoubleVector scaled = fromArray(SPECIES, state, block + row + j * WIDTH);
        DoubleVector lower =
            scaled.mul(fromArray(SPECIES, state, block + factor - covariance + diagonal[j]));
        lower.intoArray(state, block + row + j * WIDTH);
        pivot = pivot.sub(lower.mul(scaled));
        y = y.sub(lower.mul(fromArray(SPECIES, state, block + gain + j * WIDTH)));
      }
      broadcast(SPECIES, 1.0).div(pivot).intoArray(state, block + row + i * WIDTH);
      y.intoArray(state, block + gain + i * WIDTH);
    }
  }

  /** Solves D L' g = y for g(i), and adds miss g(i) to column i of M. */
  private void substitute(int i) {
    for (int block = START; block < end; block += stride) {
      DoubleVector g =
          fromArray(SPECIES, state, block + gain + i * WIDTH)
              .mul(fromArray(SPECIES, state, block + factor + packed(i, i)));
      for (int j = i + 1; j < size; j++) {
        g =
            g.sub(
                fromArray(SPECIES, state, block + factor + packed(j, i))
                    .mul(fromArray(SPECIES, state, block + gain + j * WIDTH)));
      }
      g.intoArray(state, block + gain + i * WIDTH);
      int x = block + 2 * i * WIDTH;
      g.fma(fromArray(SPECIES, state, block + miss), fromArray(SPECIES, state, x))
          .intoArray(state, x);
      g.fma(fromArray(SPECIES, state, block + miss + WIDTH), fromArray(SPECIES, state, x + WIDTH))
          .intoArray(state, x + WIDTH);
    }
  }
}
