package orl.internal.method;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import orl.internal.experts.GivenPaths;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.Prediction;
import orl.internal.method.live.SceneForecaster;
import orl.internal.method.live.SceneInputs;
import orl.internal.method.live.SceneScale;
import orl.internal.method.live.TrackForecaster;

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
  public SceneForecaster start(LiveSettings settings, SceneInputs inputs, SceneScale scale) {
    return new SceneForecaster() {
      @Override
      public TrackForecaster follow(String track, int dimension) {
        return new Walk(settings);
      }

      @Override
      public long bytesPerWalk() {
        return 500;
      }
    };
  }

  private static final class Walk implements TrackForecaster {
    private final LiveSettings settings;
    private double[] latest;
    private GivenPaths given;

    Walk(LiveSettings settings) {
      this.settings = settings;
    }

    @Override
    public void extend(long frame, double[] position, boolean seen, GivenPaths paths) {
      latest = position;
      given = paths;
    }

    @Override
    public Optional<Prediction> forecast() {
      if (!given.covers(settings.horizon())) {
        return Optional.empty();
      }
      int[] steps =
          IntStream.rangeClosed(settings.firstStep(), settings.horizon())
              .filter(given::covers)
              .toArray();
      return Optional.of(
          Prediction.unbounded(
              latest,
              steps,
              Arrays.stream(steps)
                  .mapToObj(step -> given.mean(step, latest))
                  .toArray(double[][]::new)));
    }
  }
}
