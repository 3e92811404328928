package orl.internal.live;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import orl.internal.experts.GivenPaths;
import orl.internal.method.live.Prediction;
import orl.internal.tracks.RowsInOrder;
import orl.internal.tracks.TimedRows;
import orl.internal.tracks.Video;

/** Feeds a video's frames to a live scene in time order, as a tracker would have sent them. */
public final class VideoReplay {

  /**
   * Asks for forecasts, and takes them. They start from the walks' samples, even where rows lie
   * between those. {@code walk} counts the video's walks.
   */
  public interface Listener {
    /**
     * Whether a forecast should be made from this sample. It is asked in order, once the frame
     * before has been taken.
     */
    boolean wants(int walk, int sample);

    /** Gets each forecast that was wanted and could be made, once its frame has been taken. */
    void take(int walk, int sample, Prediction prediction);

    default void frameTaken(long frame) {}
  }

  /** The walk and the sample that a row stands for, with that sample's position. */
  @SuppressWarnings("ArrayRecordComponent") // Never written to.
  private record Place(int walk, int sample, double[] position) {}

  private VideoReplay() {}

  /** Stops after {@code mostRows}. */
  public static void play(Video video, LiveScene scene, long mostRows, Listener listener) {
    RowsInOrder rows = new RowsInOrder(video, true);
    List<Observation> frame = new ArrayList<>();
    List<Place> places = new ArrayList<>();
    long[] batchOf = new long[video.walks().size()];
    long batch = 1;
    RowsInOrder.Cursor row;
    for (long left = mostRows; left > 0 && (row = rows.next()) != null; left--) {
      // Timed rows of one walk may share a frame. Each is taken before the next is asked about.
      if (!frame.isEmpty()
          && (row.frame() != frame.get(0).frame() || batchOf[row.index] == batch)) {
        send(frame, places, scene, listener);
        batch++;
      }
      batchOf[row.index] = batch;
      double[] sample = row.position();
      Optional<TimedRows.Entry> timed = row.timed();
      frame.add(
          new Observation(
              row.walk.track(),
              row.frame(),
              timed.map(TimedRows.Entry::position).orElse(sample),
              GivenPaths.NONE,
              !row.isExtra() && listener.wants(row.index, row.sample()),
              timed.map(
                  entry ->
                      Observation.Time.of(entry.seconds(), entry.time(), video.conventions()))));
      places.add(new Place(row.index, row.sample(), sample));
    }
    send(frame, places, scene, listener);
  }

  /** Both lists are emptied. */
  private static void send(
      List<Observation> frame, List<Place> places, LiveScene scene, Listener listener) {
    List<Answer> answers = scene.observe(frame, Long.MAX_VALUE);
    for (int i = 0; i < answers.size(); i++) {
      Answer answer = answers.get(i);
      if (answer.status() == Answer.Status.LATE) {
        // Only a loaded state can have this frame already; the file then starts that track anew.
        scene.end(frame.get(i).track());
        answer = scene.observe(List.of(frame.get(i)), Long.MAX_VALUE).get(0);
      }
      Place place = places.get(i);
      double[] row = frame.get(i).position();
      answer
          .prediction()
          .ifPresent(
              made ->
                  listener.take(place.walk(), place.sample(), made.moved(row, place.position())));
    }
    listener.frameTaken(frame.get(0).frame());
    frame.clear();
    places.clear();
  }
}
