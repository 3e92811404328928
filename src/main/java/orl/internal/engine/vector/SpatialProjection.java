package orl.internal.engine.vector;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LT;
import static orl.internal.engine.vector.Block.COLUMNS;
import static orl.internal.engine.vector.Block.FIELDS;
import static orl.internal.engine.vector.Block.MISS;
import static orl.internal.engine.vector.Block.REGRESSOR;
import static orl.internal.engine.vector.Block.ROWS;
import static orl.internal.engine.vector.Block.TRACE;
import static orl.internal.engine.vector.Lanes.SPECIES;
import static orl.internal.engine.vector.Lanes.START;
import static orl.internal.engine.vector.Lanes.WIDTH;
import static orl.internal.engine.vector.Lanes.base;
import static orl.internal.engine.vector.Lanes.packed;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import orl.internal.engine.projection.NewtonProjection;

/** The projection for any number of rows, which are turned pair by pair. */
final class SpatialProjection extends LaneProjection {
  /** A lane that takes more steps than this goes to the scalar projection. */
  private static final int MOST_STEPS = 24;

  /** Positive until the lane has settled, and then zero. */
  private static final int AT_WORK = FIELDS;

  /** Below zero if it has settled in this step. */
  private static final int UNSETTLED = AT_WORK + WIDTH;

  private static final int COS = UNSETTLED + WIDTH;
  private static final int SIN = COS + WIDTH;

  // In every column: A in the multiplier's basis, and then as each eigenvalue shrinks it; each
  // eigenvalue's pivots; and -M (P + lambda I)^-1 for one of them. The first n columns also hold
  // that
  // basis, so that it turns as the rows do.
  private final int target;
  private final int pivots;
  private final int solved;
  private final int basis;

  // In each block: for each row its eigenvalue and squared length; Newton's right side, which
  // becomes the step; and the packed matrix of those equations.
  private final int lambda;
  private final int square;
  private final int side;
  private final int system;

  private final int rows;
  private final int unknowns;
  private final Tridiagonal tridiagonal;
  private int columnsEnd;

  SpatialProjection(double[] state, Block layout, double bound) {
    super(state, layout, bound);
    rows = layout.rows();
    unknowns = NewtonProjection.unknowns(rows);
    tridiagonal = new Tridiagonal(state, layout);
    int each = rows * WIDTH;
    target = ROWS + each;
    pivots = target + (rows + 1) * each;
    solved = pivots + each;
    basis = solved + each;
    lambda = layout.matrices();
    square = lambda + each;
    side = square + each;
    system = side + unknowns * WIDTH;
  }

  /** How many vectors of each column it needs. */
  static int vectors(int rows) {
    return rows * (rows + 4);
  }

  /** How many more vectors of each block it needs. */
  static int fields(int rows) {
    int unknowns = NewtonProjection.unknowns(rows);
    return 2 * rows + unknowns + NewtonProjection.unknowns(unknowns);
  }

  private int entry(int i) {
    return COLUMNS + i * column;
  }

  private int unknown(int i, int k) {
    return NewtonProjection.unknown(rows, i, k);
  }

  /** Row {@code row} of A as eigenvalue {@code by} shrinks it. */
  private int shrunk(int by, int row) {
    return target + ((by + 1) * rows + row) * WIDTH;
  }

  @Override
  void project(int end, int size) {
    columnsEnd = entry(size);
    for (int row = 0; row < rows; row++) {
      measureInput(end, row);
    }
    int count = guess(end);
    for (int row = 0; row < rows; row++) {
      start(count, row);
    }
    for (int step = 0; count > 0 && step <= MOST_STEPS; step++) {
      for (int i = 0; i < rows; i++) {
        tridiagonal.factorize(open, count, size, lambda + i * WIDTH, pivots + i * WIDTH);
        tridiagonal.solve(open, count, size, pivots + i * WIDTH, target, WIDTH, shrunk(i, 0), rows);
        shrink(count, i);
      }
      orientPairs(count);
      linearize(count, size, NewtonProjection.damping(step));
      count = dropSettled(count);
      advance(count);
    }
    for (int i = 0; i < count; i++) {
      for (int lane = open[i]; lane < open[i] + WIDTH; lane++) {
        if (state[lane + AT_WORK] > 0) {
          rescue(lane, size);
        }
      }
    }
  }

  /** Adds a row's part of |A|^2, |A z|^2 and |e - M z|^2 to the fields at work, cos and sin. */
  private void measureInput(int end, int row) {
    DoubleVector zero = broadcast(SPECIES, 0.0);
    for (int block = START; block < end; block = base(block + stride)) {
      if (row == 0) {
        zero.intoArray(state, block + AT_WORK);
        zero.intoArray(state, block + COS);
        zero.intoArray(state, block + SIN);
      }
      DoubleVector norm = fromArray(SPECIES, state, block + AT_WORK);
      DoubleVector dot = zero;
      for (int at = block + COLUMNS; at < block + columnsEnd; at = base(at + column)) {
        DoubleVector a = fromArray(SPECIES, state, at + ROWS + row * WIDTH);
        norm = a.fma(a, norm);
        dot = a.fma(fromArray(SPECIES, state, at + REGRESSOR), dot);
      }
      DoubleVector miss = fromArray(SPECIES, state, block + MISS + row * WIDTH);
      norm.intoArray(state, block + AT_WORK);
      dot.fma(dot, fromArray(SPECIES, state, block + COS)).intoArray(state, block + COS);
      miss.fma(miss, fromArray(SPECIES, state, block + SIN)).intoArray(state, block + SIN);
    }
  }

  /**
   * Starts the largest eigenvalue at about what would shrink A z to the length that the bound
   * allows. Returns how many blocks have a lane whose Frobenius norm is over the bound.
   */
  private int guess(int end) {
    DoubleVector zero = broadcast(SPECIES, 0.0);
    int count = 0;
    for (int block = START; block < end; block = base(block + stride)) {
      DoubleVector zz = zero;
      for (int at = block + COLUMNS; at < block + columnsEnd; at = base(at + column)) {
        DoubleVector z = fromArray(SPECIES, state, at + REGRESSOR);
        zz = z.fma(z, zz);
      }
      DoubleVector norm = fromArray(SPECIES, state, block + AT_WORK);
      DoubleVector image = fromArray(SPECIES, state, block + COS);
      DoubleVector miss = fromArray(SPECIES, state, block + SIN);
      DoubleVector usual = miss.mul(zz).sqrt().mul(GUESS / bound);
      DoubleVector needed = image.mul(zz).sqrt().mul(1 / bound).sub(zz);
      usual.blend(needed, needed.compare(GT, usual)).intoArray(state, block + lambda);
      VectorMask<Double> out = norm.compare(GT, broadcast(SPECIES, bound * bound));
      zero.blend(norm, out).intoArray(state, block + AT_WORK);
      open[count] = block;
      count += out.anyTrue() ? 1 : 0;
    }
    return count;
  }

  private void start(int count, int row) {
    int own = row * WIDTH;
    for (int i = 0; i < count; i++) {
      int block = base(open[i]);
      for (int at = block + COLUMNS; at < block + columnsEnd; at = base(at + column)) {
        fromArray(SPECIES, state, at + ROWS + own).intoArray(state, at + target + own);
      }
      for (int at = block + COLUMNS; at < block + entry(rows); at = base(at + column)) {
        broadcast(SPECIES, 0.0).intoArray(state, at + basis + own);
      }
      broadcast(SPECIES, 1.0).intoArray(state, block + entry(row) + basis + own);
      if (row > 0) {
        broadcast(SPECIES, 0.0).intoArray(state, block + lambda + own);
      }
    }
  }

  /** From -A (P + lambda I)^-1 to A - lambda A (P + lambda I)^-1, for eigenvalue {@code by}. */
  private void shrink(int count, int by) {
    int toShrunk = shrunk(by, 0) - target;
    for (int i = 0; i < count; i++) {
      int block = base(open[i]);
      DoubleVector shift = fromArray(SPECIES, state, block + lambda + by * WIDTH);
      for (int row = target; row < target + rows * WIDTH; row = base(row + WIDTH)) {
        for (int at = base(block + COLUMNS + row);
            at < block + columnsEnd;
            at = base(at + column)) {
          fromArray(SPECIES, state, at + toShrunk)
              .fma(shift, fromArray(SPECIES, state, at))
              .intoArray(state, at + toShrunk);
        }
      }
    }
  }

  private void orientPairs(int count) {
    for (int i = 0; i < rows; i++) {
      for (int k = i + 1; k < rows; k++) {
        orient(count, i, k);
        for (int by = -1; by < rows; by++) {
          turn(count, shrunk(by, i), shrunk(by, k), columnsEnd);
        }
        turn(count, basis + i * WIDTH, basis + k * WIDTH, entry(rows));
      }
    }
  }

  /** The angle at which two rows shrink to orthogonal ones, the first to the longer. */
  private void orient(int count, int first, int second) {
    int x1 = shrunk(first, first);
    int y1 = shrunk(first, second);
    int x2 = shrunk(second, first);
    int y2 = shrunk(second, second);

    DoubleVector zero = broadcast(SPECIES, 0.0);
    for (int i = 0; i < count; i++) {
      int block = base(open[i]);
      DoubleVector xx = zero, yy = zero, cross = zero;
      for (int at = block + COLUMNS; at < block + columnsEnd; at = base(at + column)) {
        DoubleVector x = fromArray(SPECIES, state, at + x1);
        DoubleVector y = fromArray(SPECIES, state, at + y2);
        DoubleVector otherX = fromArray(SPECIES, state, at + x2);
        DoubleVector otherY = fromArray(SPECIES, state, at + y1);
        xx = x.fma(otherX, xx);
        yy = y.fma(otherY, yy);
        cross = x.fma(y, otherX.fma(otherY, cross));
      }
      DoubleVector difference = xx.sub(yy);
      DoubleVector leg = difference.abs().add(NewtonProjection.TINY);
      DoubleVector spread = leg.fma(leg, cross.mul(cross)).sqrt();
      DoubleVector sum = spread.add(leg);
      DoubleVector scale = broadcast(SPECIES, 1.0).div(spread.add(spread).mul(sum).sqrt());
      VectorMask<Double> steep = difference.compare(LT, zero);
      sum.blend(cross, steep).mul(scale).intoArray(state, block + COS);
      cross.blend(sum, steep).mul(scale).intoArray(state, block + SIN);
    }
  }

  private void turn(int count, int first, int second, int stop) {
    int apart = second - first;
    for (int i = 0; i < count; i++) {
      int block = base(open[i]);
      DoubleVector c = fromArray(SPECIES, state, block + COS);
      DoubleVector s = fromArray(SPECIES, state, block + SIN);
      for (int at = base(block + COLUMNS + first); at < block + stop; at = base(at + column)) {
        DoubleVector x = fromArray(SPECIES, state, at);
        DoubleVector y = fromArray(SPECIES, state, at + apart);
        c.fma(x, s.mul(y)).intoArray(state, at);
        c.mul(y).sub(s.mul(x)).intoArray(state, at + apart);
      }
    }
  }

  /** Newton's equations, as in {@link NewtonProjection}, and by how much lanes have not settled. */
  private void linearize(int count, int size, double damping) {
    clear(count);
    for (int a = 0; a < rows; a++) {
      tridiagonal.solve(
          open, count, size, pivots + a * WIDTH, shrunk(0, 0), (rows + 1) * WIDTH, solved, rows);
      for (int b = 0; b < rows; b++) {
        for (int c = 0; c <= b; c++) {
          subtractProduct(
              count,
              shrunk(b, b),
              solved + c * WIDTH,
              system + packed(unknown(a, b), unknown(a, c)));
        }
      }
      measure(count, a);
      correctForCurvature(count, a, damping);
    }
    for (int i = 0; i < rows; i++) {
      for (int k = i + 1; k < rows; k++) {
        couple(count, i, k, damping);
      }
    }
  }

  private void clear(int count) {
    DoubleVector zero = broadcast(SPECIES, 0.0);
    for (int i = 0; i < count; i++) {
      for (int at = base(open[i] + system), stop = at + packed(unknowns, 0);
          at < stop;
          at = base(at + WIDTH)) {
        zero.intoArray(state, at);
      }
      broadcast(SPECIES, -1.0).intoArray(state, open[i] + UNSETTLED);
    }
  }

  private void subtractProduct(int count, int x, int y, int from) {
    int apart = y - x;
    for (int i = 0; i < count; i++) {
      int block = base(open[i]);
      DoubleVector sum = broadcast(SPECIES, 0.0);
      for (int at = base(block + COLUMNS + x); at < block + columnsEnd; at = base(at + column)) {
        sum = fromArray(SPECIES, state, at).fma(fromArray(SPECIES, state, at + apart), sum);
      }
      fromArray(SPECIES, state, block + from).sub(sum).intoArray(state, block + from);
    }
  }

  /** One row's squared length and curvature, and by how much it has not settled. */
  private void measure(int count, int row) {
    DoubleVector zero = broadcast(SPECIES, 0.0);
    double scale = 1 / (bound * bound);
    int own = shrunk(row, row);
    int ownSolved = solved + row * WIDTH;
    int diagonal = system + packed(unknown(row, row), unknown(row, row));
    int right = side + unknown(row, row) * WIDTH;
    for (int i = 0; i < count; i++) {
      int block = base(open[i]);
      DoubleVector length = zero, curvature = zero;
      for (int at = block + COLUMNS; at < block + columnsEnd; at = base(at + column)) {
        DoubleVector m = fromArray(SPECIES, state, at + own);
        DoubleVector u = fromArray(SPECIES, state, at + ownSolved);
        length = m.fma(m, length);
        curvature = u.fma(u, curvature);
      }
      DoubleVector slope = fromArray(SPECIES, state, block + diagonal).add(NewtonProjection.TINY);
      slope.intoArray(state, block + diagonal);
      length.intoArray(state, block + square + row * WIDTH);
      curvature.intoArray(state, block + right);
      DoubleVector error = length.fma(scale, -1);
      error =
          error.blend(
              error.abs(),
              fromArray(SPECIES, state, block + lambda + row * WIDTH).compare(GT, zero));
      DoubleVector allowed =
          slope
              .mul(fromArray(SPECIES, state, block + TRACE))
              .fma(
                  scale * WEIGHTED_TOLERANCE * WEIGHTED_TOLERANCE,
                  NewtonProjection.TOLERANCE * NewtonProjection.TOLERANCE);
      error
          .mul(error.abs())
          .sub(allowed)
          .max(fromArray(SPECIES, state, block + UNSETTLED))
          .intoArray(state, block + UNSETTLED);
    }
  }

  /** The right side of Newton's equation for one row, lengthened or shortened as Halley would. */
  private void correctForCurvature(int count, int row, double damping) {
    int diagonal = system + packed(unknown(row, row), unknown(row, row));
    int right = side + unknown(row, row) * WIDTH;
    for (int i = 0; i < count; i++) {
      int block = base(open[i]);
      DoubleVector length = fromArray(SPECIES, state, block + square + row * WIDTH);
      DoubleVector slope = fromArray(SPECIES, state, block + diagonal);
      DoubleVector flat = slope.mul(slope);
      DoubleVector excess = length.sqrt().fma(1 / bound, -1);
      DoubleVector bent =
          length
              .mul(fromArray(SPECIES, state, block + right))
              .sub(flat)
              .mul(-1.5)
              .fma(excess, flat);
      DoubleVector least = flat.mul(1 / NewtonProjection.MOST_STRETCH);
      DoubleVector most = flat.mul(NewtonProjection.MOST_STRETCH);
      bent = bent.blend(least, bent.compare(LT, least)).blend(most, bent.compare(GT, most));
      flat.div(bent)
          .mul(excess.mul(length.add(NewtonProjection.LEAST_SQUARE)))
          .mul(damping)
          .intoArray(state, block + right);
    }
  }

  /** The equation for the turning of two rows, and whether they are orthogonal. */
  private void couple(int count, int first, int second, double damping) {
    DoubleVector zero = broadcast(SPECIES, 0.0);
    int x = shrunk(first, first);
    int y = shrunk(second, second);
    int diagonal = system + packed(unknown(first, second), unknown(first, second));
    int right = side + unknown(first, second) * WIDTH;
    for (int i = 0; i < count; i++) {
      int block = base(open[i]);
      DoubleVector dot = zero;
      for (int at = block + COLUMNS; at < block + columnsEnd; at = base(at + column)) {
        dot = fromArray(SPECIES, state, at + x).fma(fromArray(SPECIES, state, at + y), dot);
      }
      dot.mul(damping).intoArray(state, block + right);
      dot.abs()
          .sub(NewtonProjection.TOLERANCE * bound * bound)
          .max(fromArray(SPECIES, state, block + UNSETTLED))
          .intoArray(state, block + UNSETTLED);
      int one = base(block + first * WIDTH);
      int other = base(block + second * WIDTH);
      DoubleVector longer =
          fromArray(SPECIES, state, one + square).sub(fromArray(SPECIES, state, other + square));
      longer
          .blend(zero, longer.compare(LT, zero))
          .add(NewtonProjection.LEAST_GAP * bound * bound)
          .div(
              fromArray(SPECIES, state, one + lambda)
                  .sub(fromArray(SPECIES, state, other + lambda))
                  .add(NewtonProjection.LEAST_SQUARE))
          .add(fromArray(SPECIES, state, block + diagonal))
          .intoArray(state, block + diagonal);
    }
  }

  /** Writes M in the lanes that have just settled. Returns how many blocks are still at work. */
  private int dropSettled(int count) {
    DoubleVector zero = broadcast(SPECIES, 0.0);
    int left = 0;
    for (int i = 0; i < count; i++) {
      int block = base(open[i]);
      DoubleVector before = fromArray(SPECIES, state, block + AT_WORK);
      DoubleVector after =
          before.blend(zero, fromArray(SPECIES, state, block + UNSETTLED).compare(LT, zero));
      after.intoArray(state, block + AT_WORK);
      open[left] = block;
      left += after.compare(GT, zero).anyTrue() ? 1 : 0;
      if (after.compare(LT, before).anyTrue()) {
        before.sub(after).intoArray(state, block + UNSETTLED);
        finish(block);
      }
    }
    return left;
  }

  /** Turns the rows back, in the lanes where the field of the unsettled has been made positive. */
  private void finish(int block) {
    DoubleVector zero = broadcast(SPECIES, 0.0);
    DoubleVector wanted = fromArray(SPECIES, state, block + UNSETTLED);
    for (int row = 0; row < rows; row++) {
      int weights = base(block + entry(row) + basis);
      for (int at = block + COLUMNS; at < block + columnsEnd; at = base(at + column)) {
        DoubleVector sum = zero;
        int m = base(at + shrunk(0, 0));
        for (int k = weights; k < weights + rows * WIDTH; k = base(k + WIDTH)) {
          sum = fromArray(SPECIES, state, k).fma(fromArray(SPECIES, state, m), sum);
          m = base(m + (rows + 1) * WIDTH);
        }
        int to = base(at + ROWS + row * WIDTH);
        fromArray(SPECIES, state, to).blend(sum, wanted.compare(GT, zero)).intoArray(state, to);
      }
    }
  }

  /** Solves the symmetric system, smallest eigenvalue first, and lets none fall below zero. */
  private void advance(int count) {
    for (int i = 0; i < unknowns; i++) {
      eliminate(count, i);
    }
    for (int i = unknowns - 1, row = rows - 1; i >= 0; i--, row--) {
      move(count, i, row);
    }
    for (int i = 0; i < rows; i++) {
      for (int k = i + 1; k < rows; k++) {
        aim(count, i, k);
        turn(count, target + i * WIDTH, target + k * WIDTH, columnsEnd);
        turn(count, basis + i * WIDTH, basis + k * WIDTH, entry(rows));
      }
    }
    for (int i = 0; i < rows; i++) {
      for (int k = i + 1; k < rows; k++) {
        order(count, lambda + i * WIDTH, lambda + k * WIDTH);
      }
    }
  }

  /** Takes one unknown out of the later equations. Its pivot becomes -1 / pivot. */
  private void eliminate(int count, int unknown) {
    int corner = system + packed(unknown, unknown);
    for (int i = 0; i < count; i++) {
      int block = base(open[i]);
      DoubleVector inverse =
          broadcast(SPECIES, -1.0).div(fromArray(SPECIES, state, block + corner));
      inverse.intoArray(state, block + corner);
      DoubleVector right = fromArray(SPECIES, state, block + side + unknown * WIDTH);
      int next = (unknown + 1) * WIDTH;
      int first = base(block + corner + next);
      for (int own = first, k = next; k < unknowns * WIDTH; k = base(k + WIDTH), own += k) {
        DoubleVector share = fromArray(SPECIES, state, own).mul(inverse);
        share
            .fma(right, fromArray(SPECIES, state, block + side + k))
            .intoArray(state, block + side + k);
        for (int at = first, to = own, c = next; at <= own; c = base(c + WIDTH), at += c) {
          to = base(to + WIDTH);
          share
              .fma(fromArray(SPECIES, state, at), fromArray(SPECIES, state, to))
              .intoArray(state, to);
        }
      }
    }
  }

  /** Solves for one unknown, which is the eigenvalue of {@code row} unless that is negative. */
  private void move(int count, int unknown, int row) {
    DoubleVector zero = broadcast(SPECIES, 0.0);
    int equation = system + packed(unknown, 0);
    for (int i = 0; i < count; i++) {
      int block = base(open[i]);
      int own = base(block + side + unknown * WIDTH);
      DoubleVector back =
          fromArray(SPECIES, state, own)
              .mul(fromArray(SPECIES, state, block + equation + unknown * WIDTH));
      if (row >= 0) {
        DoubleVector before = fromArray(SPECIES, state, block + lambda + row * WIDTH);
        back = before.blend(back, back.compare(LT, before));
        before.sub(back).intoArray(state, block + lambda + row * WIDTH);
      }
      zero.sub(back).intoArray(state, own);
      for (int at = base(block + side); at < own; at = base(at + WIDTH)) {
        fromArray(SPECIES, state, at + equation - side)
            .fma(back, fromArray(SPECIES, state, at))
            .intoArray(state, at);
      }
    }
  }

  /** The angle by which Newton's step turns two rows. */
  private void aim(int count, int first, int second) {
    DoubleVector zero = broadcast(SPECIES, 0.0);
    int step = side + unknown(first, second) * WIDTH;
    for (int i = 0; i < count; i++) {
      int block = base(open[i]);
      DoubleVector entry = fromArray(SPECIES, state, block + step);
      DoubleVector gap =
          fromArray(SPECIES, state, block + lambda + first * WIDTH)
              .sub(fromArray(SPECIES, state, block + lambda + second * WIDTH));
      DoubleVector leg = gap.abs().add(entry.abs()).add(NewtonProjection.LEAST_SQUARE);
      DoubleVector scale = broadcast(SPECIES, 1.0).div(leg.fma(leg, entry.mul(entry)).sqrt());
      leg.mul(scale).intoArray(state, block + COS);
      entry.blend(zero.sub(entry), gap.compare(LT, zero)).mul(scale).intoArray(state, block + SIN);
    }
  }

  private void order(int count, int first, int second) {
    for (int i = 0; i < count; i++) {
      DoubleVector one = fromArray(SPECIES, state, open[i] + first);
      DoubleVector other = fromArray(SPECIES, state, open[i] + second);
      VectorMask<Double> crossed = one.compare(LT, other);
      one.blend(other, crossed).intoArray(state, open[i] + first);
      other.blend(one, crossed).intoArray(state, open[i] + second);
    }
  }
}
