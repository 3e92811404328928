package orl.internal.live;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import orl.internal.experts.GivenPaths;
import orl.internal.method.live.Prediction;
import orl.internal.tracks.Video;
import orl.internal.tracks.Walk;

/** Feeds a video's frames to a live scene in time order, as a tracker would have sent them. */
public final class VideoReplay {
  private static final int CHUNK = 1024;

  /** Asks for forecasts, and takes them. {@code walk} counts the video's walks. */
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

  /** The next seen sample of a walk. Only a chunk of the walk is in memory. */
  private static final class Cursor {
    final Walk walk;
    final int index;
    int sample;
    private int from = -CHUNK;
    private double[][] chunk;

    Cursor(Walk walk, int index) {
      this.walk = walk;
      this.index = index;
    }

    double[] read() {
      double[] position = new double[walk.dimension()];
      if (sample >= from + CHUNK) {
        from = sample;
        chunk = walk.positions(from, Math.min(walk.length(), from + CHUNK));
      }
      for (int d = 0; d < position.length; d++) {
        position[d] = chunk[d][sample - from];
      }
      return position;
    }

    boolean advance() {
      sample = walk.filled().nextClearBit(sample + 1);
      return sample < walk.length();
    }

    long frame() {
      return walk.frame(sample);
    }
  }

  private VideoReplay() {}

  /** Stops after {@code mostRows}. */
  public static void play(Video video, LiveScene scene, long mostRows, Listener listener) {
    Comparator<Cursor> byFrame = (a, b) -> Long.compare(a.frame(), b.frame());
    Deque<Cursor> waiting =
        IntStream.range(0, video.walks().size())
            .mapToObj(i -> new Cursor(video.walks().get(i), i))
            .sorted(byFrame)
            .collect(Collectors.toCollection(ArrayDeque::new));
    PriorityQueue<Cursor> live = new PriorityQueue<>(byFrame);
    List<Observation> frame = new ArrayList<>();
    List<int[]> places = new ArrayList<>();
    for (long rows = 0; rows < mostRows && !(live.isEmpty() && waiting.isEmpty()); rows++) {
      boolean starts =
          live.isEmpty() || (!waiting.isEmpty() && waiting.peek().frame() <= live.peek().frame());
      Cursor cursor = starts ? waiting.remove() : live.remove();
      if (!frame.isEmpty() && cursor.frame() != frame.get(0).frame()) {
        send(frame, places, scene, listener);
      }
      frame.add(
          new Observation(
              cursor.walk.track(),
              cursor.frame(),
              cursor.read(),
              GivenPaths.NONE,
              listener.wants(cursor.index, cursor.sample)));
      places.add(new int[] {cursor.index, cursor.sample});
      if (cursor.advance()) {
        live.add(cursor);
      }
    }
    send(frame, places, scene, listener);
  }

  /** Each of {@code places} is the walk and the sample of a row. Both lists are emptied. */
  private static void send(
      List<Observation> frame, List<int[]> places, LiveScene scene, Listener listener) {
    List<Answer> answers = scene.observe(frame, Long.MAX_VALUE);
    for (int i = 0; i < answers.size(); i++) {
      Answer answer = answers.get(i);
      if (answer.status() == Answer.Status.LATE) {
        // Only a loaded state can have this frame already; the file then starts that track anew.
        scene.end(frame.get(i).track());
        answer = scene.observe(List.of(frame.get(i)), Long.MAX_VALUE).get(0);
      }
      int[] place = places.get(i);
      answer.prediction().ifPresent(made -> listener.take(place[0], place[1], made));
    }
    listener.frameTaken(frame.get(0).frame());
    frame.clear();
    places.clear();
  }
}
