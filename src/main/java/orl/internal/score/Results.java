package orl.internal.score;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import orl.internal.method.Method;
import orl.internal.method.paper.OrlSettings;
import orl.internal.support.Decimals;

/**
 * A finished run.
 *
 * @param shard such as "0/4" if these are one shard's results; otherwise empty
 * @param shortEpisodes how many episodes had no step to score
 * @param scoredWalks how many walks had one
 * @param groups the scenes that the model was not trained on and those that it was, if it was on
 *     any
 */
public record Results(
    RunDescription setup,
    String shard,
    List<EpisodeScore> scores,
    ErrorOverTime overTime,
    int shortEpisodes,
    int scoredWalks,
    Comparison overall,
    Map<String, Comparison> groups,
    Map<String, Comparison> videos) {
  public static final String UNSEEN = "unseen";
  public static final String TRAINED_ON = "trained_on";

  /** {@code scores} must not be empty. */
  public static Results of(
      RunDescription setup,
      String shard,
      List<EpisodeScore> scores,
      ErrorOverTime overTime,
      int shortEpisodes,
      int scoredWalks) {
    Map<String, Comparison> groups = new LinkedHashMap<>();
    Comparison overall = Comparison.of(scores, setup);
    List<EpisodeScore> seen =
        scores.stream().filter(s -> setup.trainedOn().contains(s.scene())).toList();
    if (seen.size() == scores.size()) {
      groups.put(TRAINED_ON, overall);
    } else if (!seen.isEmpty()) {
      groups.put(
          UNSEEN,
          Comparison.of(
              scores.stream().filter(s -> !setup.trainedOn().contains(s.scene())).toList(), setup));
      groups.put(TRAINED_ON, Comparison.of(seen, setup));
    }
    Map<String, Comparison> videos = new LinkedHashMap<>();
    scores.stream()
        .collect(
            Collectors.groupingBy(EpisodeScore::scene, LinkedHashMap::new, Collectors.toList()))
        .forEach((scene, own) -> videos.put(scene, Comparison.of(own, setup)));
    return new Results(
        setup, shard, scores, overTime, shortEpisodes, scoredWalks, overall, groups, videos);
  }

  public static String title(String group) {
    return group.equals(UNSEEN)
        ? "Videos that the model never saw"
        : "Videos that the model was trained or tuned on";
  }

  /** Such as "12 pedestrians, 14 episodes, 3,000 scored steps". */
  public static String size(Comparison comparison) {
    return String.join(
        ", ",
        Decimals.count(comparison.pedestrians(), "pedestrian"),
        Decimals.count(comparison.episodes(), "episode"),
        Decimals.count(comparison.steps(), "scored step"));
  }

  /** What a reader must know before quoting these figures. */
  public List<String> caveats() {
    List<String> caveats = new ArrayList<>();
    if (setup.simulated()) {
      caveats.add("SIMULATED data: these figures say nothing about real pedestrians.");
    }
    if (setup.settings().orl().hindsight()) {
      caveats.add("HINDSIGHT weights: orl and offline-experts look k - 1 steps into the future.");
    }
    if (!shard.isEmpty()) {
      caveats.add("SHARD " + shard + " only: merge all shards for the whole result.");
    }
    return caveats;
  }

  /**
   * orl's squared error less a comparator's, summed over all episodes, in the data's unit squared.
   */
  public double regret(ToDoubleFunction<EpisodeScore> comparator) {
    return setup
        .units()
        .area(
            scores.stream()
                .mapToDouble(s -> s.squared()[Method.ORL.index()] - comparator.applyAsDouble(s))
                .sum());
  }

  /** The settings of orl, for people. */
  public String describeSettings() {
    OrlSettings orl = setup.settings().orl();
    return Decimals.format(
        "k = %d (%s s), p = %d, gamma = %s, lambda = %s, eps = %s, D = %s%s",
        orl.horizon(),
        Decimals.brief(orl.horizon() / setup.stepsPerSecond()),
        orl.memory(),
        Decimals.brief(orl.forgetting()),
        Decimals.brief(orl.learningRate()),
        Decimals.brief(orl.regularizer()),
        Decimals.brief(orl.normBound()),
        orl.hold() ? ", initial hold" : "");
  }

  /** How orl-plus's radius did, for people. */
  public String describeCoverage(Comparison comparison) {
    return Decimals.format(
        "orl-plus's radius held %.1f%% of positions (asked: %s%%) and averaged %s %s.",
        100 * comparison.coverage(),
        Decimals.brief(100 * setup.settings().coverage()),
        Decimals.error(comparison.meanRadius()),
        setup.units().name());
  }

  /** orl's regret, for people. */
  public String describeRegret() {
    double steps = (double) overall.steps();
    String unit = " " + setup.units().name() + "^2";
    return "orl's regret per step: "
        + Decimals.error(regret(EpisodeScore::bestCorrected) / steps)
        + unit
        + " against the best corrected expert"
        + (setup.settings().regret()
            ? ", "
                + Decimals.error(regret(EpisodeScore::bestFixed) / steps)
                + unit
                + " against the best fixed M."
            : ".");
  }
}
