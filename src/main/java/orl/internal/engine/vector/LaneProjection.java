package orl.internal.engine.vector;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LT;
import static orl.internal.engine.vector.Block.COLUMN;
import static orl.internal.engine.vector.Block.COLUMNS;
import static orl.internal.engine.vector.Block.MISS;
import static orl.internal.engine.vector.Block.MULTIPLIER;
import static orl.internal.engine.vector.Block.SCRATCH;
import static orl.internal.engine.vector.Block.TRACE;
import static orl.internal.engine.vector.Block.X;
import static orl.internal.engine.vector.Block.Y;
import static orl.internal.engine.vector.Lanes.SPECIES;
import static orl.internal.engine.vector.Lanes.START;
import static orl.internal.engine.vector.Lanes.WIDTH;
import static orl.internal.engine.vector.Lanes.base;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import orl.internal.engine.projection.NewtonProjection;

/**
 * {@link NewtonProjection}'s iteration across lanes, without P's eigenvectors: where that divides
 * by s + lambda, this solves with P + lambda I. About five pairs of factorisations cost less than
 * one diagonalisation. A lane that has settled keeps its multiplier while the others go on, and a
 * block drops out when all its lanes have.
 */
final class LaneProjection {
  /** A lane that takes more steps than this goes to the scalar projection. */
  private static final int MOST_STEPS = 24;

  /** Where the multiplier starts, as a share of |z| |e - M z| / D, if nothing says it is larger. */
  private static final double GUESS = 0.01;

  /**
   * A row has settled when its error, in P's norm and relative to P's size, is this small. Where P
   * is ill-conditioned, a row's length is not known well enough for a fixed tolerance.
   */
  private static final double WEIGHTED_TOLERANCE = 2e-10;

  // The multiplier's eigenvector, and the fields of each of its two eigenvalues.
  private static final int COS = MULTIPLIER;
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

  // In each column, two vectors for each eigenvalue: first the rows of -A (P + lambda I)^-1, and
  // then the shrunk row m and -m (P + lambda I)^-1.
  private static final int BY_HIGH = SCRATCH;
  private static final int BY_LOW = SCRATCH + 2 * WIDTH;

  private final double[] state;
  private final Block layout;
  private final int stride;
  private final int columnsEnd;
  private final LaneSolver solver;
  private final double bound;
  private final int[] outside;
  private final int[] open;
  private final ScalarRescue rescue;

  LaneProjection(double[] state, Block layout, LaneSolver solver, double bound) {
    this.state = state;
    this.layout = layout;
    this.solver = solver;
    this.bound = bound;
    stride = layout.stride();
    columnsEnd = layout.covariance();
    outside = new int[state.length / stride + 1];
    open = new int[outside.length];
    rescue = new ScalarRescue(state, layout, bound);
  }

  /** Projects M in the blocks before {@code end}, after an update. */
  void project(int end) {
    measureInput(end);
    int all = guess(end);
    System.arraycopy(outside, 0, open, 0, all);
    int count = all;
    for (int step = 0; count > 0; step++) {
      shrink(count, HIGH, layout.factor(0), BY_HIGH);
      shrink(count, LOW, layout.factor(1), BY_LOW);
      compareRows(count);
      orient(count);
      turn(count);
      solver.solve(open, count, layout.factor(0), COLUMNS + BY_HIGH, COLUMNS + BY_HIGH + WIDTH);
      solver.solve(open, count, layout.factor(1), COLUMNS + BY_LOW, COLUMNS + BY_LOW + WIDTH);
      measure(count, HIGH, BY_HIGH, BY_LOW);
      measure(count, LOW, BY_LOW, BY_HIGH);
      count = dropSettled(count);
      if (step == MOST_STEPS) {
        break;
      }
      correctForCurvature(count, HIGH);
      correctForCurvature(count, LOW);
      advance(count, NewtonProjection.damping(step));
    }
    for (int i = 0; i < count; i++) {
      rescue(open[i]);
    }
    finish(all);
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
      for (int at = block + COLUMNS; at < block + columnsEnd; at = base(at + COLUMN)) {
        DoubleVector x = fromArray(SPECIES, state, at + X);
        DoubleVector y = fromArray(SPECIES, state, at + Y);
        DoubleVector z = fromArray(SPECIES, state, at + Block.REGRESSOR);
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

  private void shrink(int count, int side, int factor, int to) {
    solver.factorize(open, count, side + LAMBDA, factor);
    solver.solve(open, count, factor, COLUMNS + X, COLUMNS + to + X);
    solver.solve(open, count, factor, COLUMNS + Y, COLUMNS + to + Y);
  }

  /** The 2 x 2 product of A as high shrinks it and as low does: its difference and cross terms. */
  private void compareRows(int count) {
    for (int i = 0; i < count; i++) {
      int block = base(open[i]);
      DoubleVector first = fromArray(SPECIES, state, block + HIGH + LAMBDA);
      DoubleVector second = fromArray(SPECIES, state, block + LOW + LAMBDA);
      DoubleVector xx = broadcast(SPECIES, 0.0);
      DoubleVector yy = xx;
      DoubleVector xy = xx;
      DoubleVector yx = xx;
      for (int at = block + COLUMNS; at < block + columnsEnd; at = base(at + COLUMN)) {
        DoubleVector x = fromArray(SPECIES, state, at);
        DoubleVector y = fromArray(SPECIES, state, at + Y);
        DoubleVector x1 = fromArray(SPECIES, state, at + BY_HIGH).fma(first, x);
        DoubleVector y1 = fromArray(SPECIES, state, at + BY_HIGH + Y).fma(first, y);
        DoubleVector x2 = fromArray(SPECIES, state, at + BY_LOW).fma(second, x);
        DoubleVector y2 = fromArray(SPECIES, state, at + BY_LOW + Y).fma(second, y);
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

  /** The shrunk rows in that basis. */
  private void turn(int count) {
    for (int i = 0; i < count; i++) {
      int block = base(open[i]);
      DoubleVector first = fromArray(SPECIES, state, block + HIGH + LAMBDA);
      DoubleVector second = fromArray(SPECIES, state, block + LOW + LAMBDA);
      DoubleVector c = fromArray(SPECIES, state, block + COS);
      DoubleVector s = fromArray(SPECIES, state, block + SIN);
      for (int at = block + COLUMNS; at < block + columnsEnd; at = base(at + COLUMN)) {
        DoubleVector x = fromArray(SPECIES, state, at);
        DoubleVector y = fromArray(SPECIES, state, at + Y);
        DoubleVector x1 = fromArray(SPECIES, state, at + BY_HIGH).fma(first, x);
        DoubleVector y1 = fromArray(SPECIES, state, at + BY_HIGH + Y).fma(first, y);
        DoubleVector x2 = fromArray(SPECIES, state, at + BY_LOW).fma(second, x);
        DoubleVector y2 = fromArray(SPECIES, state, at + BY_LOW + Y).fma(second, y);
        c.fma(x1, s.mul(y1)).intoArray(state, at + BY_HIGH);
        c.mul(y2).sub(s.mul(x2)).intoArray(state, at + BY_LOW);
      }
    }
  }

  /** One row's squared length and its derivatives, and by how much it has not settled. */
  private void measure(int count, int side, int rows, int other) {
    DoubleVector zero = broadcast(SPECIES, 0.0);
    double scale = 1 / (bound * bound);
    for (int i = 0; i < count; i++) {
      int own = base(open[i] + side);
      DoubleVector square = zero;
      DoubleVector slope = broadcast(SPECIES, -NewtonProjection.TINY);
      DoubleVector coupling = zero;
      DoubleVector curvature = zero;
      for (int at = base(open[i] + COLUMNS + rows), stop = open[i] + columnsEnd;
          at < stop;
          at = base(at + COLUMN)) {
        DoubleVector m = fromArray(SPECIES, state, at);
        DoubleVector solved = fromArray(SPECIES, state, at + WIDTH);
        square = m.fma(m, square);
        slope = m.fma(solved, slope);
        coupling = fromArray(SPECIES, state, at - rows + other).fma(solved, coupling);
        curvature = solved.fma(solved, curvature);
      }
      slope = slope.neg();
      square.intoArray(state, own + SQUARE);
      slope.intoArray(state, own + SLOPE);
      coupling.intoArray(state, own + COUPLING);
      curvature.intoArray(state, own + EXCESS);
      DoubleVector error = square.fma(scale, -1);
      error = error.blend(error.abs(), fromArray(SPECIES, state, own + LAMBDA).compare(GT, zero));
      DoubleVector allowed =
          slope
              .mul(fromArray(SPECIES, state, open[i] + TRACE))
              .fma(
                  scale * WEIGHTED_TOLERANCE * WEIGHTED_TOLERANCE,
                  NewtonProjection.TOLERANCE * NewtonProjection.TOLERANCE);
      error.mul(error.abs()).sub(allowed).intoArray(state, own + UNSETTLED);
    }
  }

  /**
   * Returns how many blocks are still at work. It does not branch, as no branch could be foreseen.
   */
  private int dropSettled(int count) {
    DoubleVector zero = broadcast(SPECIES, 0.0);
    int left = 0;
    for (int i = 0; i < count; i++) {
      int block = base(open[i]);
      VectorMask<Double> settled =
          fromArray(SPECIES, state, block + HIGH + UNSETTLED)
              .compare(LT, zero)
              .and(fromArray(SPECIES, state, block + LOW + UNSETTLED).compare(LT, zero));
      open[left] = block;
      left += settled.allTrue() ? 0 : 1;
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
      flat.div(bent).mul(excess.mul(square)).intoArray(state, own + EXCESS);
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
  private void rescue(int block) {
    for (int lane = block; lane < block + WIDTH; lane++) {
      if (!(state[lane + HIGH + UNSETTLED] < 0 && state[lane + LOW + UNSETTLED] < 0)) {
        rescue.project(lane);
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
      for (int at = block + COLUMNS; at < block + columnsEnd; at = base(at + COLUMN)) {
        VectorMask<Double> moved = multiplier.compare(GT, broadcast(SPECIES, 0.0));
        DoubleVector m1 = fromArray(SPECIES, state, at + BY_HIGH);
        DoubleVector m2 = fromArray(SPECIES, state, at + BY_LOW);
        fromArray(SPECIES, state, at).blend(c.mul(m1).sub(s.mul(m2)), moved).intoArray(state, at);
        fromArray(SPECIES, state, at + Y)
            .blend(s.fma(m1, c.mul(m2)), moved)
            .intoArray(state, at + Y);
      }
    }
  }
}
