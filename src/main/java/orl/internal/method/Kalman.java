package orl.internal.method;

import java.util.Arrays;
import orl.internal.method.kalman.FilterSelector;
import orl.internal.method.kalman.KalmanTrack;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.SceneForecaster;
import orl.internal.method.live.SceneInputs;
import orl.internal.method.live.SceneScale;
import orl.internal.method.live.State;
import orl.internal.method.live.TrackForecaster;

/**
 * The filter that a tracker already has: constant-velocity Kalman filters that differ in noise and
 * damping, of which the one with the least error so far in the scene is used.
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
  public SceneForecaster start(LiveSettings settings, SceneInputs inputs, SceneScale scale) {
    FilterSelector[] selectors = FilterSelector.forHorizons(settings);
    long bytes = KalmanTrack.bytes(settings);
    return new SceneForecaster() {
      @Override
      public TrackForecaster follow(String track, int dimension) {
        return new KalmanTrack(track, dimension, settings, selectors);
      }

      @Override
      public long bytesPerWalk() {
        return bytes;
      }

      @Override
      public void endFrame() {
        Arrays.stream(selectors).forEach(FilterSelector::endFrame);
      }

      @Override
      public void transfer(State state) {
        Arrays.stream(selectors).forEach(selector -> selector.transfer(state));
      }
    };
  }
}
