package orl.internal.experts;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import orl.internal.tracks.TimedRows;
import orl.internal.tracks.Video;
import orl.internal.tracks.Walk;

/**
 * The stretch of a walk that one set of offline paths covers.
 *
 * @param number counts the track's episodes from 0
 * @param start the walk's sample at t = 0
 * @param steps T + 1
 */
public record Episode(Walk walk, int number, int start, int steps) {
  /**
   * A video's episodes: one after each walk's past, and more for as long as the walk lasts. Each
   * starts at a position that was seen, since a filled one would tell of the future.
   *
   * @param every steps from one's start to the next one's
   * @param reach the most steps after t = 0
   * @param least the fewest steps after t = 0 for which a later episode is made
   */
  static List<Episode> cut(Video video, int past, int every, int reach, int least) {
    List<Episode> episodes = new ArrayList<>();
    Map<String, Integer> counts = new HashMap<>();
    for (Walk walk : video.walks()) {
      int last = walk.length() - 1;
      int first = walk.filled().nextClearBit(past);
      for (int start = first;
          start <= last - (start == first ? 0 : least);
          start = walk.filled().nextClearBit(start + every)) {
        episodes.add(
            new Episode(
                walk,
                counts.merge(walk.track(), 1, Integer::sum) - 1,
                start,
                Math.min(last - start, reach) + 1));
      }
    }
    return episodes;
  }

  /** The steps t whose forecasts of t + k can be scored: both positions were seen. */
  public BitSet scored(int horizon) {
    BitSet scored = new BitSet();
    if (steps > horizon) {
      scored.set(0, steps - horizon);
      scored.andNot(walk.filled().get(start, start + steps));
      scored.andNot(walk.gaps().get(start + horizon, start + steps));
    }
    return scored;
  }

  public String track() {
    return walk.track();
  }

  /** The frame of step t. */
  public long frame(int t) {
    return walk.frame(start) + t * walk.frameStep();
  }

  /** r, as {@code [coordinate][t]}. */
  public double[][] truth() {
    return walk.positions(start, start + steps);
  }

  /**
   * What the forecast from sample t - k is scored against, as {@code [coordinate][t]}. For evenly
   * spaced rows that is {@link #truth}. Otherwise it is the track, interpolated at the time of that
   * sample's row plus k, less the way from the sample to its row. The error is then that of the
   * row's own forecast.
   */
  public double[][] targets(int horizon) {
    double[][] samples = truth();
    List<TimedRows.Entry> rows =
        walk.rows()
            .filter(timed -> !timed.even())
            .map(timed -> timed.around(start, start + steps))
            .orElse(List.of());
    double[][] targets = rows.isEmpty() ? samples : truth();
    for (int i = 0, next = 1; i < rows.size(); i++) {
      TimedRows.Entry row = rows.get(i);
      int made = row.sample() - start;
      if (made >= 0
          && made + horizon < steps
          && (i == 0 || rows.get(i - 1).sample() < row.sample())) {
        while (next < rows.size() - 1 && rows.get(next).steps() < row.steps() + horizon) {
          next++;
        }
        TimedRows.Entry a = rows.get(next - 1);
        TimedRows.Entry b = rows.get(next);
        // The walk may end just before that time; it is continued for at most its last interval.
        double share = Math.min(2, (row.steps() + horizon - a.steps()) / (b.steps() - a.steps()));
        for (int d = 0; d < targets.length; d++) {
          targets[d][made + horizon] =
              a.position()[d]
                  + share * (b.position()[d] - a.position()[d])
                  - (row.position()[d] - samples[d][made]);
        }
      }
    }
    return targets;
  }

  /** The samples up to t = 0, from {@code before} steps earlier or the start of the walk. */
  public double[][] past(int before) {
    return walk.positions(Math.max(0, start - before), start + 1);
  }
}
