package orl.internal.method;

import java.util.Arrays;
import java.util.Optional;
import orl.internal.experts.GivenPaths;
import orl.internal.method.live.History;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.Prediction;
import orl.internal.method.live.SceneForecaster;
import orl.internal.method.live.SceneInputs;
import orl.internal.method.live.SceneScale;
import orl.internal.method.live.State;
import orl.internal.method.live.TrackForecaster;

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
  public SceneForecaster start(LiveSettings settings, SceneInputs inputs, SceneScale scale) {
    int window = settings.steps(seconds);
    return new SceneForecaster() {
      @Override
      public TrackForecaster follow(String track, int dimension) {
        return new Walk(dimension, window, settings.horizon());
      }

      @Override
      public long bytesPerWalk() {
        return 500 + History.bytes(window);
      }
    };
  }

  private static final class Walk implements TrackForecaster {
    private final History history;
    private final int window;
    private final int horizon;
    private double[] latest;

    Walk(int dimension, int window, int horizon) {
      history = new History(dimension, window);
      this.window = window;
      this.horizon = horizon;
    }

    @Override
    public void extend(long frame, double[] position, boolean seen, GivenPaths given) {
      latest = position;
      history.add(position);
    }

    @Override
    public Optional<Prediction> forecast() {
      int now = history.now();
      int back = Math.min(window, now);
      double[] point = latest.clone();
      for (int d = 0; back > 0 && d < point.length; d++) {
        point[d] += (double) horizon / back * (point[d] - history.values(d)[now - back]);
      }
      return Optional.of(Prediction.unbounded(latest, new int[] {horizon}, point));
    }

    @Override
    public void transfer(State state) {
      history.transfer(state);
      latest =
          Arrays.stream(history.copy()).mapToDouble(values -> values[values.length - 1]).toArray();
    }
  }
}
