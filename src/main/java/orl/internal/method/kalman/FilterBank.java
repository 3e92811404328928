package orl.internal.method.kalman;

import orl.internal.method.live.State;

/**
 * Constant-velocity Kalman filters on one walk, from one that believes every position to one that
 * takes most movement for noise. Their gains depend only on the ratio of the two noises, so they
 * need no scale.
 */
public final class FilterBank {
  /** About how many seconds each filter averages over. */
  private static final double[] SMOOTHING = {0.03, 0.1, 0.2, 0.4, 0.8};

  public static final int FILTERS = SMOOTHING.length;

  /**
   * So large, against a measurement noise of 1, that the first two positions decide the velocity.
   */
  private static final double UNKNOWN_VELOCITY = 1e6;

  private final double step;
  private final int dimension;

  /** By filter and coordinate: the position, and the velocity in pixels a second. */
  private final double[] estimates;

  /**
   * By filter: the variance of the position, its covariance with the velocity, and the latter's.
   */
  private final double[] covariances = new double[3 * FILTERS];

  private boolean started;

  public FilterBank(int dimension, double stepsPerSecond) {
    this.dimension = dimension;
    step = 1 / stepsPerSecond;
    estimates = new double[2 * dimension * FILTERS];
  }

  /** Moves on by a step, and takes the position into account if it was seen. */
  public void update(double[] position, boolean seen) {
    for (int filter = 0; filter < FILTERS; filter++) {
      if (started) {
        predict(filter);
        if (seen) {
          correct(filter, position);
        }
      } else {
        covariances[3 * filter] = 1;
        covariances[3 * filter + 2] = UNKNOWN_VELOCITY;
        for (int d = 0; d < dimension; d++) {
          estimates[index(filter, d, dimension)] = position[d];
        }
      }
    }
    started = true;
  }

  private void predict(int filter) {
    double square = SMOOTHING[filter] * SMOOTHING[filter];
    double noise = step * step / (square * square);
    double[] p = covariances;
    int at = 3 * filter;
    p[at] += step * (2 * p[at + 1] + step * (p[at + 2] + noise / 3));
    p[at + 1] += step * (p[at + 2] + noise / 2);
    p[at + 2] += noise;
    for (int d = 0; d < dimension; d++) {
      estimates[index(filter, d, dimension)] += step * velocity(filter, d);
    }
  }

  private void correct(int filter, double[] position) {
    double[] p = covariances;
    int at = 3 * filter;
    double share = 1 / (p[at] + 1);
    p[at + 2] -= p[at + 1] * p[at + 1] * share;
    p[at + 1] *= share;
    p[at] *= share;
    // With a measurement noise of 1, the gains are the new covariances.
    for (int d = 0; d < dimension; d++) {
      double surprise = position[d] - position(filter, d);
      estimates[index(filter, d, dimension)] += p[at] * surprise;
      estimates[index(filter, d, dimension) + 1] += p[at + 1] * surprise;
    }
  }

  /** Where in {@link #estimates} a filter's position is; its velocity follows. */
  static int index(int filter, int coordinate, int dimension) {
    return 2 * (filter * dimension + coordinate);
  }

  double[] estimates() {
    return estimates;
  }

  public double position(int filter, int coordinate) {
    return estimates[index(filter, coordinate, dimension)];
  }

  public double velocity(int filter, int coordinate) {
    return estimates[index(filter, coordinate, dimension) + 1];
  }

  /** Moves every filter's position along a coordinate. */
  public void shift(int coordinate, double offset) {
    for (int filter = 0; filter < FILTERS; filter++) {
      estimates[index(filter, coordinate, dimension)] += offset;
    }
  }

  public void transfer(State state) {
    started = state.flag("started", started);
    state.numbers("estimates", estimates);
    state.numbers("covariances", covariances);
  }
}
