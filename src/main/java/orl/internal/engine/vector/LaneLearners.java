package orl.internal.engine.vector;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static orl.internal.engine.vector.Block.COLUMN;
import static orl.internal.engine.vector.Block.COLUMNS;
import static orl.internal.engine.vector.Block.LOADING;
import static orl.internal.engine.vector.Block.MISS;
import static orl.internal.engine.vector.Block.TRACE;
import static orl.internal.engine.vector.Block.X;
import static orl.internal.engine.vector.Block.Y;
import static orl.internal.engine.vector.Lanes.SPECIES;
import static orl.internal.engine.vector.Lanes.START;
import static orl.internal.engine.vector.Lanes.WIDTH;
import static orl.internal.engine.vector.Lanes.base;
import static orl.internal.engine.vector.Lanes.packed;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import orl.internal.engine.Learning;

/**
 * Algorithm 3 for a group of learners small enough to stay in the L1 cache, one block of state per
 * vector. Each stage visits every block, so that the processor overlaps their long dependency
 * chains.
 */
class LaneLearners {
  private static final int CACHED_DOUBLES = 5900;

  final Learning learning;
  final double[] state;

  // The layout's offsets.
  final int stride;
  final int covariance;

  double[] residuals;

  /** Entry j of the regressor at index i is {@code residuals[regressor[j] + i]}. */
  int[] regressor;

  /** The corrected experts, y at {@code plane} after x. */
  double[] forecasts;

  int plane;

  /** Ones, and then zeros for the lanes that overlap other learners' forecasts. */
  final double[] live;

  /** The end of the blocks in use. */
  int end;

  private final Block layout;
  private final int size;
  private final int[] blocks;
  private final LaneSolver solver;
  private final LaneProjection projection;
  private final int capacity;

  LaneLearners(Learning learning) {
    this.learning = learning;
    size = 2 * learning.memory();
    layout = new Block(size, learning.bounded());
    stride = layout.stride();
    covariance = layout.covariance();
    blocks = new int[Math.max(1, CACHED_DOUBLES / stride)];
    Arrays.setAll(blocks, b -> START + b * stride);
    capacity = blocks.length * WIDTH;
    state = new double[START + blocks.length * stride];
    solver = LaneSolver.of(state, layout);
    projection = new LaneProjection(state, layout, solver, learning.normBound());
    live = new double[2 * capacity];
    Arrays.fill(live, 0, capacity, 1);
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
      reset(count);
      double ridge = learning.regularizer();
      for (int index = first; index < limit; index += ahead) {
        count = Math.min(count, limit - index);
        end = START + Lanes.roundUp(count) / WIDTH * stride;
        if (index >= ahead) {
          ridge *= learning.forgetting();
          update(index - ahead, index, ridge);
          if (learning.bounded()) {
            projection.project(end);
          }
        }
        predict(index, START + index + ahead, capacity - count);
      }
    }
  }

  private void reset(int count) {
    int used = START + Lanes.roundUp(count) / WIDTH * stride;
    for (int block = START; block < used; block = base(block + stride)) {
      for (int at = block; at < block + layout.factor(0); at += WIDTH) {
        broadcast(SPECIES, 0.0).intoArray(state, at);
      }
      broadcast(SPECIES, learning.initial())
          .intoArray(state, block + COLUMNS + (size - 2) * COLUMN + X);
      broadcast(SPECIES, learning.initial())
          .intoArray(state, block + COLUMNS + (size - 1) * COLUMN + Y);
      for (int j = 0; j < size; j++) {
        broadcast(SPECIES, learning.regularizer())
            .intoArray(state, block + covariance + packed(j, j));
      }
    }
  }

  /**
   * Adds M z to the forecasts from {@code target} on, times {@code live} from {@code mask} on. It
   * also leaves M z where the miss goes, for the next round.
   */
  void predict(int index, int target, int mask) {
    for (int block = START, at = index; block < end; block = base(block + stride), at += WIDTH) {
      DoubleVector x = broadcast(SPECIES, 0.0);
      DoubleVector y = x;
      for (int j = 0; j < size; j++) {
        DoubleVector z = fromArray(SPECIES, residuals, regressor[j] + at);
        x = fromArray(SPECIES, state, block + COLUMNS + j * COLUMN + X).fma(z, x);
        y = fromArray(SPECIES, state, block + COLUMNS + j * COLUMN + Y).fma(z, y);
      }
      x.intoArray(state, block + MISS);
      y.intoArray(state, block + MISS + WIDTH);
      DoubleVector keep = fromArray(SPECIES, live, mask + at - index);
      int to = target + at - index;
      x.fma(keep, fromArray(SPECIES, forecasts, to)).intoArray(forecasts, to);
      y.fma(keep, fromArray(SPECIES, forecasts, to + plane)).intoArray(forecasts, to + plane);
    }
  }

  private void measure(int now) {
    int x = regressor[size - 2] + now;
    int y = regressor[size - 1] + now;
    for (int at = START + MISS, i = 0; at < end; at = base(at + stride), i += WIDTH) {
      fromArray(SPECIES, residuals, x + i).sub(fromArray(SPECIES, state, at)).intoArray(state, at);
      fromArray(SPECIES, residuals, y + i)
          .sub(fromArray(SPECIES, state, at + WIDTH))
          .intoArray(state, at + WIDTH);
    }
  }

  /**
   * Updates P and M in all blocks in use, from the regressors at {@code index} onwards, and the
   * residuals at {@code now} onwards.
   *
   * @param ridge what is left of the regulariser after this update
   */
  void update(int index, int now, double ridge) {
    measure(now);
    for (int i = 0; i < size; i++) {
      accumulate(i, index);
    }
    load(ridge);
    solve();
    correct();
  }

  /** The gain, from P and the regressor. */
  final void solve() {
    int count = (end - START) / stride;
    solver.factorize(blocks, count, Block.ZERO, layout.factor(0));
    solver.solve(blocks, count, layout.factor(0), COLUMNS + Block.REGRESSOR, COLUMNS + Block.GAIN);
  }

  /** Row i of P, and entry i of the vector to solve for. */
  private void accumulate(int i, int index) {
    DoubleVector forgetting = broadcast(SPECIES, learning.forgetting());
    int row = covariance + packed(i, 0);
    for (int block = START, at = index; block < end; block = base(block + stride), at += WIDTH) {
      DoubleVector z = fromArray(SPECIES, residuals, regressor[i] + at);
      z.intoArray(state, block + COLUMNS + i * COLUMN + Block.REGRESSOR);
      for (int j = 0; j <= i; j++) {
        int entry = block + row + j * WIDTH;
        z.fma(
                fromArray(SPECIES, residuals, regressor[j] + at),
                fromArray(SPECIES, state, entry).mul(forgetting))
            .intoArray(state, entry);
      }
    }
  }

  /** {@link Learning#loading}. */
  private void load(double ridge) {
    DoubleVector zero = broadcast(SPECIES, 0.0);
    DoubleVector least = broadcast(SPECIES, learning.regularizer());
    for (int block = START; block < end; block = base(block + stride)) {
      DoubleVector sum = zero;
      for (int j = 0, at = block + covariance; j < size; j++, at += (j + 1) * WIDTH) {
        sum = sum.add(fromArray(SPECIES, state, at));
      }
      sum = sum.blend(least, sum.compare(VectorOperators.LT, least));
      sum.intoArray(state, block + TRACE);
      DoubleVector lack = sum.mul(Learning.CONDITION_FLOOR).sub(ridge);
      lack.blend(zero, lack.compare(VectorOperators.LT, zero)).intoArray(state, block + LOADING);
    }
  }

  private void correct() {
    for (int block = START; block < end; block = base(block + stride)) {
      DoubleVector x = fromArray(SPECIES, state, block + MISS).neg();
      DoubleVector y = fromArray(SPECIES, state, block + MISS + WIDTH).neg();
      for (int at = block + COLUMNS; at < block + covariance; at = base(at + COLUMN)) {
        DoubleVector g = fromArray(SPECIES, state, at + Block.GAIN);
        g.fma(x, fromArray(SPECIES, state, at)).intoArray(state, at);
        g.fma(y, fromArray(SPECIES, state, at + Y)).intoArray(state, at + Y);
      }
    }
  }
}
