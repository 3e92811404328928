package orl.internal.run;

import java.util.List;
import orl.internal.score.EpisodeScore;
import orl.internal.score.ErrorOverTime;

/**
 * One batch's results.
 *
 * @param scoredWalks how many walks have their first scored episode here
 * @param portrayed the places in {@code scores} of the episodes whose portraits were kept
 */
record BatchResult(
    int formatVersion,
    String fingerprint,
    int index,
    List<EpisodeScore> scores,
    ErrorOverTime overTime,
    int shortEpisodes,
    int scoredWalks,
    List<Integer> portrayed) {
  static final int VERSION = 1;
}
