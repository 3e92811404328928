package orl.internal.tracks;

import static orl.internal.tracks.RowGroups.FRAME;
import static orl.internal.tracks.RowGroups.LINE;
import static orl.internal.tracks.RowGroups.VALUES;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import orl.internal.io.Spool;
import orl.internal.support.BadInputException;
import orl.internal.support.Decimals;

/** Orders each track's rows, finds the frame step, and splits the tracks at their gaps. */
final class WalkCutter {
  private static final int MOST_TRACK_ROWS = 10_000_000;
  private static final int MOST_DISTINCT_STEPS = 1000;

  private final Path file;
  private final TrackRows rows;
  private final int width;

  WalkCutter(Path file, TrackRows rows) {
    this.file = file;
    this.rows = rows;
    width = rows.groups.width();
  }

  /** The commonest distance between a track's frames; the smallest, in a tie. */
  long commonestStep() {
    Map<Long, long[]> counts = new TreeMap<>();
    for (TrackRows.Key key : rows.groups.keys()) {
      double[] track = load(key);
      long last = 0;
      long[] count = new long[1];
      for (int at = width; at < track.length; at += width) {
        long step = (long) (track[at + FRAME] - track[at - width + FRAME]);
        if (step > 0
            && step != last
            && (counts.size() < MOST_DISTINCT_STEPS || counts.containsKey(step))) {
          last = step;
          count = counts.computeIfAbsent(step, s -> new long[1]);
        }
        count[0] += step == last ? 1 : 0;
      }
    }
    return counts.isEmpty()
        ? 1
        : Collections.max(counts.keySet(), Comparator.comparingLong(step -> counts.get(step)[0]));
  }

  /** Each scene's walks, in pixels. */
  Map<String, List<Walk>> cut(long step, double scale, Spool spool) {
    Map<String, List<Walk>> scenes = new TreeMap<>(Names.ORDER);
    List<TrackRows.Key> keys = new ArrayList<>(rows.groups.keys());
    keys.sort(Comparator.comparing(TrackRows.Key::track, Names.ORDER));
    for (TrackRows.Key key : keys) {
      cutTrack(
          key, step, scale, spool, scenes.computeIfAbsent(key.scene(), s -> new ArrayList<>()));
    }
    return scenes;
  }

  private void cutTrack(TrackRows.Key key, long step, double scale, Spool spool, List<Walk> walks) {
    double[] track = load(key);
    int dimension = width - VALUES;
    double[] samples = new double[track.length / width * dimension];
    int size = 0;
    long firstFrame = (long) track[FRAME];
    for (int at = 0; at <= track.length; at += width) {
      long apart =
          at == 0
              ? step
              : at == track.length
                  ? Long.MAX_VALUE
                  : (long) (track[at + FRAME] - track[at - width + FRAME]);
      if (apart < step) {
        checkRepeat(key, track, at, step);
        continue;
      }
      if (apart > step) {
        walks.add(
            new Walk(
                key.track(),
                firstFrame,
                step,
                size / dimension,
                dimension,
                spool.keep(Arrays.copyOf(samples, size))));
        if (at == track.length) {
          return;
        }
        firstFrame = (long) track[at + FRAME];
        size = 0;
      }
      for (int d = 0; d < dimension; d++) {
        samples[size++] = track[at + VALUES + d] * scale;
      }
    }
  }

  /** A row that comes too soon after the one before may only be that row again. */
  private void checkRepeat(TrackRows.Key key, double[] track, int at, long step) {
    int before = at - width;
    long frame = (long) track[at + FRAME];
    String name = Names.ofTrack(key.scene(), key.track());
    if (frame != (long) track[before + FRAME]) {
      throw BadInputException.at(
          file,
          (long) track[at + LINE],
          Decimals.format(
              "%s has frames %d and %d, but samples are %d frames apart; resample it, or give"
                  + " --frame-step",
              name, (long) track[before + FRAME], frame, step));
    }
    if (!Arrays.equals(track, before + VALUES, at, track, at + VALUES, at + width)) {
      throw BadInputException.at(
          file,
          (long) track[at + LINE],
          Decimals.format(
              "%s has two positions for frame %d; the other is on line %d",
              name, frame, (long) track[before + LINE]));
    }
    rows.counter("that repeat another row")[0]++;
  }

  private double[] load(TrackRows.Key key) {
    RowGroups<TrackRows.Key>.Group group = rows.groups.group(key);
    if (group.rows() > MOST_TRACK_ROWS) {
      throw new BadInputException(
          Decimals.format(
              "%s: %s has more rows than the limit of %,d",
              file, Names.ofTrack(key.scene(), key.track()), MOST_TRACK_ROWS));
    }
    return group.loadSorted();
  }
}
