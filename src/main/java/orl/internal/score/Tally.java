package orl.internal.score;

import java.util.List;

/**
 * The scores and counts of some batches.
 *
 * @param shortEpisodes how many episodes had no step to score
 * @param scoredWalks how many walks have their first scored episode here
 */
public record Tally(
    List<EpisodeScore> scores, ErrorOverTime overTime, int shortEpisodes, int scoredWalks) {
  /** In the order of the parts. */
  public static Tally sum(List<Tally> parts, RunDescription run) {
    ErrorOverTime overTime = ErrorOverTime.empty(run);
    parts.forEach(part -> overTime.add(part.overTime()));
    return new Tally(
        parts.stream().flatMap(part -> part.scores().stream()).toList(),
        overTime,
        parts.stream().mapToInt(Tally::shortEpisodes).sum(),
        parts.stream().mapToInt(Tally::scoredWalks).sum());
  }
}
