package orl.internal.method.live;

/** How a scene's latest forecasts at the horizon turned out: means over about 1,000 examples. */
public final class RecentErrors {
  private static final double MEMORY = 1000;

  private double examples;
  private double error;
  private double kalmanError;
  private double coverage;

  /** The errors are in pixels. */
  public void add(double weight, double own, double kalman, boolean covered) {
    examples += weight;
    double share = weight / Math.min(examples, MEMORY);
    error += share * (own - error);
    kalmanError += share * (kalman - kalmanError);
    coverage += share * ((covered ? 1 : 0) - coverage);
  }

  /** How many training examples there have been in all. The means are unknown while it is 0. */
  public double examples() {
    return examples;
  }

  public double error() {
    return error;
  }

  public double kalmanError() {
    return kalmanError;
  }

  public double coverage() {
    return coverage;
  }

  public void transfer(State scene, int horizon) {
    scene.group(
        "recent " + horizon,
        state -> {
          examples = state.number("examples", examples);
          error = state.number("error", error);
          kalmanError = state.number("kalman error", kalmanError);
          coverage = state.number("coverage", coverage);
        });
  }
}
