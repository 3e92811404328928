package orl.internal.method.live;

import java.util.Arrays;
import orl.internal.experts.PathModel;

/**
 * A walk's offline paths from now to the horizon, episode after episode. Beyond their reach the
 * paths go straight on.
 */
public final class PathWindow {
  private final String track;
  private final PathSource source;
  private final LiveSettings settings;
  private final SceneScale scale;
  private final History history;

  /** A ring by step, each step as {@code [coordinate][expert]}. */
  private final double[][][] steps;

  private long age = -1;
  private PathSource.Paths paths;
  private int now;

  // What the episode was started with, so that a loaded state can ask for it again.
  private long startFrame;
  private double startScale;
  private final double[][] startPast;

  public PathWindow(
      String track, int dimension, PathSource source, LiveSettings settings, SceneScale scale) {
    this.track = track;
    this.source = source;
    this.settings = settings;
    this.scale = scale;
    history = new History(dimension, PathModel.lookBack(settings.stepsPerSecond()));
    steps = new double[settings.horizon() + 2][][];
    startPast = new double[dimension][0];
  }

  /** Roughly the memory that one takes with the usual 20 experts. */
  public static long bytes(LiveSettings settings) {
    return 2 * History.bytes(PathModel.lookBack(settings.stepsPerSecond()))
        + (settings.horizon() + 2) * 400L;
  }

  /** Moves on to the walk's next sample, and returns whether it is in an episode. */
  public boolean extend(long frame, double[] position, boolean seen) {
    history.add(position);
    age++;
    if (paths != null && ++now >= paths.reach()) {
      paths = null;
    }
    if (paths != null) {
      fetch(now + settings.horizon(), position);
    } else if (age >= source.past() && (seen || source.startsInGaps())) {
      startFrame = frame;
      startScale = scale.pixelsPerMetre();
      System.arraycopy(history.copy(), 0, startPast, 0, startPast.length);
      start(0);
    }
    return paths != null;
  }

  private void start(int step) {
    paths = source.start(track, startFrame, startPast, startScale).orElse(null);
    now = step;
    double[] latest =
        Arrays.stream(startPast).mapToDouble(values -> values[values.length - 1]).toArray();
    for (int t = 0; paths != null && t <= now + settings.horizon(); t++) {
      fetch(t, latest);
    }
  }

  private void fetch(int step, double[] latest) {
    double[][] next;
    if (step <= paths.reach()) {
      double[][] points = paths.at(step, latest);
      next = new double[latest.length][points.length];
      for (int i = 0; i < points.length; i++) {
        for (int d = 0; d < latest.length; d++) {
          next[d][i] = points[i][d];
        }
      }
    } else {
      double[][] last = at(step - 1);
      double[][] before = at(Math.max(0, step - 2));
      next = new double[latest.length][last[0].length];
      for (int d = 0; d < latest.length; d++) {
        for (int i = 0; i < next[d].length; i++) {
          next[d][i] = 2 * last[d][i] - before[d][i];
        }
      }
    }
    steps[step % steps.length] = next;
  }

  private double[][] at(int step) {
    return steps[step % steps.length];
  }

  public boolean hasPaths() {
    return paths != null;
  }

  /** Whether the latest sample is step 0 of an episode. */
  public boolean isNew() {
    return now == 0;
  }

  /** The paths from 0 to k steps ahead, as {@code [coordinate][expert]}. */
  public double[][] ahead(int step) {
    return at(now + step);
  }

  /** Loading asks the source for the episode again, so fixed paths go on exactly. */
  public void transfer(State state) {
    history.transfer(state);
    age = state.whole("age", age);
    if (state.flag("in episode", paths != null)) {
      startFrame = state.frame("start frame", startFrame);
      startScale = state.number("start scale", startScale);
      Arrays.setAll(startPast, d -> state.array("start past " + d, startPast[d]));
      int step = state.count("step", now);
      if (state.isLoading()) {
        start(step);
      }
    }
  }
}
