package orl.internal.method.live;

import java.util.stream.IntStream;
import orl.internal.method.paper.OrlSettings;
import orl.internal.support.Limits;

/**
 * What the live methods are asked for.
 *
 * @param orl the paper's settings; all methods take the horizon from them
 * @param frameStep frame numbers between samples
 * @param past how many samples of a walk precede its first forecast
 * @param coverage how often a radius should hold the truth
 * @param horizons the most horizons at which methods learn
 */
public record LiveSettings(
    OrlSettings orl,
    double stepsPerSecond,
    long frameStep,
    int past,
    double coverage,
    int horizons,
    Outputs outputs) {
  /** The horizons of a whole path. */
  private static final int WHOLE_PATH = 12;

  public static final double COVERAGE = 0.9;

  /** Seconds between the forecasts that a method keeps to learn from. Nearer ones add little. */
  private static final double EXAMPLE_SECONDS = 0.4;

  private static final int MOST_OPEN_EXAMPLES = 64;

  public LiveSettings {
    Limits.check(
        stepsPerSecond >= 1e-6 && stepsPerSecond <= 1000,
        "samples a second",
        "between 1e-6 and 1000",
        stepsPerSecond);
    Limits.check(
        past >= 0 && past <= Limits.HORIZON,
        "the past",
        "between 0 and " + Limits.HORIZON + " steps",
        past);
    checkCoverage(coverage);
  }

  /** With as many horizons as the outputs need. */
  public LiveSettings(
      OrlSettings orl,
      double stepsPerSecond,
      long frameStep,
      int past,
      double coverage,
      Outputs outputs) {
    this(
        orl,
        stepsPerSecond,
        frameStep,
        past,
        coverage,
        outputs.needsPath() ? WHOLE_PATH : 1,
        outputs);
  }

  /** A whole path from so many horizons, or with 1, the horizon alone. */
  public LiveSettings(
      OrlSettings orl,
      double stepsPerSecond,
      long frameStep,
      int past,
      double coverage,
      int horizons) {
    this(
        orl,
        stepsPerSecond,
        frameStep,
        past,
        coverage,
        horizons,
        horizons > 1 ? Outputs.WHOLE_PATH : Outputs.HORIZON);
  }

  public static void checkCoverage(double coverage) {
    Limits.check(
        coverage > 0 && coverage < 1, "the coverage", "between 0 and 1, such as 0.9", coverage);
  }

  public int horizon() {
    return orl.horizon();
  }

  /** The first step that is reported: 1 for a whole path, and otherwise the horizon. */
  public int firstStep() {
    return outputs.wholePath() ? 1 : horizon();
  }

  /** The nearest whole number of steps, and at least one. */
  public int steps(double seconds) {
    return (int) Math.max(1, Math.round(seconds * stepsPerSecond));
  }

  /** Steps between a walk's training examples. */
  public int exampleStride() {
    return Math.max(
        steps(EXAMPLE_SECONDS), (horizon() + MOST_OPEN_EXAMPLES - 1) / MOST_OPEN_EXAMPLES);
  }

  /** How many of a walk's examples wait at once at this horizon, and so tell much the same. */
  public double overlap(int steps) {
    return Math.max(1, (double) steps / exampleStride());
  }

  /**
   * The steps ahead at which methods learn, ascending to the horizon. A path runs straight between
   * them, and they are closer at its start.
   */
  public int[] learnedHorizons() {
    int count = Math.min(horizon(), horizons);
    double spare = horizon() - count;
    return IntStream.rangeClosed(1, count)
        .map(i -> i + (int) Math.round(spare * i * i / (count * count)))
        .toArray();
  }
}
