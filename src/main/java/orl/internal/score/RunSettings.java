package orl.internal.score;

import java.util.List;
import orl.internal.method.Plus;
import orl.internal.method.paper.OrlSettings;

/**
 * What the user chose to compute.
 *
 * @param tuning "theory" if Theorem 1 chose gamma and lambda, and otherwise "given"
 * @param regret whether to find the best fixed M in hindsight
 * @param forecasts whether every forecast is kept
 * @param labels the classes that were asked for; none for pedestrians
 */
public record RunSettings(
    OrlSettings orl,
    String tuning,
    double coverage,
    boolean ablation,
    boolean regret,
    boolean forecasts,
    long seed,
    List<String> labels) {
  public RunSettings {
    Plus.checkCoverage(coverage);
    labels = List.copyOf(labels);
  }
}
