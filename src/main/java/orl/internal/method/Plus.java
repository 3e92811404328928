package orl.internal.method;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import orl.internal.engine.Learning;
import orl.internal.engine.Weighting;
import orl.internal.io.Resources;
import orl.internal.method.paper.OrlSettings;
import orl.internal.motion.MotionHead;
import orl.internal.motion.OnlineTuning;
import orl.internal.motion.Predictor;
import orl.internal.motion.SceneMap;
import orl.internal.support.Limits;

/**
 * What orl-plus is made of, at one rate and horizon. Its experts are the motion head's, refreshed
 * at every step, and one more: the blend of the offline paths. The engines correct and weigh them.
 */
public final class Plus {
  public static final double COVERAGE = 0.9;

  /** Blends the offline paths. It is fixed, so that the paper's flags leave orl-plus alone. */
  public static final Weighting PATH_WEIGHTS = OrlSettings.PAPER.weighting();

  /** The head was tuned without the offline paths, so they must earn their weight. */
  private static final double PATH_PRIOR = 0.01;

  private final MotionHead head;
  private final double stepsPerSecond;
  private final int horizon;
  private final double coverage;
  private final OnlineTuning tuning;

  public Plus(MotionHead head, double stepsPerSecond, int horizon, double coverage) {
    checkCoverage(coverage);
    this.head = head;
    this.stepsPerSecond = stepsPerSecond;
    this.horizon = horizon;
    this.coverage = coverage;
    tuning = head.tuning(stepsPerSecond, horizon);
  }

  public static void checkCoverage(double coverage) {
    Limits.check(
        coverage > 0 && coverage < 1, "the coverage", "between 0 and 1, such as 0.9", coverage);
  }

  /** The weights of the shipped bundle's head, which the jar carries for use without a bundle. */
  public static byte[] builtInHead() {
    return Resources.bytes("motion.bin");
  }

  public int horizon() {
    return horizon;
  }

  public double coverage() {
    return coverage;
  }

  public int headExperts() {
    return head.experts();
  }

  /** How many steps before t = 0 can matter. The head's forecast of t = 0 is made at t = -k. */
  public int history() {
    return (int) Math.ceil(head.historySeconds() * stepsPerSecond) + horizon;
  }

  public Learning learning() {
    return new Learning(
        tuning.copies(),
        tuning.memory(),
        tuning.stride(),
        tuning.forgetting(),
        tuning.regularizer(),
        tuning.normBound(),
        tuning.initial());
  }

  /** {@code withPaths} tells whether the blend of the offline paths follows the head's experts. */
  public Weighting weighting(boolean withPaths) {
    List<Double> prior = new ArrayList<>(tuning.prior());
    if (withPaths) {
      prior.add(PATH_PRIOR);
    }
    return new Weighting(
        tuning.rate(), tuning.weightForgetting(), tuning.adaptivity(), prior, false);
  }

  public Conformal conformal() {
    return new Conformal(coverage, horizon, stepsPerSecond);
  }

  public Head head(SceneMap map) {
    return new Head(head.predictor(map, stepsPerSecond, horizon));
  }

  /** The motion head in one scene, for one thread. */
  public final class Head {
    private final Predictor predictor;

    private Head(Predictor predictor) {
      this.predictor = predictor;
    }

    /**
     * Forecasts sample {@code now + k} of {@code walk[coordinate][sample]} from those up to {@code
     * now}. The head is planar, so a height goes on at constant velocity.
     *
     * @param out its first {@link #headExperts} of each coordinate are overwritten
     * @return the expected error
     */
    public double predict(double[][] walk, int now, double[][] out) {
      for (int d = 2; d < walk.length; d++) {
        Arrays.fill(out[d], ConstantVelocity.forecast(walk[d], now, horizon, stepsPerSecond));
      }
      return predictor.predict(walk[0], walk[1], now, out[0], out[1]);
    }
  }
}
