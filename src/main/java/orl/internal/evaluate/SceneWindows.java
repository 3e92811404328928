package orl.internal.evaluate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import orl.internal.tracks.Video;
import orl.internal.tracks.Walk;

/**
 * Who is where in one scene, as seen from its windows. Paths are laid out as in {@link
 * WindowForecast}.
 */
final class SceneWindows {
  private record Sample(int walk, int index) {}

  final Video video;
  final int dimension;

  private final List<double[]> positions;
  private final Map<Long, List<Sample>> byFrame = new HashMap<>();

  SceneWindows(Video video) {
    this.video = video;
    dimension = video.conventions().dimension();
    positions = video.walks().stream().map(walk -> walk.samples().get()).toList();
    for (int w = 0; w < positions.size(); w++) {
      Walk walk = video.walks().get(w);
      for (int t = 0; t < walk.length(); t = walk.filled().nextClearBit(t + 1)) {
        byFrame.computeIfAbsent(walk.frame(t), frame -> new ArrayList<>()).add(new Sample(w, t));
      }
    }
  }

  String track(Window window) {
    return video.walks().get(window.walk()).track();
  }

  /** That of the last observed sample. */
  long frame(Window window) {
    return video.walks().get(window.walk()).frame(window.made());
  }

  long frameStep() {
    return video.conventions().frameStep();
  }

  /** Such as "biwi_eth/2/870": the scene, the track, and the last observed frame. */
  String key(Window window) {
    return video.name() + "/" + track(window) + "/" + frame(window);
  }

  /** Steps {@code from} to {@code to} after the last observed one; NaN where the walk has none. */
  double[] path(Window window, int from, int to) {
    Walk walk = video.walks().get(window.walk());
    double[] path = unknown(from, to);
    for (int t = Math.max(0, window.made() + from);
        t <= Math.min(walk.length() - 1, window.made() + to);
        t++) {
      if (walk.seen(t)) {
        System.arraycopy(
            positions.get(window.walk()),
            t * dimension,
            path,
            (t - window.made() - from) * dimension,
            dimension);
      }
    }
    return path;
  }

  private double[] unknown(int from, int to) {
    double[] path = new double[(to + 1 - from) * dimension];
    Arrays.fill(path, Double.NaN);
    return path;
  }

  double[] truth(Window window) {
    return path(window, 1, Protocol.PREDICTED);
  }

  boolean hasFuture(Window window) {
    return isWhole(truth(window));
  }

  private static boolean isWhole(double[] path) {
    return Arrays.stream(path).noneMatch(Double::isNaN);
  }

  /** A window for each other track that is seen at this one's last observed frame. */
  List<Window> neighbours(Window window) {
    int observed = window.made() - window.first();
    return byFrame.get(frame(window)).stream()
        .filter(at -> at.walk() != window.walk())
        .map(
            at ->
                new Window(
                    at.walk(), Math.max(0, at.index() - observed), at.index(), Optional.empty()))
        .toList();
  }

  /** Whether nobody else is seen at every step of the window. */
  boolean isLone(Window window) {
    return neighbours(window).stream()
        .noneMatch(
            other -> isWhole(path(other, window.first() - window.made(), Protocol.PREDICTED)));
  }

  /**
   * By track, the true future of all who are seen while the window is observed, its own included.
   */
  Map<String, double[]> futuresAround(Window window) {
    long frame = frame(window);
    Set<String> known = new HashSet<>();
    for (int step = window.first() - window.made(); step <= 0; step++) {
      byFrame
          .getOrDefault(frame + step * frameStep(), List.of())
          .forEach(at -> known.add(video.walks().get(at.walk()).track()));
    }
    Map<String, double[]> paths = new HashMap<>();
    for (int step = 1; step <= Protocol.PREDICTED; step++) {
      for (Sample at : byFrame.getOrDefault(frame + step * frameStep(), List.of())) {
        double[] path =
            paths.computeIfAbsent(
                video.walks().get(at.walk()).track(), track -> unknown(1, Protocol.PREDICTED));
        System.arraycopy(
            positions.get(at.walk()),
            at.index() * dimension,
            path,
            (step - 1) * dimension,
            dimension);
      }
    }
    paths.keySet().retainAll(known);
    return paths;
  }
}
