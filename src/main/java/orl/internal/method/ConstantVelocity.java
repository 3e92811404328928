package orl.internal.method;

import java.util.Arrays;
import orl.internal.method.live.Follower;
import orl.internal.method.live.History;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.Prediction;
import orl.internal.method.live.SceneAids;
import orl.internal.method.live.SceneForecaster;
import orl.internal.method.live.SceneScale;
import orl.internal.method.live.StateCodec;

/** Goes on as over the last second, or as much of it as there is. */
public final class ConstantVelocity implements LiveMethod {
  private final double seconds;

  ConstantVelocity() {
    this(1);
  }

  private ConstantVelocity(double seconds) {
    this.seconds = seconds;
  }

  /** Repeats the last step, which is what the name means in the benchmarks' tables. */
  public static ConstantVelocity ofLastStep() {
    return new ConstantVelocity(0);
  }

  @Override
  public String name() {
    return "constant-velocity";
  }

  @Override
  public SceneForecaster start(LiveSettings settings, SceneAids aids, SceneScale scale) {
    int window = settings.steps(seconds);
    return new SceneForecaster() {
      @Override
      public Follower follow(String track, int dimension) {
        return new Walk(dimension, window, settings.horizon());
      }

      @Override
      public long bytesPerWalk() {
        return 500 + History.bytes(window);
      }
    };
  }

  private static final class Walk implements Follower {
    private final History history;
    private final int window;
    private final int horizon;
    private final double[] point;

    Walk(int dimension, int window, int horizon) {
      history = new History(dimension, window);
      this.window = window;
      this.horizon = horizon;
      point = new double[dimension];
    }

    @Override
    public void extend(long frame, double[] position, boolean seen) {
      history.add(position);
    }

    @Override
    public boolean forecast(Prediction out) {
      int now = history.now();
      int back = Math.min(window, now);
      Arrays.setAll(point, d -> history.values(d)[now]);
      out.start(point);
      for (int d = 0; back > 0 && d < point.length; d++) {
        point[d] += (double) horizon / back * (point[d] - history.values(d)[now - back]);
      }
      out.reach(horizon, point, Double.POSITIVE_INFINITY);
      return true;
    }

    @Override
    public void transfer(StateCodec state) {
      history.transfer(state);
    }
  }
}
