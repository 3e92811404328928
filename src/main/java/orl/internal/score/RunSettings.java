package orl.internal.score;

import java.util.List;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.Outputs;
import orl.internal.method.paper.OrlSettings;

/**
 * What the user chose to compute.
 *
 * @param tuning "theory" if Theorem 1 chose gamma and lambda, and otherwise "given"
 * @param regret whether to find the best fixed M in hindsight
 * @param labels the classes that were asked for; none for people
 * @param futures how many; null for none, which keeps the fingerprints of stored shards
 * @param coversPath true if the coverage is about whole paths, and otherwise null
 */
public record RunSettings(
    OrlSettings orl,
    String tuning,
    double coverage,
    boolean regret,
    Kept kept,
    long seed,
    List<String> labels,
    Integer futures,
    Boolean coversPath) {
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

  /** With no futures, and a radius for each step on its own. */
  public RunSettings(
      OrlSettings orl,
      String tuning,
      double coverage,
      boolean regret,
      Kept kept,
      long seed,
      List<String> labels) {
    this(orl, tuning, coverage, regret, kept, seed, labels, null, null);
  }

  /** With the futures and the kind of coverage of {@code outputs}. */
  public RunSettings with(Outputs outputs) {
    return new RunSettings(
        orl,
        tuning,
        coverage,
        regret,
        kept,
        seed,
        labels,
        outputs.futures() > 0 ? outputs.futures() : null,
        outputs.coversPath() ? true : null);
  }

  public Outputs outputs() {
    return new Outputs(kept == Kept.WHOLE_PATH, futures == null ? 0 : futures, coversPath != null);
  }

  public boolean keepsForecasts() {
    return kept != Kept.NONE;
  }
}
