package orl.internal.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import orl.internal.method.Method;
import orl.internal.method.Orl;
import orl.internal.method.paper.OrlSettings;
import orl.internal.score.Comparison;
import orl.internal.score.EpisodeScore;
import orl.internal.score.Estimate;
import orl.internal.score.Results;
import orl.internal.score.RunDescription;
import orl.internal.support.Decimals;

/** A run's results in words, the same in the terminal and on the page. */
public record Captions(Results results) {
  private RunDescription run() {
    return results.run();
  }

  /** Such as "9.76 px". */
  public String length(double inUnits) {
    return Decimals.error(inUnits) + " " + run().units().name();
  }

  public String horizon() {
    return Decimals.brief(Math.round(1000 * run().horizon() / run().stepsPerSecond()) / 1000.0)
        + " s";
  }

  /**
   * The result in one sentence: the lead method against the best that needs no hindsight and no
   * orl.
   */
  public String headline() {
    Comparison comparison = results.headline();
    String sentence =
        (run().data().simulated() ? "On SIMULATED data, " : "")
            + run().methods().get(0).label()
            + " is off by "
            + length(comparison.rows().get(0).ade().value())
            + " on average, "
            + horizon()
            + " ahead, on "
            + people(comparison)
            + whose();
    return sentence
        + comparison.differences().stream()
            .filter(
                d ->
                    d.method().name().equals(run().lead())
                        && d.baseline().role() == Method.Role.BASELINE
                        && !d.baseline().hindsight())
            .max(Comparator.comparingDouble(d -> d.ade().value()))
            .map(this::against)
            .orElse("")
        + ".";
  }

  /** Where a baseline is all but exact, as on a straight line, a percentage would say nothing. */
  private String against(Comparison.Difference difference) {
    double percent = difference.percent().value();
    boolean exact = difference.ade().value() > 0 && !(percent > 0 && percent < 1000);
    return Decimals.format(
        ": %s %s than %s, the best baseline%s",
        exact ? length(difference.ade().value()) : Decimals.format("%.1f%%", Math.abs(percent)),
        difference.ade().value() <= 0 ? "less" : "more",
        difference.baseline().name(),
        exact ? "" : doubt(difference.percent()));
  }

  private String whose() {
    return results.groups().isEmpty()
        ? ""
        : results.groups().containsKey(Results.UNSEEN)
            ? " in videos that the model never saw"
            : " in videos that the model was trained on";
  }

  private static String doubt(Estimate percent) {
    if (percent.interval().isEmpty()) {
      return " (too few for an interval)";
    }
    double sign = percent.value() <= 0 ? -1 : 1;
    double[] ends = percent.interval().stream().mapToDouble(end -> sign * end).sorted().toArray();
    return Decimals.format(" (95%% interval: %.1f to %.1f%%)", ends[0], ends[1]);
  }

  public static String title(String group) {
    return group.equals(Results.UNSEEN)
        ? "Videos that the model never saw"
        : "Videos that the model was trained or tuned on";
  }

  private String people(Comparison comparison) {
    String noun = run().data().reading().noun();
    return noun.equals("person") && comparison.people() != 1
        ? Decimals.format("%,d people", comparison.people())
        : Decimals.count(comparison.people(), noun);
  }

  /** Such as "12 pedestrians, 14 episodes, 3,000 scored steps". */
  public String size(Comparison comparison) {
    return String.join(
        ", ",
        people(comparison),
        Decimals.count(comparison.episodes(), "episode"),
        Decimals.count(comparison.steps(), "scored step"));
  }

  /** What a reader must know before quoting these figures. */
  public List<String> caveats() {
    List<String> caveats = new ArrayList<>();
    if (run().data().simulated()) {
      caveats.add("SIMULATED data: these figures say nothing about real pedestrians.");
    }
    if (run().settings().orl().hindsight()) {
      caveats.add("HINDSIGHT weights: orl and offline-experts look k - 1 steps into the future.");
    }
    run().data().reading().notes().stream()
        .filter(note -> note.startsWith("HINDSIGHT"))
        .forEach(caveats::add);
    if (!results.shard().isEmpty()) {
      caveats.add("SHARD " + results.shard() + " only: merge all shards for the whole result.");
    }
    return caveats;
  }

  /** The settings of orl. */
  public String settings() {
    OrlSettings orl = run().settings().orl();
    return Decimals.format(
        "k = %d (%s), p = %d, gamma = %s, lambda = %s, eps = %s, D = %s%s",
        orl.horizon(),
        horizon(),
        orl.memory(),
        Decimals.brief(orl.forgetting()),
        Decimals.brief(orl.learningRate()),
        Decimals.brief(orl.regularizer()),
        Decimals.brief(orl.normBound()),
        orl.hold() ? ", initial hold" : "");
  }

  /** How the lead method's radius did. */
  public String coverage(Comparison comparison) {
    Comparison.Row lead = comparison.rows().get(0);
    return Decimals.format(
        "%s's radius held %.1f%% of positions (asked: %s%%%s) and averaged %s.",
        run().lead(),
        100 * lead.coverage(),
        Decimals.brief(100 * run().settings().coverage()),
        run().settings().outputs().coversPath() ? " of whole paths" : "",
        length(lead.meanRadius()));
  }

  /** How often whole paths stayed inside their radii; empty if that was not measured. */
  public Optional<String> pathCoverage() {
    return results
        .pathCoverage()
        .map(
            share ->
                Decimals.format(
                    "Over all scenes, %.1f%% of whole paths stayed inside %s's radii.",
                    100 * share, run().lead()));
  }

  /** How the futures did: a sentence for each method that gave some. */
  public List<String> futures(Comparison comparison) {
    List<String> lines = new ArrayList<>();
    comparison
        .futures()
        .forEach(
            (method, tally) ->
                lines.add(
                    Decimals.format(
                        "%s, best of %s: %s over the path, %s at its end. The first claimed %.1f%%"
                            + " and was the nearest in %.1f%%.",
                        method,
                        Decimals.count(Math.round(tally.meanFutures()), "future"),
                        length(run().units().length(tally.minAde(tally.size()))),
                        length(run().units().length(tally.minFde(tally.size()))),
                        100 * tally.first().probability(),
                        100 * tally.first().winRate())));
    return lines;
  }

  /** Why a comparison has no intervals; empty if it has. */
  public Optional<String> tooFew(Comparison comparison) {
    return comparison.people() >= Comparison.FEWEST_FOR_INTERVALS
        ? Optional.empty()
        : Optional.of(
            "No intervals: with fewer than "
                + Comparison.FEWEST_FOR_INTERVALS
                + " tracks they would mislead.");
  }

  /** orl's regret; empty if it did not run. */
  public Optional<String> regret() {
    double steps =
        results.tally().scores().stream().mapToDouble(score -> score.regret().steps()).sum();
    String unit = " " + run().units().name() + "^2";
    return !run().has(Orl.NAME)
        ? Optional.empty()
        : Optional.of(
            "orl's regret per step: "
                + Decimals.error(results.regret(EpisodeScore.Regret::bestCorrected) / steps)
                + unit
                + " against the best corrected expert"
                + (run().settings().regret()
                    ? ", "
                        + Decimals.error(results.regret(EpisodeScore.Regret::bestFixed) / steps)
                        + unit
                        + " against the best fixed M."
                    : "."));
  }

  /** How many walks went unscored; empty for a shard, which cannot tell. */
  public Optional<String> unscored() {
    int walks = run().data().reading().walks();
    return !results.shard().isEmpty()
        ? Optional.empty()
        : Optional.of(
            Decimals.format(
                "%,d of %s had no step to score (too short, or without experts).",
                walks - results.tally().scoredWalks(), Decimals.count(walks, "walk")));
  }
}
