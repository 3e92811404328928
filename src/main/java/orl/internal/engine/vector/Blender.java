package orl.internal.engine.vector;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static orl.internal.engine.vector.Lanes.SPECIES;
import static orl.internal.engine.vector.Lanes.START;
import static orl.internal.engine.vector.Lanes.WIDTH;
import static orl.internal.engine.vector.Lanes.base;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import orl.internal.engine.Outcome;
import orl.internal.engine.Problem;
import orl.internal.engine.Task;
import orl.internal.engine.Weighting;

/**
 * Algorithm 2 with experts across lanes, a tile of steps at a time. Sums across lanes are scalar:
 * the Vector API leaves their order open, and results must not change when the JIT takes over.
 */
final class Blender {
  private static final int TILE = 32;

  /** The loss in the lanes after the real experts, which must not be the least. */
  private static final double VAST = 1e300;

  /** 1 for real experts and 0 for the lanes after them, which overlap the next step. */
  private double[] real = new double[0];

  private double[] losses = new double[0];

  /** A row of {@code padded} values for each step of a tile: the losses, and then the weights. */
  private double[] weights = new double[0];

  private final double[] lowest = new double[START + TILE * WIDTH];
  private final double[] sums = new double[START + 3 * TILE * WIDTH];

  private double[] forecasts;
  private double[] truthX;
  private double[] truthY;
  private int experts;
  private int padded;
  private int plane;

  /** The first step that is not in the losses. */
  private int charged;

  // The tile.
  private int first;
  private int count;

  private double rate;
  private double distance;
  private double squared;

  /** Called through one site, so that C2 compiles each alone: inlined together, they box. */
  private final Runnable[] stages = {
    this::charge, this::exponents, this::exponentiate, this::weigh
  };

  /** The corrected experts lie in {@code forecasts}, y at {@code plane} after x. */
  void bind(Problem problem, double[] forecasts, int plane) {
    this.forecasts = forecasts;
    this.plane = plane;
    truthX = problem.truth()[0];
    truthY = problem.truth()[1];
    if (experts != problem.experts()) {
      experts = problem.experts();
      padded = Lanes.roundUp(experts);
      losses = new double[START + padded];
      real = new double[START + padded];
      Arrays.fill(real, START, START + experts, 1);
      weights = new double[START + TILE * padded];
    }
  }

  /** Each expert's total. It goes on from where the last blend stopped. */
  double[] expertLoss() {
    while (charged < truthX.length) {
      count = Math.min(TILE, truthX.length - charged);
      charge();
    }
    return Arrays.copyOfRange(losses, START, START + experts);
  }

  Outcome.Blend blend(Weighting weighting, Task task) {
    int k = task.horizon();
    double[][] kept = new double[task.keepForecasts() ? 2 : 0][Math.max(0, truthX.length - k)];
    Arrays.fill(losses, START, START + experts, 0);
    Arrays.fill(losses, START + experts, losses.length, VAST);
    Arrays.fill(weights, 1);
    charged = k;
    distance = 0;
    squared = 0;
    int firstInformed =
        experts == 1 ? truthX.length : Math.min(truthX.length, k + weighting.delay(k));
    rate = weighting.rate();
    for (first = k; first < truthX.length; first += count) {
      count = Math.min(TILE, (first < firstInformed ? firstInformed : truthX.length) - first);
      for (int stage = first < firstInformed ? stages.length - 1 : 0;
          stage < stages.length;
          stage++) {
        stages[stage].run();
      }
      average(kept, k);
    }
    return new Outcome.Blend(distance, squared, kept);
  }

  /** Adds the next steps to the losses, and keeps them and each lane's least after every step. */
  private void charge() {
    for (int step = 0; step < count; step++) {
      DoubleVector x = broadcast(SPECIES, truthX[charged + step]);
      DoubleVector y = broadcast(SPECIES, truthY[charged + step]);
      DoubleVector least = broadcast(SPECIES, VAST);
      int at = (charged + step) * experts;
      for (int i = START; i < losses.length; i = base(i + WIDTH)) {
        DoubleVector dx = x.sub(fromArray(SPECIES, forecasts, at + i));
        DoubleVector dy = y.sub(fromArray(SPECIES, forecasts, at + plane + i));
        DoubleVector loss = fromArray(SPECIES, losses, i).add(dx.fma(dx, dy.mul(dy)));
        loss.intoArray(losses, i);
        loss.intoArray(weights, step * padded + i);
        least = least.blend(loss, loss.compare(VectorOperators.LT, least));
      }
      least.intoArray(lowest, START + step * WIDTH);
    }
    charged += count;
  }

  private void exponents() {
    DoubleVector slope = broadcast(SPECIES, -rate);
    for (int step = 0; step < count; step++) {
      // Reducing lanes directly is slow for doubles, and boxes longs without AVX-512.
      long bits = Long.MAX_VALUE;
      for (int lane = 0, at = base(START + step * WIDTH); lane < WIDTH; lane++) {
        // Losses are not negative, so their bits order as they do.
        long own = Double.doubleToRawLongBits(lowest[at + lane]);
        bits += (own - bits) & ((own - bits) >> 63);
      }
      DoubleVector least = broadcast(SPECIES, Double.longBitsToDouble(bits));
      for (int i = base(START + step * padded), stop = i + padded; i < stop; i = base(i + WIDTH)) {
        fromArray(SPECIES, weights, i).sub(least).mul(slope).intoArray(weights, i);
      }
    }
  }

  private void exponentiate() {
    LaneExp.apply(weights, START, START + count * padded);
  }

  /** Leaves each step's weight, weighted x and weighted y, summed within each lane. */
  private void weigh() {
    for (int step = 0; step < count; step++) {
      int at = (first + step) * experts;
      DoubleVector total = broadcast(SPECIES, 0.0);
      DoubleVector x = total;
      DoubleVector y = total;
      for (int i = START; i < real.length; i = base(i + WIDTH)) {
        DoubleVector weight =
            fromArray(SPECIES, weights, step * padded + i).mul(fromArray(SPECIES, real, i));
        total = total.add(weight);
        x = weight.fma(fromArray(SPECIES, forecasts, at + i), x);
        y = weight.fma(fromArray(SPECIES, forecasts, at + plane + i), y);
      }
      int out = base(START + 3 * step * WIDTH);
      total.intoArray(sums, out);
      x.intoArray(sums, out + WIDTH);
      y.intoArray(sums, out + 2 * WIDTH);
    }
  }

  private void average(double[][] kept, int k) {
    for (int t = first; t < first + count; t++) {
      int at = base(START + 3 * (t - first) * WIDTH);
      double total = 0;
      double x = 0;
      double y = 0;
      for (int lane = 0; lane < WIDTH; lane++) {
        total += sums[at + lane];
        x += sums[at + WIDTH + lane];
        y += sums[at + 2 * WIDTH + lane];
      }
      x /= total;
      y /= total;
      double loss = (x - truthX[t]) * (x - truthX[t]) + (y - truthY[t]) * (y - truthY[t]);
      squared += loss;
      distance += Math.sqrt(loss);
      if (kept.length > 0) {
        kept[0][t - k] = x;
        kept[1][t - k] = y;
      }
    }
  }
}
