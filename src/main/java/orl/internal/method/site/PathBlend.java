package orl.internal.method.site;

import java.util.Arrays;
import java.util.Optional;
import orl.internal.method.futures.Proposals;
import orl.internal.method.futures.Source;
import orl.internal.method.learn.Plane;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.PathWindow;
import orl.internal.method.live.State;

/** Blends a walk's offline paths, by exponential weights on how well each has matched its steps. */
final class PathBlend {
  /** Per metre of mismatch. */
  private static final double RATE = 2;

  private static final double MEMORY_SECONDS = 4;

  private final PathWindow window;
  private final double kept;

  /** For each path: its mismatch so far, in pixels, and then its residual in x and in y. */
  private double[] mismatch = {};

  private double[] residualsX = {};
  private double[] residualsY = {};

  private boolean advised;

  PathBlend(PathWindow window, LiveSettings settings) {
    this.window = window;
    kept = 1 - 1 / (1 + MEMORY_SECONDS * settings.stepsPerSecond());
  }

  void extend(long frame, double[] position, boolean seen) {
    advised = window.extend(frame, position, seen);
    if (!advised) {
      return;
    }
    double[][] now = window.ahead(0);
    boolean fresh = window.isNew() || mismatch.length != now[0].length;
    if (fresh) {
      mismatch = new double[now[0].length];
      residualsX = new double[mismatch.length];
      residualsY = new double[mismatch.length];
    }
    for (int i = 0; i < mismatch.length; i++) {
      double x = position[0] - now[0][i];
      double y = position[1] - now[1][i];
      mismatch[i] =
          fresh ? 0 : kept * mismatch[i] + Plane.length(x - residualsX[i], y - residualsY[i]);
      residualsX[i] = x;
      residualsY[i] = y;
    }
  }

  /**
   * The blend's mean velocity over the next {@code steps}, with its offset from the walker as its
   * last miss; null if the walk has no paths now.
   */
  ExternalModel forecast(int steps, Origin origin, CorrectedBlend.Forecast ours, Motion motion) {
    if (!advised) {
      return null;
    }
    double[] weights = weights(motion);
    double total = Arrays.stream(weights).sum() * origin.reach();
    double[][] now = window.ahead(0);
    double[][] then = window.ahead(steps);
    double[] out = new double[4];
    for (int i = 0; i < weights.length; i++) {
      double share = weights[i] / total;
      out[0] += share * (then[0][i] - now[0][i]);
      out[1] += share * (then[1][i] - now[1][i]);
      out[2] += share * residualsX[i];
      out[3] += share * residualsY[i];
    }
    return new ExternalModel(ours, out[0], out[1], out[2], out[3], motion);
  }

  private double[] weights(Motion motion) {
    double least = Arrays.stream(mismatch).min().orElseThrow();
    return Arrays.stream(mismatch)
        .map(own -> StrictMath.exp(RATE * (least - own) / motion.pixelsPerMetre()))
        .toArray();
  }

  /** Each path's course from now on; empty if the walk has no paths now. */
  Optional<Proposals> proposals(int[] steps, Motion motion) {
    if (!advised) {
      return Optional.empty();
    }
    double[] courses = new double[2 * steps.length * mismatch.length];
    Arrays.setAll(
        courses,
        at -> {
          int path = at / 2 / steps.length;
          return (window.ahead(steps[at / 2 % steps.length])[at % 2][path]
                  - window.ahead(0)[at % 2][path])
              / motion.pixelsPerMetre();
        });
    // A path that has matched badly so far may still be the one to which the walker turns.
    return Optional.of(
        new Proposals(
            Source.OFFLINE_PATHS,
            Arrays.stream(weights(motion)).map(weight -> weight + 0.3).toArray(),
            courses));
  }

  void transfer(State state) {
    window.transfer(state);
    advised = window.hasPaths();
    mismatch = state.array("mismatch", mismatch);
    residualsX = state.array("residuals x", residualsX);
    residualsY = state.array("residuals y", residualsY);
  }
}
