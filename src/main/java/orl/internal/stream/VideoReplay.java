package orl.internal.stream;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.PriorityQueue;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import orl.internal.sdd.Split;
import orl.internal.tracks.Conventions;
import orl.internal.tracks.SceneFiles;
import orl.internal.tracks.Video;
import orl.internal.tracks.Walk;

/** Feeds a video's rows to a live scene in time order, as a tracker would have sent them. */
public final class VideoReplay {
  private static final int CHUNK = 1024;

  /** Is told of each row, once the scene has taken it. */
  public interface Listener {
    /** {@code walk} counts the video's walks. */
    void took(int walk, int sample);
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

    void read(double[] position) {
      if (sample >= from + CHUNK) {
        from = sample;
        chunk = walk.positions(from, Math.min(walk.length(), from + CHUNK));
      }
      for (int d = 0; d < position.length; d++) {
        position[d] = chunk[d][sample - from];
      }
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

  /**
   * The rules by which the video was cut into walks. SDD's scenes and any photo have a known scale.
   */
  public static TrackRules rulesOf(Video video) {
    Conventions conventions = video.conventions();
    return new TrackRules(
        conventions.maxGap(),
        TrackRules.usualQuiet(conventions.stepsPerSecond(), conventions.maxGap()),
        Integer.MAX_VALUE,
        isScaleKnown(conventions, video.name(), video.pictures()));
  }

  public static boolean isScaleKnown(Conventions conventions, String scene, SceneFiles pictures) {
    return conventions.scaleKnown() || Split.isSdd(scene) || !pictures.equals(SceneFiles.NONE);
  }

  /** Stops after {@code mostRows}. */
  public static void play(Video video, LiveScene scene, long mostRows, Listener listener) {
    Comparator<Cursor> byFrame = (a, b) -> Long.compare(a.frame(), b.frame());
    Deque<Cursor> waiting =
        IntStream.range(0, video.walks().size())
            .mapToObj(i -> new Cursor(video.walks().get(i), i))
            .sorted(byFrame)
            .collect(Collectors.toCollection(ArrayDeque::new));
    PriorityQueue<Cursor> live = new PriorityQueue<>(byFrame);
    double[] position = new double[video.conventions().dimension()];
    for (long rows = 0; rows < mostRows && !(live.isEmpty() && waiting.isEmpty()); rows++) {
      boolean starts =
          live.isEmpty() || (!waiting.isEmpty() && waiting.peek().frame() <= live.peek().frame());
      Cursor cursor = starts ? waiting.remove() : live.remove();
      cursor.read(position);
      if (scene.observe(cursor.walk.track(), cursor.frame(), position, Long.MAX_VALUE)
          == LiveScene.Fate.LATE) {
        // Only a loaded state can have this frame already; the file then starts that track anew.
        scene.end(cursor.walk.track());
        scene.observe(cursor.walk.track(), cursor.frame(), position, Long.MAX_VALUE);
      }
      listener.took(cursor.index, cursor.sample);
      if (cursor.advance()) {
        live.add(cursor);
      }
    }
  }
}
