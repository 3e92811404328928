package orl.internal.engine.vector;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LT;
import static orl.internal.engine.vector.Block.BESIDE;
import static orl.internal.engine.vector.Block.COLUMNS;
import static orl.internal.engine.vector.Block.DIAGONAL;
import static orl.internal.engine.vector.Block.FIELDS;
import static orl.internal.engine.vector.Block.MISS;
import static orl.internal.engine.vector.Block.PIVOT;
import static orl.internal.engine.vector.Block.REGRESSOR;
import static orl.internal.engine.vector.Block.ROWS;
import static orl.internal.engine.vector.Block.SCRATCH;
import static orl.internal.engine.vector.Block.TRACE;
import static orl.internal.engine.vector.Lanes.SPECIES;
import static orl.internal.engine.vector.Lanes.START;
import static orl.internal.engine.vector.Lanes.WIDTH;
import static orl.internal.engine.vector.Lanes.base;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import orl.internal.engine.projection.NewtonProjection;

/** The projection for n = 2, with both rows and both eigenvalues of the multiplier in registers. */
final class PlanarProjection extends LaneProjection {
  /** How many vectors of each column it needs. */
  static final int VECTORS = 4;

  /** A lane that takes more steps than this goes to the scalar projection. */
  private static final int MOST_STEPS = 24;

  // The multiplier's eigenvector, and the fields of each of its two eigenvalues.
  private static final int COS = FIELDS;
  private static final int SIN = COS + WIDTH;
  private static final int GAP = SIN + WIDTH;
  private static final int HIGH = GAP + WIDTH;
  private static final int LOW = HIGH + 6 * WIDTH;
  private static final int LAMBDA = 0;
  private static final int SQUARE = WIDTH;
  private static final int SLOPE = 2 * WIDTH;
  private static final int COUPLING = 3 * WIDTH;
  private static final int EXCESS = 4 * WIDTH;
  private static final int UNSETTLED = 5 * WIDTH;

  // In each column: A's rows, and for each eigenvalue the pivots of P + lambda I and two vectors.
  // Those are first A's rows as it shrinks them, and then its own row m and half a solve for m.
  private static final int X = ROWS;
  private static final int Y = X + WIDTH;
  private static final int HIGH_PIVOT = PIVOT;
  private static final int LOW_PIVOT = SCRATCH;
  private static final int BY_HIGH = Y + WIDTH;
  private static final int BY_LOW = BY_HIGH + 2 * WIDTH;

  private final int[] outside;
  private int columnsEnd;

  PlanarProjection(double[] state, Block layout, double bound) {
    super(state, layout, bound);
    outside = new int[open.length];
  }

  @Override
  void project(int end, int size) {
    if (size == 1) {
      scale(end);
      return;
    }
    columnsEnd = COLUMNS + size * column;
    measureInput(end);
    int all = guess(end);
    System.arraycopy(outside, 0, open, 0, all);
    int count = all;
    for (int step = 0; count > 0; step++) {
      eliminate(count);
      shrink(count);
      orient(count);
      turn(count);
      count = dropSettled(count);
      if (step == MOST_STEPS) {
        break;
      }
      measure(count);
      correctForCurvature(count, HIGH);
      correctForCurvature(count, LOW);
      advance(count, NewtonProjection.damping(step));
    }
    for (int i = 0; i < count; i++) {
      rescueUnsettled(open[i], size);
    }
    finish(all);
  }

  /** With one column, the projection only shortens it. */
  private void scale(int end) {
    DoubleVector limit = broadcast(SPECIES, bound);
    for (int at = START + COLUMNS; at < end; at = base(at + stride)) {
      DoubleVector x = fromArray(SPECIES, state, at + X);
      DoubleVector y = fromArray(SPECIES, state, at + Y);
      DoubleVector length = x.fma(x, y.mul(y)).sqrt();
      DoubleVector share = limit.div(limit.blend(length, length.compare(GT, limit)));
      x.mul(share).intoArray(state, at + X);
      y.mul(share).intoArray(state, at + Y);
    }
  }

  /** Leaves A A' in the fields cos, sin and gap, and |z|^2 and |A z|^2 as the squares. */
  private void measureInput(int end) {
    for (int block = START; block < end; block = base(block + stride)) {
      DoubleVector xx = broadcast(SPECIES, 0.0);
      DoubleVector xy = xx;
      DoubleVector yy = xx;
      DoubleVector xz = xx;
      DoubleVector yz = xx;
      DoubleVector zz = xx;
      for (int at = block + COLUMNS; at < block + columnsEnd; at = base(at + column)) {
        DoubleVector x = fromArray(SPECIES, state, at + X);
        DoubleVector y = fromArray(SPECIES, state, at + Y);
        DoubleVector z = fromArray(SPECIES, state, at + REGRESSOR);
        xx = x.fma(x, xx);
        xy = x.fma(y, xy);
        yy = y.fma(y, yy);
        xz = x.fma(z, xz);
        yz = y.fma(z, yz);
        zz = z.fma(z, zz);
      }
      xx.intoArray(state, block + COS);
      yy.intoArray(state, block + SIN);
      xy.intoArray(state, block + GAP);
      zz.intoArray(state, block + LOW + SQUARE);
      xz.fma(xz, yz.mul(yz)).intoArray(state, block + HIGH + SQUARE);
    }
  }

  /**
   * Starts the multiplier at about what would shrink A z to the length that the bound allows, and
   * at zero inside the ball. Returns how many blocks have a lane outside.
   */
  private int guess(int end) {
    DoubleVector zero = broadcast(SPECIES, 0.0);
    DoubleVector limit = broadcast(SPECIES, bound * bound * (1 + NewtonProjection.TOLERANCE));
    int count = 0;
    for (int block = START; block < end; block = base(block + stride)) {
      DoubleVector first = limit.sub(fromArray(SPECIES, state, block + COS));
      DoubleVector second = limit.sub(fromArray(SPECIES, state, block + SIN));
      DoubleVector between = fromArray(SPECIES, state, block + GAP);
      VectorMask<Double> out =
          first
              .mul(second)
              .compare(LT, between.mul(between))
              .or(first.add(second).compare(LT, zero));
      DoubleVector zz = fromArray(SPECIES, state, block + LOW + SQUARE);
      DoubleVector missX = fromArray(SPECIES, state, block + MISS);
      DoubleVector missY = fromArray(SPECIES, state, block + MISS + WIDTH);
      DoubleVector usual = missX.fma(missX, missY.mul(missY)).mul(zz).sqrt().mul(GUESS / bound);
      DoubleVector needed =
          fromArray(SPECIES, state, block + HIGH + SQUARE).mul(zz).sqrt().mul(1 / bound).sub(zz);
      zero.blend(usual.blend(needed, needed.compare(GT, usual)), out)
          .intoArray(state, block + HIGH + LAMBDA);
      zero.intoArray(state, block + LOW + LAMBDA);
      outside[count] = block;
      count += out.anyTrue() ? 1 : 0;
    }
    return count;
  }

  /** Factorises P + lambda I for both eigenvalues, and starts to solve for both rows of A. */
  private void eliminate(int count) {
    DoubleVector minusOne = broadcast(SPECIES, -1.0);
    for (int i = 0; i < count; i++) {
      int block = base(open[i]);
      DoubleVector high = fromArray(SPECIES, state, block + HIGH + LAMBDA);
      DoubleVector low = fromArray(SPECIES, state, block + LOW + LAMBDA);
      DoubleVector shift1 = high;
      DoubleVector shift2 = low;
      DoubleVector beside = broadcast(SPECIES, 0.0);
      DoubleVector x1 = beside, y1 = beside, x2 = beside, y2 = beside;
      for (int at = block + COLUMNS; at < block + columnsEnd; at = base(at + column)) {
        DoubleVector diagonal = fromArray(SPECIES, state, at + DIAGONAL);
        DoubleVector pivot1 = minusOne.div(diagonal.add(shift1));
        DoubleVector pivot2 = minusOne.div(diagonal.add(shift2));
        pivot1.intoArray(state, at + HIGH_PIVOT);
        pivot2.intoArray(state, at + LOW_PIVOT);
        DoubleVector x = fromArray(SPECIES, state, at + X);
        DoubleVector y = fromArray(SPECIES, state, at + Y);
        x1 = x1.fma(beside, x).mul(pivot1);
        y1 = y1.fma(beside, y).mul(pivot1);
        x2 = x2.fma(beside, x).mul(pivot2);
        y2 = y2.fma(beside, y).mul(pivot2);
        x1.intoArray(state, at + BY_HIGH);
        y1.intoArray(state, at + BY_HIGH + WIDTH);
        x2.intoArray(state, at + BY_LOW);
        y2.intoArray(state, at + BY_LOW + WIDTH);
        beside = fromArray(SPECIES, state, at + BESIDE);
        DoubleVector square = beside.mul(beside);
        shift1 = square.fma(pivot1, high);
        shift2 = square.fma(pivot2, low);
      }
    }
  }

  /**
   * Finishes those solves, for A - lambda A (P + lambda I)^-1. Of the 2 x 2 product of A as high
   * shrinks it and as low does, it keeps the difference and the cross terms.
   */
  private void shrink(int count) {
    for (int i = 0; i < count; i++) {
      int block = base(open[i]);
      DoubleVector high = fromArray(SPECIES, state, block + HIGH + LAMBDA);
      DoubleVector low = fromArray(SPECIES, state, block + LOW + LAMBDA);
      DoubleVector xx = broadcast(SPECIES, 0.0);
      DoubleVector yy = xx, xy = xx, yx = xx, u1 = xx, v1 = xx, u2 = xx, v2 = xx;
      for (int at = base(block + columnsEnd - column);
          at >= block + COLUMNS;
          at = base(at - column)) {
        DoubleVector beside = fromArray(SPECIES, state, at + BESIDE);
        DoubleVector lower1 = beside.mul(fromArray(SPECIES, state, at + HIGH_PIVOT));
        DoubleVector lower2 = beside.mul(fromArray(SPECIES, state, at + LOW_PIVOT));
        u1 = u1.fma(lower1, fromArray(SPECIES, state, at + BY_HIGH));
        v1 = v1.fma(lower1, fromArray(SPECIES, state, at + BY_HIGH + WIDTH));
        u2 = u2.fma(lower2, fromArray(SPECIES, state, at + BY_LOW));
        v2 = v2.fma(lower2, fromArray(SPECIES, state, at + BY_LOW + WIDTH));
        DoubleVector x = fromArray(SPECIES, state, at + X);
        DoubleVector y = fromArray(SPECIES, state, at + Y);
        DoubleVector x1 = u1.fma(high, x);
        DoubleVector y1 = v1.fma(high, y);
        DoubleVector x2 = u2.fma(low, x);
        DoubleVector y2 = v2.fma(low, y);
        x1.intoArray(state, at + BY_HIGH);
        y1.intoArray(state, at + BY_HIGH + WIDTH);
        x2.intoArray(state, at + BY_LOW);
        y2.intoArray(state, at + BY_LOW + WIDTH);
        xx = x1.fma(x2, xx);
        yy = y1.fma(y2, yy);
        xy = x1.fma(y2, xy);
        yx = y1.fma(x2, yx);
      }
      xx.sub(yy).intoArray(state, block + COS);
      xy.add(yx).intoArray(state, block + SIN);
    }
  }

  /** The basis in which the shrunk rows are orthogonal. */
  private void orient(int count) {
    DoubleVector one = broadcast(SPECIES, 1.0);
    for (int i = 0; i < count; i++) {
      int block = base(open[i]);
      DoubleVector difference = fromArray(SPECIES, state, block + COS);
      DoubleVector cross = fromArray(SPECIES, state, block + SIN);
      DoubleVector leg = difference.abs().add(NewtonProjection.TINY);
      DoubleVector spread = leg.fma(leg, cross.mul(cross)).sqrt();
      DoubleVector sum = spread.add(leg);
      DoubleVector scale = one.div(spread.add(spread).mul(sum).sqrt());
      VectorMask<Double> steep = difference.compare(LT, broadcast(SPECIES, 0.0));
      sum.blend(cross, steep).mul(scale).intoArray(state, block + COS);
      cross.blend(sum, steep).mul(scale).intoArray(state, block + SIN);
      spread.intoArray(state, block + GAP);
    }
  }

  /**
   * The shrunk rows in that basis, and the start of a solve for each: enough for lengths and
   * slopes.
   */
  private void turn(int count) {
    for (int i = 0; i < count; i++) {
      int block = base(open[i]);
      DoubleVector c = fromArray(SPECIES, state, block + COS);
      DoubleVector s = fromArray(SPECIES, state, block + SIN);
      DoubleVector beside = broadcast(SPECIES, 0.0);
      DoubleVector half1 = beside, half2 = beside, square1 = beside, square2 = beside;
      DoubleVector slope1 = broadcast(SPECIES, -NewtonProjection.TINY);
      DoubleVector slope2 = slope1;
      for (int at = block + COLUMNS; at < block + columnsEnd; at = base(at + column)) {
        DoubleVector m1 =
            c.fma(
                fromArray(SPECIES, state, at + BY_HIGH),
                s.mul(fromArray(SPECIES, state, at + BY_HIGH + WIDTH)));
        DoubleVector m2 =
            c.mul(fromArray(SPECIES, state, at + BY_LOW + WIDTH))
                .sub(s.mul(fromArray(SPECIES, state, at + BY_LOW)));
        m1.intoArray(state, at + BY_HIGH);
        m2.intoArray(state, at + BY_LOW);
        square1 = m1.fma(m1, square1);
        square2 = m2.fma(m2, square2);
        m1 = half1.fma(beside, m1);
        m2 = half2.fma(beside, m2);
        half1 = m1.mul(fromArray(SPECIES, state, at + HIGH_PIVOT));
        half2 = m2.mul(fromArray(SPECIES, state, at + LOW_PIVOT));
        slope1 = m1.fma(half1, slope1);
        slope2 = m2.fma(half2, slope2);
        half1.intoArray(state, at + BY_HIGH + WIDTH);
        half2.intoArray(state, at + BY_LOW + WIDTH);
        beside = fromArray(SPECIES, state, at + BESIDE);
      }
      square1.intoArray(state, block + HIGH + SQUARE);
      square2.intoArray(state, block + LOW + SQUARE);
      broadcast(SPECIES, 0.0).sub(slope1).intoArray(state, block + HIGH + SLOPE);
      broadcast(SPECIES, 0.0).sub(slope2).intoArray(state, block + LOW + SLOPE);
    }
  }

  /** Finishes those solves, for the other derivatives of the rows' squared lengths. */
  private void measure(int count) {
    for (int i = 0; i < count; i++) {
      int block = base(open[i]);
      DoubleVector zero = broadcast(SPECIES, 0.0);
      DoubleVector solved1 = zero,
          solved2 = zero,
          coupling1 = zero,
          coupling2 = zero,
          curve1 = zero,
          curve2 = zero;
      for (int at = base(block + columnsEnd - column);
          at >= block + COLUMNS;
          at = base(at - column)) {
        DoubleVector beside = fromArray(SPECIES, state, at + BESIDE);
        solved1 =
            solved1.fma(
                beside.mul(fromArray(SPECIES, state, at + HIGH_PIVOT)),
                fromArray(SPECIES, state, at + BY_HIGH + WIDTH));
        solved2 =
            solved2.fma(
                beside.mul(fromArray(SPECIES, state, at + LOW_PIVOT)),
                fromArray(SPECIES, state, at + BY_LOW + WIDTH));
        DoubleVector m1 = fromArray(SPECIES, state, at + BY_HIGH);
        DoubleVector m2 = fromArray(SPECIES, state, at + BY_LOW);

        coupling1 = m2.fma(solved1, coupling1);
        coupling2 = m1.fma(solved2, coupling2);
        curve1 = solved1.fma(solved1, curve1);
        curve2 = solved2.fma(solved2, curve2);
      }

      coupling1.intoArray(state, block + HIGH + COUPLING);
      coupling2.intoArray(state, block + LOW + COUPLING);
      curve1.intoArray(state, block + HIGH + EXCESS);
      curve2.intoArray(state, block + LOW + EXCESS);
    }
  }

  /**
   * Notes by how much each lane has not settled, and returns how many blocks are still at work. It
   * does not branch, as no branch could be foreseen.
   */
  private int dropSettled(int count) {
    DoubleVector zero = broadcast(SPECIES, 0.0);
    double scale = 1 / (bound * bound);
    DoubleVector fixed =
        broadcast(SPECIES, NewtonProjection.TOLERANCE * NewtonProjection.TOLERANCE);
    int left = 0;
    for (int i = 0; i < count; i++) {
      int block = base(open[i]);
      DoubleVector weight =
          fromArray(SPECIES, state, block + TRACE)
              .mul(scale * WEIGHTED_TOLERANCE * WEIGHTED_TOLERANCE);
      DoubleVector error1 = fromArray(SPECIES, state, block + HIGH + SQUARE).fma(scale, -1);
      DoubleVector error2 = fromArray(SPECIES, state, block + LOW + SQUARE).fma(scale, -1);
      error1 =
          error1.blend(
              error1.abs(), fromArray(SPECIES, state, block + HIGH + LAMBDA).compare(GT, zero));
      error2 =
          error2.blend(
              error2.abs(), fromArray(SPECIES, state, block + LOW + LAMBDA).compare(GT, zero));
      DoubleVector over1 =
          error1
              .mul(error1.abs())
              .sub(fromArray(SPECIES, state, block + HIGH + SLOPE).fma(weight, fixed));
      DoubleVector over2 =
          error2
              .mul(error2.abs())
              .sub(fromArray(SPECIES, state, block + LOW + SLOPE).fma(weight, fixed));
      over1.intoArray(state, block + HIGH + UNSETTLED);
      over2.intoArray(state, block + LOW + UNSETTLED);
      open[left] = block;
      left += over1.compare(LT, zero).and(over2.compare(LT, zero)).allTrue() ? 0 : 1;
    }
    return left;
  }

  /** The right side of Newton's equation for one row, lengthened or shortened as Halley would. */
  private void correctForCurvature(int count, int side) {
    for (int i = 0; i < count; i++) {
      int own = base(open[i] + side);
      DoubleVector square = fromArray(SPECIES, state, own + SQUARE);
      DoubleVector slope = fromArray(SPECIES, state, own + SLOPE);
      DoubleVector flat = slope.mul(slope);
      DoubleVector excess = square.sqrt().fma(1 / bound, -1);
      DoubleVector bent =
          square.mul(fromArray(SPECIES, state, own + EXCESS)).sub(flat).mul(-1.5).fma(excess, flat);
      DoubleVector least = flat.mul(1 / NewtonProjection.MOST_STRETCH);
      DoubleVector most = flat.mul(NewtonProjection.MOST_STRETCH);
      bent = bent.blend(least, bent.compare(LT, least)).blend(most, bent.compare(GT, most));
      flat.div(bent)
          .mul(excess.mul(square.add(NewtonProjection.LEAST_SQUARE)))
          .intoArray(state, own + EXCESS);
    }
  }

  /** One joint step in the lanes that need it. */
  private void advance(int count, double damping) {
    DoubleVector zero = broadcast(SPECIES, 0.0);
    for (int i = 0; i < count; i++) {
      int h = base(open[i] + HIGH);
      int l = base(open[i] + LOW);
      DoubleVector first = fromArray(SPECIES, state, h + LAMBDA);
      DoubleVector second = fromArray(SPECIES, state, l + LAMBDA);
      DoubleVector swapped =
          fromArray(SPECIES, state, l + SQUARE).sub(fromArray(SPECIES, state, h + SQUARE));
      DoubleVector give =
          first
              .sub(second)
              .div(
                  fromArray(SPECIES, state, open[i] + GAP)
                      .add(swapped.blend(zero, swapped.compare(LT, zero))));
      DoubleVector coupling1 = fromArray(SPECIES, state, h + COUPLING);
      DoubleVector coupling2 = fromArray(SPECIES, state, l + COUPLING);
      DoubleVector given = give.mul(coupling1);
      DoubleVector h11 = fromArray(SPECIES, state, h + SLOPE).sub(given.mul(coupling1));
      DoubleVector h22 =
          fromArray(SPECIES, state, l + SLOPE).sub(give.mul(coupling2).mul(coupling2));
      DoubleVector pull = given.mul(coupling2);
      DoubleVector inverse = broadcast(SPECIES, 1.0).div(h11);
      DoubleVector excess1 = fromArray(SPECIES, state, h + EXCESS).mul(damping);
      DoubleVector next2 =
          h11.fma(fromArray(SPECIES, state, l + EXCESS).mul(damping), pull.mul(excess1))
              .div(h11.mul(h22).sub(pull.mul(pull)))
              .add(second);
      next2 = zero.blend(next2, next2.compare(GT, zero));
      DoubleVector next1 = pull.fma(next2.sub(second), excess1).fma(inverse, first);
      next1 = zero.blend(next1, next1.compare(GT, zero));
      VectorMask<Double> crossed = next1.compare(LT, next2);
      VectorMask<Double> settled =
          fromArray(SPECIES, state, h + UNSETTLED)
              .compare(LT, zero)
              .and(fromArray(SPECIES, state, l + UNSETTLED).compare(LT, zero));
      next1.blend(next2, crossed).blend(first, settled).intoArray(state, h + LAMBDA);
      next2.blend(next1, crossed).blend(second, settled).intoArray(state, l + LAMBDA);
    }
  }

  /** Projects a block's unsettled lanes one by one, and marks them for finish to leave alone. */
  private void rescueUnsettled(int block, int size) {
    for (int lane = block; lane < block + WIDTH; lane++) {
      if (!(state[lane + HIGH + UNSETTLED] < 0 && state[lane + LOW + UNSETTLED] < 0)) {
        rescue(lane, size);
        state[lane + HIGH + LAMBDA] = 0;
      }
    }
  }

  /** Turns the rows back. A lane inside the ball keeps its bits, whatever its neighbours needed. */
  private void finish(int count) {
    for (int i = 0; i < count; i++) {
      int block = base(outside[i]);
      DoubleVector c = fromArray(SPECIES, state, block + COS);
      DoubleVector s = fromArray(SPECIES, state, block + SIN);
      DoubleVector multiplier = fromArray(SPECIES, state, block + HIGH + LAMBDA);
      for (int at = block + COLUMNS; at < block + columnsEnd; at = base(at + column)) {
        VectorMask<Double> moved = multiplier.compare(GT, broadcast(SPECIES, 0.0));
        DoubleVector m1 = fromArray(SPECIES, state, at + BY_HIGH);
        DoubleVector m2 = fromArray(SPECIES, state, at + BY_LOW);
        fromArray(SPECIES, state, at + X)
            .blend(c.mul(m1).sub(s.mul(m2)), moved)
            .intoArray(state, at + X);
        fromArray(SPECIES, state, at + Y)
            .blend(s.fma(m1, c.mul(m2)), moved)
            .intoArray(state, at + Y);
      }
    }
  }
}
