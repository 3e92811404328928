package orl.internal.score;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * The scores and counts of some batches.
 *
 * @param shortEpisodes how many episodes had no step to score
 * @param scoredWalks how many walks have their first scored episode here
 * @param futures by scene and method
 */
public record Tally(
    List<EpisodeScore> scores,
    ErrorOverTime overTime,
    int shortEpisodes,
    int scoredWalks,
    CoverageGroups coverage,
    Map<String, Map<String, FutureTally>> futures) {
  /** Shards before version 3 have neither groups nor futures. */
  public Tally {
    coverage = Objects.requireNonNullElseGet(coverage, CoverageGroups::empty);
    futures = Objects.requireNonNullElse(futures, Map.of());
  }

  /** In the order of the parts. */
  public static Tally sum(List<Tally> parts, RunDescription run) {
    ErrorOverTime overTime = ErrorOverTime.empty(run);
    parts.forEach(part -> overTime.add(part.overTime()));
    CoverageGroups coverage = CoverageGroups.empty();
    parts.forEach(part -> coverage.add(part.coverage()));
    Map<String, Map<String, FutureTally>> futures = new HashMap<>();
    for (Tally part : parts) {
      part.futures()
          .forEach((scene, own) -> futures.merge(scene, own, (a, b) -> sum(Stream.of(a, b))));
    }
    return new Tally(
        parts.stream().flatMap(part -> part.scores().stream()).toList(),
        overTime,
        parts.stream().mapToInt(Tally::shortEpisodes).sum(),
        parts.stream().mapToInt(Tally::scoredWalks).sum(),
        coverage,
        futures);
  }

  /** Sums the tallies of each method. Methods that gave no futures are left out. */
  public static Map<String, FutureTally> sum(Stream<Map<String, FutureTally>> parts) {
    Map<String, FutureTally> sum = new LinkedHashMap<>();
    parts.forEach(part -> part.forEach((method, own) -> sum.merge(method, own, FutureTally::plus)));
    sum.values().removeIf(own -> own.first().count() == 0);
    return sum;
  }
}
