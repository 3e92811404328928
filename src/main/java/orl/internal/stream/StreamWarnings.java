package orl.internal.stream;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import orl.internal.experts.ExpertFile;
import orl.internal.live.Answer;
import orl.internal.support.Decimals;
import orl.internal.tracks.Row;

/**
 * Tells of what a stream could not serve, ever more rarely as it goes on, and sums it up at the
 * end.
 */
final class StreamWarnings {
  private static final int MOST_NAMES = 100_000;
  private static final int ROWS_TO_MATCH = 1000;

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

  private long rowsOfUnservedScenes;

  /** The user's forecasts, until a row has met one. */
  private Optional<ExpertFile> unmatched;

  StreamWarnings(Optional<ExpertFile> experts, Consumer<String> notes) {
    unmatched = experts;
    this.notes = notes;
  }

  static boolean isPowerOfTen(long count) {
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
    unmatched =
        unmatched.filter(file -> file.ofScene(row.scene).madeAt(row.track, row.frame).isEmpty());
    if (rows == ROWS_TO_MATCH) {
      warnOfUnmatched(" so far");
    }
    if (answer.status() == Answer.Status.NO_ROOM_FOR_SCENE
        && isPowerOfTen(++rowsOfUnservedScenes)) {
      notes.accept(
          "warning: line %s: scene %s is not served, as %s scenes are active and a stream serves no more; share the scenes over several streams"
              .formatted(row.line, row.scene, LiveScenes.MOST_SCENES));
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

  private void warnOfUnmatched(String when) {
    unmatched.ifPresent(
        file ->
            notes.accept(
                "warning: --experts %s matches no row%s, and is not used; its scenes, tracks and frames must be those of the input"
                    .formatted(file.path(), when)));
  }

  private void endCrowdedFrame() {
    if (!unserved.isEmpty() && isPowerOfTen(++crowdedFrames)) {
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
    if (isPowerOfTen(++jumps)) {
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
    if (rowsOfUnservedScenes > 0) {
      counts.add("no room for the scenes of " + Decimals.count(rowsOfUnservedScenes, "row"));
    }
    warnOfUnmatched("");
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
