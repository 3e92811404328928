package orl.internal.score;

import java.util.List;
import java.util.Objects;

/**
 * The scores and counts of some batches.
 *
 * @param shortEpisodes how many episodes had no step to score
 * @param scoredWalks how many walks have their first scored episode here
 */
public record Tally(
    List<EpisodeScore> scores,
    ErrorOverTime overTime,
    int shortEpisodes,
    int scoredWalks,
    CoverageGroups coverage) {
  /** Shards before version 3 have no groups. */
  public Tally {
    coverage = Objects.requireNonNullElseGet(coverage, CoverageGroups::empty);
  }

  /** In the order of the parts. */
  public static Tally sum(List<Tally> parts, RunDescription run) {
    ErrorOverTime overTime = ErrorOverTime.empty(run);
    parts.forEach(part -> overTime.add(part.overTime()));
    CoverageGroups coverage = CoverageGroups.empty();
    parts.forEach(part -> coverage.add(part.coverage()));
    return new Tally(
        parts.stream().flatMap(part -> part.scores().stream()).toList(),
        overTime,
        parts.stream().mapToInt(Tally::shortEpisodes).sum(),
        parts.stream().mapToInt(Tally::scoredWalks).sum(),
        coverage);
  }
}
