package orl.internal.experts;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
      scored.andNot(walk.filled().get(start + horizon, start + steps));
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

  /** The samples up to t = 0, from {@code before} steps earlier or the start of the walk. */
  public double[][] past(int before) {
    return walk.positions(Math.max(0, start - before), start + 1);
  }
}
