package orl.internal.score;

import java.util.List;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.paper.OrlSettings;

/**
 * What the user chose to compute.
 *
 * @param tuning "theory" if Theorem 1 chose gamma and lambda, and otherwise "given"
 * @param regret whether to find the best fixed M in hindsight
 * @param labels the classes that were asked for; none for people
 */
public record RunSettings(
    OrlSettings orl,
    String tuning,
    double coverage,
    boolean regret,
    Kept kept,
    long seed,
    List<String> labels) {
  /** Which forecasts are written out. */
  public enum Kept {
    NONE,
    HORIZON,
    WHOLE_PATH
  }

  public RunSettings {
    LiveSettings.checkCoverage(coverage);
    labels = List.copyOf(labels);
  }

  public boolean keepsForecasts() {
    return kept != Kept.NONE;
  }
}
