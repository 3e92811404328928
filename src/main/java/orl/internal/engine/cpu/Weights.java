package orl.internal.engine.cpu;

import orl.internal.engine.Weighting;

/** Algorithm 2's weights, one step at a time. Only losses are kept, so nothing can underflow. */
public final class Weights {
  private final Weighting weighting;
  private final double[] losses;
  private final double[] weights;

  public Weights(Weighting weighting, int experts) {
    this.weighting = weighting;
    losses = new double[experts];
    weights = new double[experts];
  }

  /** Charges an expert its squared error of one step. */
  public void charge(int expert, double squaredError) {
    losses[expert] += squaredError;
  }

  /** The weights now, summing to 1. The next call overwrites the array. */
  public double[] current() {
    double least = Double.POSITIVE_INFINITY;
    for (double loss : losses) {
      least = Math.min(least, loss);
    }
    double total = 0;
    for (int i = 0; i < losses.length; i++) {
      weights[i] = StrictMath.exp(-weighting.rate() * (losses[i] - least));
      total += weights[i];
    }
    for (int i = 0; i < losses.length; i++) {
      weights[i] /= total;
    }
    return weights;
  }
}
