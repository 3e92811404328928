package orl.internal.method;

import orl.internal.method.live.Follower;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.Prediction;
import orl.internal.method.live.RollingSource;
import orl.internal.method.live.SceneAids;
import orl.internal.method.live.SceneForecaster;
import orl.internal.method.live.SceneScale;
import orl.internal.method.live.StateCodec;

/** The user's rolling forecasts as they are. */
public final class Given implements LiveMethod {
  public static final String NAME = "given";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public Needs needs() {
    return Needs.ROLLING_FORECASTS;
  }

  @Override
  public SceneForecaster start(LiveSettings settings, SceneAids aids, SceneScale scale) {
    return new SceneForecaster() {
      @Override
      public Follower follow(String track, int dimension) {
        return new Walk(track, dimension, aids.rolling().orElseThrow());
      }

      @Override
      public long bytesPerWalk() {
        return 500;
      }
    };
  }

  private static final class Walk implements Follower {
    private final String track;
    private final RollingSource source;
    private final double[] point;
    private long frame;

    Walk(String track, int dimension, RollingSource source) {
      this.track = track;
      this.source = source;
      point = new double[dimension];
    }

    @Override
    public void extend(long at, double[] position, boolean seen) {
      frame = at;
      System.arraycopy(position, 0, point, 0, point.length);
    }

    @Override
    public boolean forecast(Prediction out) {
      out.start(point);
      double[] given = point.clone();
      for (int step = out.firstStep(); step <= out.lastStep(); step++) {
        if (source.forecast(track, frame, step, given)) {
          out.reach(step, given, Double.POSITIVE_INFINITY);
        } else if (step == out.lastStep()) {
          return false;
        }
      }
      return true;
    }

    @Override
    public void transfer(StateCodec state) {
      frame = state.whole(frame);
    }
  }
}
