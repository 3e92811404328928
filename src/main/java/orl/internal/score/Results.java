package orl.internal.score;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/**
 * A finished run.
 *
 * @param shard such as "0/4" if these are one shard's results; otherwise empty
 * @param groups the scenes that the model was not trained on and those that it was, if it was on
 *     any
 * @param paperWalks a typical walk of each of the paper's two scenes, or of test videos in their
 *     place
 */
public record Results(
    RunDescription run,
    String shard,
    Tally tally,
    Comparison overall,
    Map<String, Comparison> groups,
    Map<String, Comparison> videos,
    List<EpisodeDetail> paperWalks) {
  public static final String UNSEEN = "unseen";
  public static final String TRAINED_ON = "trained_on";

  /** {@code tally} must have a score. */
  public static Results of(RunDescription run, String shard, Tally tally) {
    Function<List<EpisodeScore>, Comparison> compare =
        some ->
            Comparison.of(some, run.methods(), run.units(), run.settings().seed())
                .with(
                    Tally.sum(
                        some.stream()
                            .map(score -> score.id().scene())
                            .distinct()
                            .map(scene -> tally.futures().getOrDefault(scene, Map.of()))));
    List<EpisodeScore> scores = tally.scores();
    Comparison overall = compare.apply(scores);
    Map<Boolean, List<EpisodeScore>> seen =
        scores.stream()
            .collect(
                Collectors.partitioningBy(
                    score -> run.models().trainedOn().contains(score.id().scene())));
    Map<String, Comparison> groups = new LinkedHashMap<>();
    if (seen.get(false).isEmpty()) {
      groups.put(TRAINED_ON, overall);
    } else if (!seen.get(true).isEmpty()) {
      groups.put(UNSEEN, compare.apply(seen.get(false)));
      groups.put(TRAINED_ON, compare.apply(seen.get(true)));
    }
    Map<String, Comparison> videos = new LinkedHashMap<>();
    scores.stream()
        .collect(
            Collectors.groupingBy(
                score -> score.id().scene(), LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (scene, own) ->
                videos.put(scene, own.size() == scores.size() ? overall : compare.apply(own)));
    return new Results(run, shard, tally, overall, groups, videos, List.of());
  }

  public Results withPaperWalks(List<EpisodeDetail> walks) {
    return new Results(run, shard, tally, overall, groups, videos, walks);
  }

  /**
   * The share of the lead method's whole paths that stayed inside their radii, if that was
   * measured.
   */
  public Optional<Double> pathCoverage() {
    return Optional.of(tally.coverage().paths())
        .filter(paths -> paths.count() > 0 && run.methods().get(0).radius())
        .map(ErrorTally::coverage);
  }

  /** The scenes that the model never saw, or all if it saw them all. */
  public Comparison headline() {
    return groups.getOrDefault(UNSEEN, overall);
  }

  /**
   * orl's squared error less a comparator's, summed over all episodes, in the data's unit squared.
   */
  public double regret(ToDoubleFunction<EpisodeScore.Regret> comparator) {
    return run.units()
        .area(
            tally.scores().stream()
                .map(EpisodeScore::regret)
                .mapToDouble(r -> r.own() - comparator.applyAsDouble(r))
                .sum());
  }
}
