package orl.internal.method;

import java.util.Arrays;
import orl.internal.method.kalman.FilterContest;
import orl.internal.method.kalman.KalmanWalk;
import orl.internal.method.live.Follower;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.SceneAids;
import orl.internal.method.live.SceneForecaster;
import orl.internal.method.live.SceneScale;
import orl.internal.method.live.StateCodec;

/**
 * The filter that a tracker already has: constant-velocity Kalman filters that differ in noise and
 * damping, of which the one with the least error so far in the scene speaks.
 */
public final class Kalman implements LiveMethod {
  public static final String NAME = "kalman";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public boolean learnsScene() {
    return true;
  }

  @Override
  public SceneForecaster start(LiveSettings settings, SceneAids aids, SceneScale scale) {
    FilterContest[] contests = FilterContest.forHorizons(settings);
    long bytes = KalmanWalk.bytes(settings);
    return new SceneForecaster() {
      @Override
      public Follower follow(String track, int dimension) {
        return new KalmanWalk(track, dimension, settings, contests);
      }

      @Override
      public long bytesPerWalk() {
        return bytes;
      }

      @Override
      public void endFrame() {
        Arrays.stream(contests).forEach(FilterContest::endFrame);
      }

      @Override
      public void transfer(StateCodec state) {
        Arrays.stream(contests).forEach(contest -> contest.transfer(state));
      }
    };
  }
}
