package orl.internal.method.live;

/** One forecast in pixels: of the horizon's step, or of every step up to it. It is reused. */
public final class Prediction {
  private static final int MOST_COORDINATES = 3;

  private final int firstStep;
  private final double[][] positions;
  private final double[] radii;
  private final double[] origin = new double[MOST_COORDINATES];
  private int dimension;
  private int reached;

  public Prediction(LiveSettings settings) {
    firstStep = settings.horizons() > 1 ? 1 : settings.horizon();
    radii = new double[settings.horizon() + 1 - firstStep];
    positions = new double[radii.length][MOST_COORDINATES];
  }

  /** Starts a forecast for a walk that is at {@code position}. */
  public void start(double[] position) {
    dimension = position.length;
    System.arraycopy(position, 0, origin, 0, dimension);
    reached = 0;
  }

  /**
   * Sets a step beyond the last that was set. Any between them lie on a straight line.
   *
   * @param radius infinite for no bound
   */
  public void reach(int step, double[] position, double radius) {
    for (int between = Math.max(reached + 1, firstStep); between < step; between++) {
      double share = (double) (between - reached) / (step - reached);
      double[] from = reached == 0 ? origin : position(reached);
      for (int d = 0; d < dimension; d++) {
        position(between)[d] = from[d] + share * (position[d] - from[d]);
      }
      radii[between - firstStep] =
          (reached == 0 ? 0 : (1 - share) * radius(reached)) + share * radius;
    }
    System.arraycopy(position, 0, position(step), 0, dimension);
    radii[step - firstStep] = radius;
    reached = step;
  }

  /** The first step that it holds: 1 for a whole path, and otherwise the horizon. */
  public int firstStep() {
    return firstStep;
  }

  /** The horizon. */
  public int lastStep() {
    return firstStep + radii.length - 1;
  }

  /** It has room for three coordinates. */
  public double[] position(int step) {
    return positions[step - firstStep];
  }

  public double radius(int step) {
    return radii[step - firstStep];
  }

  /** How far a step is from the truth, which is {@code [coordinate][step]}. */
  public double distance(int step, double[][] truth) {
    double square = 0;
    for (int d = 0; d < dimension; d++) {
      square += (position(step)[d] - truth[d][step]) * (position(step)[d] - truth[d][step]);
    }
    return Math.sqrt(square);
  }
}
