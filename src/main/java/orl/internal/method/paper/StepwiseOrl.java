package orl.internal.method.paper;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import orl.internal.engine.Problem;
import orl.internal.engine.cpu.Learner;
import orl.internal.engine.cpu.Weights;

/**
 * What an engine computes for orl on one episode, one step at a time, in memory that does not grow.
 * Advice is laid out as {@code [coordinate][expert]}.
 */
public final class StepwiseOrl {
  private final int dimension;
  private final int experts;
  private final int horizon;
  private final int memory;
  private final Learner.Workspace workspace;
  private final Learner[] learners;
  private final Weights weights;

  // Rings by step, each step's numbers by expert and then coordinate.
  private final double[][] advised;
  private final double[][] corrected;
  private final double[][] residuals;

  private long now;

  public StepwiseOrl(int dimension, int experts, OrlSettings settings) {
    this.dimension = dimension;
    this.experts = experts;
    horizon = settings.horizon();
    memory = settings.memory();
    workspace = new Learner.Workspace(dimension, settings.learning());
    learners = new Learner[horizon * experts];
    weights = new Weights(settings.weighting(), experts);
    advised = new double[horizon][];
    corrected = new double[horizon][];
    residuals = new double[horizon + memory][];
  }

  /** Roughly the most memory that one takes. */
  public static long bytes(int dimension, int experts, OrlSettings settings) {
    long size = (long) dimension * settings.memory();
    long learner = (size + dimension + 2) * (size + 4) * Double.BYTES;
    return learner * settings.horizon() * experts
        + (3L * settings.horizon() + settings.memory()) * (dimension * experts + 4) * Double.BYTES;
  }

  /** The weights after each step of an episode, as {@code [expert][t]}. The engines keep none. */
  public static double[][] weightsOver(Problem episode, OrlSettings settings) {
    int experts = episode.experts();
    IntFunction<double[][]> at =
        t ->
            Arrays.stream(episode.advice())
                .map(all -> Arrays.copyOfRange(all, t * experts, (t + 1) * experts))
                .toArray(double[][]::new);
    StepwiseOrl orl = new StepwiseOrl(episode.dimension(), experts, settings);
    IntStream.range(0, settings.horizon()).forEach(t -> orl.adviseEarly(t, at.apply(t)));
    double[][] weights = new double[experts][episode.steps()];
    for (int t = 0; t < episode.steps(); t++) {
      int step = t;
      // Forecasts beyond the episode are never charged, so any advice will do for them.
      orl.step(
          Arrays.stream(episode.truth()).mapToDouble(values -> values[step]).toArray(),
          at.apply(Math.min(t + settings.horizon(), episode.steps() - 1)));
      double[] shares = orl.weights.current();
      for (int i = 0; i < experts; i++) {
        weights[i][t] = shares[i];
      }
    }
    return weights;
  }

  /** Gives the advice for a step before k. */
  public void adviseEarly(int step, double[][] advice) {
    advised[step] = new double[experts * dimension];
    Arrays.setAll(advised[step], at -> advice[at % dimension][at / dimension]);
  }

  /**
   * Takes the position at the next step t and the advice for t + k; returns the forecast of t + k.
   */
  public double[] step(double[] position, double[][] advice) {
    int slot = (int) (now % horizon);
    double[] e = new double[experts * dimension];
    Arrays.setAll(e, at -> position[at % dimension] - advised[slot][at]);
    residuals[(int) (now % residuals.length)] = e;
    for (int i = 0; now >= horizon && i < experts; i++) {
      double loss = 0;
      for (int d = 0; d < dimension; d++) {
        double error = position[d] - corrected[slot][i * dimension + d];
        loss += error * error;
      }
      weights.charge(i, loss);
    }

    adviseEarly(slot, advice);
    corrected[slot] = advised[slot].clone();
    for (int i = 0; i < experts; i++) {
      correct(slot * experts + i, i, e, corrected[slot]);
    }
    now++;

    double[] shares = weights.current();
    double[] forecast = new double[dimension];
    for (int at = 0; at < e.length; at++) {
      forecast[at % dimension] += shares[at / dimension] * corrected[slot][at];
    }
    return forecast;
  }

  private void correct(int learner, int expert, double[] e, double[] forecasts) {
    if (now < horizon) {
      learners[learner] = new Learner(workspace);
    } else {
      learners[learner].update(
          regressor(expert, now - horizon),
          Arrays.copyOfRange(e, expert * dimension, (expert + 1) * dimension));
    }
    double[] z = regressor(expert, now);
    for (int d = 0; d < dimension; d++) {
      forecasts[expert * dimension + d] += learners[learner].predict(z, d);
    }
  }

  private double[] regressor(int expert, long last) {
    double[] z = new double[dimension * memory];
    long t = last;
    for (int at = z.length - dimension; at >= 0 && t >= 0; at -= dimension, t--) {
      System.arraycopy(
          residuals[(int) (t % residuals.length)], expert * dimension, z, at, dimension);
    }
    return z;
  }
}
