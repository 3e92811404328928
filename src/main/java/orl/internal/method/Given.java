package orl.internal.method;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import orl.internal.experts.GivenPaths;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.Prediction;
import orl.internal.method.live.SceneForecaster;
import orl.internal.method.live.SceneInputs;
import orl.internal.method.live.SceneScale;
import orl.internal.method.live.TrackForecaster;

/**
 * The user's rolling forecasts as they are: the experts' mean, and the experts as equal futures.
 */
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
  public boolean givesFutures() {
    return true;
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
    private GivenPaths given = GivenPaths.NONE;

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
          IntStream.rangeClosed(
                  settings.horizons() > 1 ? 1 : settings.horizon(), settings.horizon())
              .filter(given::covers)
              .toArray();
      Prediction mean =
          Prediction.unbounded(
              latest,
              steps,
              Arrays.stream(steps)
                  .mapToObj(step -> given.mean(step, latest))
                  .toArray(double[][]::new));
      List<Prediction> paths =
          IntStream.range(0, given.experts())
              .filter(i -> has(i, settings.horizon()))
              .limit(settings.outputs().futures())
              .mapToObj(this::path)
              .toList();
      return Optional.of(
          mean.with(
              paths.stream()
                  .map(path -> new Prediction.Future(1.0 / paths.size(), path))
                  .toList()));
    }

    private boolean has(int expert, int step) {
      return !Double.isNaN(given.at(step, expert, 0));
    }

    private Prediction path(int expert) {
      int[] steps =
          IntStream.rangeClosed(1, settings.horizon()).filter(step -> has(expert, step)).toArray();
      double[][] positions = new double[steps.length][];
      Arrays.setAll(
          positions,
          i ->
              IntStream.range(0, latest.length)
                  .mapToDouble(
                      d -> d < given.knots().length ? given.at(steps[i], expert, d) : latest[d])
                  .toArray());
      return Prediction.unbounded(latest, steps, positions);
    }
  }
}
