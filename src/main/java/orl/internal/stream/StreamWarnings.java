package orl.internal.stream;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import orl.internal.live.Answer;
import orl.internal.support.Decimals;
import orl.internal.tracks.Row;

/**
 * Tells of what a stream could not serve, ever more rarely as it goes on, and sums it up at the
 * end.
 */
final class StreamWarnings {
  private static final int MOST_NAMES = 100_000;

  private final Consumer<String> notes;

  /** The tracks that found no room in the latest frame in which any did. */
  private final Set<List<String>> unserved = new HashSet<>();

  private long unservedFrame;
  private long crowdedFrames;
  private long unservedRows;
  private int mostUnserved;
  private long jumps;
  private long rows;
  private long answers;

  StreamWarnings(Consumer<String> notes) {
    this.notes = notes;
  }

  private static boolean isTelling(long count) {
    long digits = count;
    while (digits > 1 && digits % 10 == 0) {
      digits /= 10;
    }
    return digits == 1;
  }

  void count(Row row, Answer answer) {
    rows++;
    answers += answer.prediction().isPresent() ? 1 : 0;
    if (answer.status() == Answer.Status.CLOCK_WENT_BACK) {
      clockWentBack(row);
    }
    if (row.frame != unservedFrame) {
      endCrowdedFrame();
    }
    if (answer.status() == Answer.Status.NO_ROOM) {
      unservedRows++;
      unservedFrame = row.frame;
      if (unserved.size() < MOST_NAMES) {
        unserved.add(List.of(row.scene, row.track));
      }
    }
  }

  private void endCrowdedFrame() {
    if (!unserved.isEmpty() && isTelling(++crowdedFrames)) {
      notes.accept(
          "warning: no room for "
              + Decimals.count(unserved.size(), "track")
              + " at frame "
              + unservedFrame
              + "; the others are still served. Raise --max-tracks, or the heap");
    }
    mostUnserved = Math.max(mostUnserved, unserved.size());
    if (!unserved.isEmpty()) {
      unserved.clear();
    }
  }

  private void clockWentBack(Row row) {
    if (isTelling(++jumps)) {
      notes.accept(
          "line "
              + row.line
              + ": the clock went back to frame "
              + row.frame
              + ", and is followed; what was learned is kept. If this input is sorted by track,"
              + " sort it by frame, or forecasts learn from the future");
    }
  }

  /** {@code dropped} are the rows that were left out, by reason. */
  void finish(Map<String, Long> dropped) {
    endCrowdedFrame();
    List<String> counts =
        new ArrayList<>(
            List.of(Decimals.format("answered %,d of %s", answers, Decimals.count(rows, "row"))));
    dropped.forEach(
        (reason, count) -> counts.add(Decimals.format("left out %,d %s", count, reason)));
    if (unservedRows > 0) {
      counts.add(
          "no room for "
              + Decimals.count(unservedRows, "row")
              + " of up to "
              + Decimals.count(mostUnserved, "track")
              + " at once");
    }
    if (jumps > 0) {
      counts.add("the clock went back " + Decimals.count(jumps, "time"));
    }
    notes.accept(String.join("; ", counts));
    if (answers == 0) {
      notes.accept(
          "warning: no track got as far as a forecast; check --frame-step, --fps and --past");
    }
  }
}
