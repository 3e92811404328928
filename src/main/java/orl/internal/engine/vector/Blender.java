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
import orl.internal.support.Limits;

/**
 * Algorithm 2 with experts across lanes, a tile of steps at a time. Sums across lanes are scalar:
 * the Vector API leaves their order open, and results must not change when the JIT takes over. Nor
 * may they with the width, so the experts are always summed in eight parts.
 */
final class Blender {
  private static final int TILE = 32;
  private static final int PARTS = 8;

  /** The loss in the lanes after the real experts, which must not be the least. */
  private static final double VAST = 1e300;

  /** 1 for real experts and 0 for the lanes after them, which overlap the next step. */
  private double[] real = new double[0];

  private double[] losses = new double[0];

  /** A row of {@code padded} values for each step of a tile: the losses, and then the weights. */
  private double[] weights = new double[0];

  private final double[] lowest = new double[START + TILE * WIDTH];

  /** For each step of a tile, the parts of the total weight, and of each weighted coordinate. */
  private final double[] sums = new double[START + (1 + Limits.DIMENSION) * TILE * PARTS];

  private double[] forecasts;
  private double[][] truth;
  private int steps;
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

  /**
   * The corrected experts lie in {@code forecasts}, each coordinate {@code plane} after the one
   * before.
   */
  void bind(Problem problem, double[] forecasts, int plane) {
    this.forecasts = forecasts;
    this.plane = plane;
    truth = problem.truth();
    steps = problem.steps();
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
    while (charged < steps) {
      count = Math.min(TILE, steps - charged);
      charge();
    }
    return Arrays.copyOfRange(losses, START, START + experts);
  }

  Outcome.Blend blend(Weighting weighting, Task task) {
    int k = task.horizon();
    double[][] kept = new double[task.keepForecasts() ? truth.length : 0][Math.max(0, steps - k)];
    Arrays.fill(losses, START, START + experts, 0);
    Arrays.fill(losses, START + experts, losses.length, VAST);
    Arrays.fill(weights, 1);
    charged = k;
    distance = 0;
    squared = 0;
    int firstInformed = experts == 1 ? steps : Math.min(steps, k + weighting.delay(k));
    rate = weighting.rate();
    for (first = k; first < steps; first += count) {
      count = Math.min(TILE, (first < firstInformed ? firstInformed : steps) - first);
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
    double[] truthX = truth[0];
    double[] truthY = truth[1];
    for (int d = 2; d < truth.length; d++) {
      addSquares(d);
    }
    boolean flat = truth.length == 2;
    for (int step = 0; step < count; step++) {
      DoubleVector x = broadcast(SPECIES, truthX[charged + step]);
      DoubleVector y = broadcast(SPECIES, truthY[charged + step]);
      DoubleVector least = broadcast(SPECIES, VAST);
      int at = (charged + step) * experts;
      for (int i = START; i < losses.length; i = base(i + WIDTH)) {
        DoubleVector dx = x.sub(fromArray(SPECIES, forecasts, at + i));
        DoubleVector dy = y.sub(fromArray(SPECIES, forecasts, at + plane + i));
        DoubleVector loss = fromArray(SPECIES, losses, i).add(dx.fma(dx, dy.mul(dy)));
        if (!flat) {
          loss = loss.add(fromArray(SPECIES, weights, step * padded + i));
        }
        loss.intoArray(losses, i);
        loss.intoArray(weights, step * padded + i);
        least = least.blend(loss, loss.compare(VectorOperators.LT, least));
      }
      least.intoArray(lowest, START + step * WIDTH);
    }
    charged += count;
  }

  /** Sums the squared errors beyond x and y in the tile's rows. */
  private void addSquares(int d) {
    if (d == 2) {
      Arrays.fill(weights, 0);
    }
    for (int step = 0; step < count; step++) {
      DoubleVector r = broadcast(SPECIES, truth[d][charged + step]);
      int at = (charged + step) * experts + d * plane;
      for (int i = START; i < losses.length; i = base(i + WIDTH)) {
        DoubleVector error = r.sub(fromArray(SPECIES, forecasts, at + i));
        error
            .fma(error, fromArray(SPECIES, weights, step * padded + i))
            .intoArray(weights, step * padded + i);
      }
    }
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

  private void weigh() {
    for (int d = 0; d < truth.length; d += 2) {
      for (int part = 0; part < PARTS; part += WIDTH) {
        weigh(d, Math.min(d + 1, truth.length - 1), part);
      }
    }
  }

  /** Leaves some parts of each step's total weight, and of two weighted coordinates. */
  private void weigh(int one, int other, int part) {
    int firstSums = (1 + one) * TILE * PARTS;
    int secondSums = (1 + other) * TILE * PARTS;
    int apart = (other - one) * plane;
    for (int step = 0; step < count; step++) {
      int at = (first + step) * experts + one * plane;
      DoubleVector total = broadcast(SPECIES, 0.0);
      DoubleVector x = total;
      DoubleVector y = total;
      for (int i = START + part; i < real.length; i = base(i + PARTS)) {
        DoubleVector weight =
            fromArray(SPECIES, weights, step * padded + i).mul(fromArray(SPECIES, real, i));
        total = total.add(weight);
        x = weight.fma(fromArray(SPECIES, forecasts, at + i), x);
        y = weight.fma(fromArray(SPECIES, forecasts, at + apart + i), y);
      }
      int out = base(START + step * PARTS + part);
      total.intoArray(sums, out);
      x.intoArray(sums, out + firstSums);
      y.intoArray(sums, out + secondSums);
    }
  }

  private void average(double[][] kept, int k) {
    for (int t = first; t < first + count; t++) {
      int at = START + (t - first) * PARTS;
      double total = sum(at);
      double loss = 0;
      for (int d = 0; d < truth.length; d++) {
        double forecast = sum(at + (1 + d) * TILE * PARTS) / total;
        loss += (forecast - truth[d][t]) * (forecast - truth[d][t]);
        if (kept.length > 0) {
          kept[d][t - k] = forecast;
        }
      }
      squared += loss;
      distance += Math.sqrt(loss);
    }
  }

  private double sum(int at) {
    double[] s = sums;
    return ((s[at] + s[at + 1]) + (s[at + 2] + s[at + 3]))
        + ((s[at + 4] + s[at + 5]) + (s[at + 6] + s[at + 7]));
  }
}
