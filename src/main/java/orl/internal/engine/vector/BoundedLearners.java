package orl.internal.engine.vector;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static orl.internal.engine.vector.Lanes.SPECIES;
import static orl.internal.engine.vector.Lanes.START;
import static orl.internal.engine.vector.Lanes.WIDTH;

import jdk.incubator.vector.DoubleVector;
import orl.internal.engine.Learning;

/** Learners with the projection: {@link orl.internal.engine.cpu.Learner} across lanes. */
final class BoundedLearners extends LearnerBlocks {
  /** P's eigenvectors, one after another. */
  private final int basis;

  /** P in that basis, packed; diagonal between updates. */
  private final int covariance;

  /** The projection's fields, which start with its input and output. */
  private final int problem;

  private final int load;
  private final int[] diagonal;
  private final LaneJacobi jacobi;
  private final LaneProjection projection;

  BoundedLearners(Learning learning) {
    super(learning, fields(2 * learning.memory()));
    basis = firstFree();
    covariance = basis + size * size * WIDTH;
    load = covariance + packed(size, 0);
    problem = load + WIDTH;
    diagonal = diagonalOf(covariance);
    // The rotations are over before the projection starts, so they borrow its fields.
    jacobi = new LaneJacobi(state, stride, size, covariance, basis, problem);
    projection = new LaneProjection(state, stride, size, problem);
  }

  private static int fields(int size) {
    return size * size + size * (size + 1) / 2 + 1 + LaneProjection.fields(size);
  }

  @Override
  void start(int block) {
    for (int j = 0; j < size; j++) {
      fill(block + diagonal[j], learning.regularizer());
      fill(block + basis + (j * size + j) * WIDTH, 1);
    }
  }

  @Override
  void update(int index, double ridge) {
    for (int i = 0; i < size; i++) {
      addOuterProduct(i, index);
    }
    jacobi.diagonalize(end);
    loading(diagonal, ridge, load);
    for (int j = 0; j < size; j++) {
      fillProjectionColumn(j, index);
    }
    projection.project(end);
    for (int c = 0; c < size; c++) {
      turnBack(c);
    }
  }

  /** Row i of gamma S + y y', where y is z in the old eigenbasis. */
  private void addOuterProduct(int i, int index) {
    int vector = basis + i * size * WIDTH;
    int row = covariance + packed(i, 0);
    for (int block = START, at = index; block < end; block += stride, at += WIDTH) {
      DoubleVector y = broadcast(SPECIES, 0.0);
      for (int c = 0; c < size; c++) {
        y =
            fromArray(SPECIES, state, block + vector + c * WIDTH)
                .fma(fromArray(SPECIES, residuals, regressor[c] + at), y);
      }
      y.intoArray(state, block + problem + i * WIDTH);
      for (int j = 0; j < i * WIDTH; j += WIDTH) {
        y.mul(fromArray(SPECIES, state, block + problem + j)).intoArray(state, block + row + j);
      }
      int own = block + row + i * WIDTH;
      y.fma(y, fromArray(SPECIES, state, own).mul(learning.forgetting())).intoArray(state, own);
    }
  }

  /** Column j of M* S / D in the new eigenbasis, which is (M u s + miss u'z) / D. */
  private void fillProjectionColumn(int j, int index) {
    int vector = basis + j * size * WIDTH;
    int column = problem + j * LaneProjection.COLUMN;
    DoubleVector scale = broadcast(SPECIES, 1 / learning.normBound());
    for (int block = START, at = index; block < end; block += stride, at += WIDTH) {
      DoubleVector x = broadcast(SPECIES, 0.0);
      DoubleVector y = x;
      DoubleVector z = x;
      for (int c = 0; c < size; c++) {
        DoubleVector u = fromArray(SPECIES, state, block + vector + c * WIDTH);
        x = u.fma(fromArray(SPECIES, state, block + 2 * c * WIDTH), x);
        y = u.fma(fromArray(SPECIES, state, block + (2 * c + 1) * WIDTH), y);
        z = u.fma(fromArray(SPECIES, residuals, regressor[c] + at), z);
      }
      DoubleVector s =
          fromArray(SPECIES, state, block + diagonal[j])
              .add(fromArray(SPECIES, state, block + load));
      s.intoArray(state, block + column + LaneProjection.EIGENVALUE);
      z.fma(fromArray(SPECIES, state, block + miss), x.mul(s))
          .mul(scale)
          .intoArray(state, block + column + LaneProjection.X);
      z.fma(fromArray(SPECIES, state, block + miss + WIDTH), y.mul(s))
          .mul(scale)
          .intoArray(state, block + column + LaneProjection.Y);
    }
  }

  /** Column c of M, from the projection's result. */
  private void turnBack(int c) {
    DoubleVector scale = broadcast(SPECIES, learning.normBound());
    for (int block = START; block < end; block += stride) {
      DoubleVector x = broadcast(SPECIES, 0.0);
      DoubleVector y = x;
      for (int j = 0; j < size; j++) {
        int column = block + problem + j * LaneProjection.COLUMN;
        DoubleVector u = fromArray(SPECIES, state, block + basis + (j * size + c) * WIDTH);
        x = u.fma(fromArray(SPECIES, state, column + LaneProjection.X), x);
        y = u.fma(fromArray(SPECIES, state, column + LaneProjection.Y), y);
      }
      x.mul(scale).intoArray(state, block + 2 * c * WIDTH);
      y.mul(scale).intoArray(state, block + (2 * c + 1) * WIDTH);
    }
  }
}
