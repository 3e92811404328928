package orl.internal.engine.vector;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.VectorOperators.LT;
import static orl.internal.engine.vector.Block.COLUMNS;
import static orl.internal.engine.vector.Block.LOADING;
import static orl.internal.engine.vector.Block.MISS;
import static orl.internal.engine.vector.Block.REGRESSOR;
import static orl.internal.engine.vector.Block.ROWS;
import static orl.internal.engine.vector.Block.SCRATCH;
import static orl.internal.engine.vector.Block.TRACE;
import static orl.internal.engine.vector.Lanes.SPECIES;
import static orl.internal.engine.vector.Lanes.START;
import static orl.internal.engine.vector.Lanes.WIDTH;
import static orl.internal.engine.vector.Lanes.base;
import static orl.internal.engine.vector.Lanes.packed;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import orl.internal.engine.Learning;

/**
 * Algorithm 3 for a group of learners small enough to stay in the cache, one block of state per
 * vector. Each stage visits every block, so that the processor overlaps their long dependency
 * chains.
 *
 * <p>After q updates, M's rows lie in the span of q regressors, and outside it P is what is left of
 * the regulariser. So a learner works in an orthonormal basis that gains one vector a round, and
 * its matrices have size q until q reaches n p. At the paper's horizon, most never get there.
 */
class LaneLearners {
  /** A little over the L1 cache: early rounds touch only part of a block. */
  private static final int CACHED_DOUBLES = 9000;

  private static final int FEWEST_BLOCKS = 6;

  final Learning learning;
  double[] residuals;

  /** Entry j of the regressor at index i is {@code residuals[regressor[j] + i]}, newest first. */
  int[] regressor;

  /** The corrected experts, each coordinate {@code plane} after the one before. */
  double[] forecasts;

  int plane;

  /** Ones, and then zeros for the lanes that overlap other learners' forecasts. */
  final double[] live;

  private final double[] state;
  private final Block layout;
  private final int stride;
  private final int column;

  private final int capacity;
  private final Reflections reflections;
  private final Tridiagonal tridiagonal;
  private final Elimination elimination;
  private final LaneProjection projection;

  /** The end of the blocks in use. */
  private int end;

  /** How many vectors of the basis are in use. */
  private int size;

  LaneLearners(int dimension, Learning learning) {
    this.learning = learning;
    layout = new Block(dimension, dimension * learning.memory(), learning.bounded());
    stride = layout.stride();
    column = layout.column();
    int blocks = Math.max(FEWEST_BLOCKS, CACHED_DOUBLES / stride);
    capacity = blocks * WIDTH;
    state = new double[START + blocks * stride];
    reflections = new Reflections(state, layout);
    tridiagonal = new Tridiagonal(state, layout);
    elimination = new Elimination(state, layout);
    projection = LaneProjection.of(state, layout, learning.normBound());
    live = new double[2 * capacity];
    Arrays.fill(live, 0, capacity, 1);
  }

  final boolean serves(int dimension, Learning wanted) {
    return layout.rows() == dimension && learning.equals(wanted);
  }

  final void bind(double[] residuals, int[] regressor, double[] forecasts, int plane) {
    this.residuals = residuals;
    this.regressor = regressor;
    this.forecasts = forecasts;
    this.plane = plane;
  }

  /**
   * Adds the predicted residuals to the forecasts. Both arguments are steps times N.
   *
   * @param ahead the horizon, and so the number of learners
   * @param limit the first index from which nothing is predicted
   */
  void run(int ahead, int limit) {
    for (int first = 0; first < Math.min(ahead, limit); first += capacity) {
      int count = Math.min(capacity, ahead - first);
      double ridge = learning.regularizer();
      for (int index = first; index < limit; index += ahead) {
        count = Math.min(count, limit - index);
        end = START + Lanes.roundUp(count) / WIDTH * stride;
        if (index == first) {
          reset();
        } else {
          widen(ridge);
          ridge *= learning.forgetting();
          update(index, ridge);
        }
        fetch(index);
        for (int row = 0; row < layout.rows(); row += 2) {
          predict(
              row, Math.min(row + 1, layout.rows() - 1), START + index + ahead, capacity - count);
        }
      }
    }
  }

  /** The basis starts empty, or with the newest residual if M starts from that. */
  private void reset() {
    fill(TRACE, 1, layout.size() * learning.regularizer());
    for (size = 0; size < held(); size++) {
      addColumn(learning.regularizer());
      fill(COLUMNS + size * column + ROWS + size * WIDTH, 1, learning.initial());
    }
  }

  private int held() {
    return learning.initial() == 0 ? 0 : layout.rows();
  }

  private void addColumn(double ridge) {
    fill(COLUMNS + size * column + ROWS, layout.rows(), 0);
    fill(layout.covariance() + packed(size, 0), size, 0);
    fill(layout.covariance() + packed(size, size), 1, ridge);
  }

  private void fill(int from, int vectors, double value) {
    DoubleVector values = broadcast(SPECIES, value);
    for (int block = START; block < end; block = base(block + stride)) {
      for (int at = base(block + from), stop = at + vectors * WIDTH;
          at < stop;
          at = base(at + WIDTH)) {
        values.intoArray(state, at);
      }
    }
  }

  /** Where the reflection lies that made vector j of the basis. */
  private int reflection(int j) {
    return layout.basis() + packed(layout.size() - j, 0);
  }

  /** Adds the part of z that lies outside the basis to it. */
  private void widen(double ridge) {
    int rest = layout.size() - size;
    if (rest > 1) {
      int z = COLUMNS + size * column + REGRESSOR;
      copy(z, reflection(size), rest);
      reflections.make(end, reflection(size), rest, 0, z);
    }
    if (rest > 0) {
      addColumn(ridge);
      size++;
    }
  }

  private void copy(int z, int v, int length) {
    for (int block = START; block < end; block = base(block + stride)) {
      int from = base(block + z);
      for (int at = base(block + v), stop = at + length * WIDTH; at < stop; at = base(at + WIDTH)) {
        fromArray(SPECIES, state, from).intoArray(state, at);
        from = base(from + column);
      }
    }
  }

  /** z, in the basis. It serves this round's prediction, and then the next round's update. */
  private void fetch(int index) {
    for (int j = 0; j < regressor.length; j++) {
      read(regressor[j] + index, COLUMNS + j * column + REGRESSOR);
    }
    for (int j = held(); j < Math.min(size, layout.size() - 1); j++) {
      reflections.apply(end, reflection(j), layout.size() - j, COLUMNS + j * column + REGRESSOR, 1);
    }
  }

  private void read(int from, int to) {
    for (int at = base(START + to), stop = end; at < stop; at = base(at + stride), from += WIDTH) {
      fromArray(SPECIES, residuals, from).intoArray(state, at);
    }
  }

  /**
   * Adds two rows of M z, or one if they are the same, to the forecasts from {@code target} on,
   * times {@code live} from {@code mask} on. It also leaves them where the miss goes, for the next
   * round.
   */
  private void predict(int one, int other, int target, int mask) {
    int apart = (other - one) * WIDTH;
    int toOther = (other - one) * plane;
    target += one * plane;
    for (int block = START;
        block < end;
        block = base(block + stride), target += WIDTH, mask += WIDTH) {
      DoubleVector x = broadcast(SPECIES, 0.0);
      DoubleVector y = x;
      for (int at = block + COLUMNS, stop = at + size * column; at < stop; at = base(at + column)) {
        DoubleVector z = fromArray(SPECIES, state, at + REGRESSOR);
        int row = base(at + ROWS + one * WIDTH);
        x = fromArray(SPECIES, state, row).fma(z, x);
        y = fromArray(SPECIES, state, row + apart).fma(z, y);
      }
      x.intoArray(state, block + MISS + one * WIDTH);
      y.intoArray(state, block + MISS + other * WIDTH);
      DoubleVector keep = fromArray(SPECIES, live, mask);
      x = x.fma(keep, fromArray(SPECIES, forecasts, target));
      y.fma(keep, fromArray(SPECIES, forecasts, target + toOther))
          .intoArray(forecasts, target + toOther);
      x.intoArray(forecasts, target);
    }
  }

  /**
   * Learns from z and the residuals at {@code now} onwards.
   *
   * @param ridge what is left of the regulariser after this update
   */
  private void update(int now, double ridge) {
    accumulate(ridge);
    if (learning.bounded()) {

      tridiagonal.reduce(end, size);
      tridiagonal.gain(end, size);
    } else {
      elimination.solve(end, size);
    }
    for (int row = 0; row < layout.rows(); row++) {
      correct(row, regressor[row] + now);
    }
    if (learning.bounded()) {
      projection.project(end, size);
      tridiagonal.restore(end, size);
    }
  }

  /** P, its copy, and {@link Learning#loading}. */
  private void accumulate(double ridge) {
    DoubleVector forgetting = broadcast(SPECIES, learning.forgetting());
    DoubleVector least =
        broadcast(SPECIES, Math.max(0, Learning.CONDITION_FLOOR * learning.regularizer() - ridge));
    int covariance = layout.covariance();
    int toCopy = layout.reduced() - covariance;
    for (int block = START; block < end; block = base(block + stride)) {
      DoubleVector trace = fromArray(SPECIES, state, block + TRACE).mul(forgetting);
      int entry = base(block + covariance);
      int first = base(block + COLUMNS + REGRESSOR);
      for (int own = first, stop = first + size * column; own < stop; own = base(own + column)) {
        DoubleVector z = fromArray(SPECIES, state, own);
        trace = z.fma(z, trace);
        for (int at = first; at <= own; at = base(at + column), entry = base(entry + WIDTH)) {
          DoubleVector p =
              z.fma(
                  fromArray(SPECIES, state, at), fromArray(SPECIES, state, entry).mul(forgetting));
          p.intoArray(state, entry);
          p.intoArray(state, entry + toCopy);
        }
      }
      trace.intoArray(state, block + TRACE);
      DoubleVector lack = trace.fma(Learning.CONDITION_FLOOR, -ridge);
      lack.blend(least, lack.compare(LT, least)).intoArray(state, block + LOADING);
    }
  }

  /**
   * A row of M += (e - M z) (P^-1 z)'. The gain is negated, and so is the miss that this leaves.
   */
  private void correct(int row, int e) {
    int own = ROWS + row * WIDTH;
    for (int block = START; block < end; block = base(block + stride), e += WIDTH) {
      DoubleVector miss =
          fromArray(SPECIES, state, block + MISS + row * WIDTH)
              .sub(fromArray(SPECIES, residuals, e));
      miss.intoArray(state, block + MISS + row * WIDTH);
      for (int at = block + COLUMNS, stop = at + size * column; at < stop; at = base(at + column)) {
        fromArray(SPECIES, state, at + SCRATCH)
            .fma(miss, fromArray(SPECIES, state, at + own))
            .intoArray(state, at + own);
      }
    }
  }
}
