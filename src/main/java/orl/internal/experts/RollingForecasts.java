package orl.internal.experts;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import orl.internal.io.Spool;
import orl.internal.support.BadInputException;
import orl.internal.tracks.Video;
import orl.internal.tracks.input.Dataset;

/**
 * Another model's forecasts, made anew at each step. They wait in the spool, track by track, in
 * pixels, ordered by when they were made, the frame that they predict, and the expert.
 */
public final class RollingForecasts {
  // A row's numbers.
  static final int MADE_AT = 0;
  static final int FRAME = 1;
  static final int EXPERT = 2;
  static final int POSITION = 3;

  private static final long MOST_CACHED_NUMBERS = 8_000_000;

  private final Path path;
  private final String sha256;
  private final int dimension;

  /** By scene and track. A file without a scene column has the scene "". */
  private final Map<String, Map<String, Spool.Kept>> scenes;

  RollingForecasts(
      Path path, String sha256, int dimension, Map<String, Map<String, Spool.Kept>> scenes) {
    this.path = path;
    this.sha256 = sha256;
    this.dimension = dimension;
    this.scenes = scenes;
  }

  public Path path() {
    return path;
  }

  public String sha256() {
    return sha256;
  }

  /** Refuses tracks to which the forecasts cannot belong. */
  public void checkMatches(Dataset data) {
    if (scenes.containsKey("") && data.videos().size() + data.skipped().size() > 1) {
      throw new BadInputException(
          path + " has no scene column, but the tracks have more than one scene");
    }
    for (Video video : data.videos()) {
      Set<String> tracks = of(video, data).tracks.keySet();
      if (video.walks().stream().anyMatch(walk -> tracks.contains(walk.track()))) {
        return;
      }
    }
    throw new BadInputException(
        path + " does not match the tracks: it has none of their scenes and tracks");
  }

  public InScene of(Video video, Dataset data) {
    boolean alone = data.videos().size() + data.skipped().size() == 1;
    return of(
        alone && !video.named() && !scenes.containsKey(video.name()) ? "" : video.name(),
        video.conventions().frameStep());
  }

  /** A scene name that is empty, here or in the file, matches the other's if there is just one. */
  public InScene of(String scene, long frameStep) {
    boolean any = scenes.size() == 1 && (scene.isEmpty() || scenes.containsKey(""));
    if (scene.isEmpty() && !any) {
      throw new BadInputException(
          path + " has several scenes, and the tracks have no scene column");
    }
    return new InScene(
        any ? scenes.values().iterator().next() : scenes.getOrDefault(scene, Map.of()),
        frameStep,
        dimension);
  }

  /** One scene's forecasts, for one thread. */
  public static final class InScene {
    private final Map<String, Spool.Kept> tracks;
    private final long frameStep;
    private final int width;
    private final Map<String, double[]> loaded = new LinkedHashMap<>(16, 0.75f, true);
    private long numbers;

    private InScene(Map<String, Spool.Kept> tracks, long frameStep, int dimension) {
      this.tracks = tracks;
      this.frameStep = frameStep;
      width = POSITION + dimension;
    }

    /**
     * Writes the experts' mean for {@code steps} after {@code madeAt}, on the line between two
     * frames that they do predict if they skip this one. Returns false if there is none.
     */
    public boolean mean(String track, long madeAt, int steps, double[] out) {
      double[] rows = rowsOf(track);
      long frame = madeAt + steps * frameStep;
      int after = firstFrom(rows, madeAt, frame);
      if (!isMadeAt(rows, after, madeAt)) {
        return false;
      }
      double share = 1;
      int before = after;
      if (rows[after + FRAME] != (double) frame) {
        if (!isMadeAt(rows, after - width, madeAt)) {
          return false;
        }
        before = firstFrom(rows, madeAt, (long) rows[after - width + FRAME]);
        share =
            ((double) frame - rows[before + FRAME]) / (rows[after + FRAME] - rows[before + FRAME]);
      }
      for (int d = 0; d < Math.min(out.length, width - POSITION); d++) {
        out[d] = share * mean(rows, after, d) + (1 - share) * mean(rows, before, d);
      }
      return true;
    }

    private double mean(double[] rows, int from, int coordinate) {
      int count = countAt(rows, from);
      double sum = 0;
      for (int i = 0; i < count; i++) {
        sum += rows[from + i * width + POSITION + coordinate];
      }
      return sum / count;
    }

    /**
     * Each expert's path from {@code origin}, where the track was at {@code madeAt}; empty unless
     * the same number of experts predict each of the next {@code steps}.
     */
    public Optional<ExpertPaths> paths(String track, long madeAt, int steps, double[] origin) {
      double[] rows = rowsOf(track);
      int experts = countAt(rows, firstFrom(rows, madeAt, madeAt + frameStep));
      double[][] knots = new double[origin.length][(steps + 1) * experts];
      for (int step = 1; step <= steps; step++) {
        long frame = madeAt + step * frameStep;
        int at = firstFrom(rows, madeAt, frame);
        if (!isMadeAt(rows, at, madeAt)
            || rows[at + FRAME] != (double) frame
            || countAt(rows, at) != experts) {
          return Optional.empty();
        }
        for (int i = 0; i < experts; i++) {
          for (int d = 0; d < origin.length; d++) {
            knots[d][i] = origin[d];
            knots[d][step * experts + i] =
                POSITION + d < width ? rows[at + i * width + POSITION + d] : origin[d];
          }
        }
      }
      return Optional.of(new ExpertPaths(experts, 1, knots));
    }

    private static boolean isMadeAt(double[] rows, int at, long madeAt) {
      return at >= 0 && at < rows.length && rows[at + MADE_AT] == (double) madeAt;
    }

    /** How many rows from here on have the same forecast and frame. */
    private int countAt(double[] rows, int from) {
      int to = from;
      while (to < rows.length && Arrays.equals(rows, from, from + EXPERT, rows, to, to + EXPERT)) {
        to += width;
      }
      return (to - from) / width;
    }

    private int firstFrom(double[] rows, long madeAt, long frame) {
      int low = 0;
      for (int high = rows.length / width; low < high; ) {
        int middle = (low + high) >>> 1;
        double made = rows[middle * width + MADE_AT];
        if (made < (double) madeAt
            || (made == (double) madeAt && rows[middle * width + FRAME] < (double) frame)) {
          low = middle + 1;
        } else {
          high = middle;
        }
      }
      return low * width;
    }

    private double[] rowsOf(String track) {
      if (!tracks.containsKey(track)) {
        return new double[0];
      }
      if (!loaded.containsKey(track)) {
        while (numbers > MOST_CACHED_NUMBERS) {
          numbers -= loaded.remove(loaded.keySet().iterator().next()).length;
        }
        loaded.put(track, tracks.get(track).get());
        numbers += loaded.get(track).length;
      }
      return loaded.get(track);
    }
  }
}
