package orl.internal.method.paper;

import java.util.Arrays;
import java.util.Optional;
import orl.internal.engine.Learning;
import orl.internal.engine.Weighting;
import orl.internal.engine.cpu.Learner;
import orl.internal.engine.cpu.Weights;

/**
 * What an engine computes for one episode, one step at a time, in memory that does not grow. Advice
 * is laid out as {@code [coordinate][expert]}.
 */
public final class StepwiseOrl {
  /** Stands for an expert that has nothing to say about an early step. */
  public static final double NO_ADVICE = Double.NaN;

  private final int dimension;
  private final int experts;
  private final int horizon;
  private final Learning learning;
  private final Learner.Workspace workspace;
  private final Learner[] learners;
  private final Weights weights;

  // Rings by step, each step's numbers by expert and then coordinate.
  private final double[][] advised;
  private final double[][] corrected;
  private final double[][] residuals;
  private long now;

  public StepwiseOrl(
      int dimension, int experts, int horizon, Optional<Learning> learning, Weighting weighting) {
    this.dimension = dimension;
    this.experts = experts;
    this.horizon = horizon;
    this.learning = learning.orElse(null);
    workspace = learning.map(l -> new Learner.Workspace(dimension, l)).orElse(null);
    learners = new Learner[learning.map(Learning::copies).orElse(0) * experts];
    weights = new Weights(weighting, experts);
    advised = new double[horizon][];
    corrected = new double[horizon][];
    residuals = new double[learning.map(l -> span(horizon, l)).orElse(1)][];
  }

  private static int span(int horizon, Learning learning) {
    return horizon + (learning.memory() - 1) * learning.stride() + 1;
  }

  /** Roughly the most memory that one takes. */
  public static long bytes(int dimension, int experts, int horizon, Learning learning) {
    long size = (long) dimension * learning.memory();
    long learner = (size + dimension + 2) * (size + 4) * Double.BYTES;
    return learner * learning.copies() * experts
        + (2L * horizon + span(horizon, learning)) * (dimension * experts + 4) * Double.BYTES;
  }

  /** Gives the advice for a step before k. Where there is none, the residuals are zero. */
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
    for (int at = 0; advised[slot] != null && at < e.length; at++) {
      e[at] = Double.isNaN(advised[slot][at]) ? 0 : position[at % dimension] - advised[slot][at];
    }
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
    for (int i = 0; learning != null && i < experts; i++) {
      correct(i, e, corrected[slot]);
    }
    now++;
    double[] shares = weights.current();
    double[] forecast = new double[dimension];
    for (int at = 0; at < e.length; at++) {
      forecast[at % dimension] += shares[at / dimension] * corrected[slot][at];
    }
    return forecast;
  }

  private void correct(int expert, double[] e, double[] forecasts) {
    int at = (int) (now % learning.copies()) * experts + expert;
    if (learners[at] == null) {
      learners[at] = new Learner(workspace);
    }
    if (now >= horizon) {
      learners[at].update(
          regressor(expert, now - horizon),
          Arrays.copyOfRange(e, expert * dimension, (expert + 1) * dimension));
    }
    double[] z = regressor(expert, now);
    for (int d = 0; d < dimension; d++) {
      forecasts[expert * dimension + d] += learners[at].predict(z, d);
    }
  }

  private double[] regressor(int expert, long last) {
    double[] z = new double[dimension * learning.memory()];
    long t = last;
    for (int at = z.length - dimension;
        at >= 0 && t >= 0;
        at -= dimension, t -= learning.stride()) {
      System.arraycopy(
          residuals[(int) (t % residuals.length)], expert * dimension, z, at, dimension);
    }
    return z;
  }

  /** The weights of the last forecast. */
  public double[] weights() {
    return weights.current().clone();
  }
}
