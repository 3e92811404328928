package orl.internal.method;

import java.util.List;
import java.util.Optional;
import orl.internal.experts.GivenPaths;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.PathSource;
import orl.internal.method.live.PathWindow;
import orl.internal.method.live.Prediction;
import orl.internal.method.live.SceneForecaster;
import orl.internal.method.live.SceneInputs;
import orl.internal.method.live.SceneScale;
import orl.internal.method.live.TrackForecaster;
import orl.internal.method.paper.OrlSettings;
import orl.internal.method.paper.StepwiseOrl;
import orl.internal.support.BadInputException;
import orl.internal.support.Limits;

/**
 * The paper's method: each offline path corrected by its own learners, and all blended. An engine
 * does its task on whole episodes, and {@link StepwiseOrl} the same task a step at a time.
 */
public final class Orl implements EpisodeMethod, LiveMethod {
  public static final String NAME = "orl";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public Role role() {
    return Role.CONTENDER;
  }

  @Override
  public Needs needs() {
    return Needs.OFFLINE_PATHS;
  }

  @Override
  public boolean usesHindsight(OrlSettings settings) {
    return settings.hindsight();
  }

  @Override
  public List<EpisodeForecast> forecast(EpisodeBatch batch) {
    return batch.solve(batch.problems(), batch.settings().task(true));
  }

  @Override
  public SceneForecaster start(LiveSettings settings, SceneInputs inputs, SceneScale scale) {
    Limits.check(
        settings.horizons() == 1,
        "a whole path",
        "of another method, since orl learns one horizon",
        NAME);
    return new Scene(settings, inputs.paths().orElseThrow(), scale);
  }

  /** Its walks share nothing. */
  private static final class Scene implements SceneForecaster {
    private final LiveSettings settings;
    private final PathSource source;
    private final SceneScale scale;
    private volatile long bytes;

    Scene(LiveSettings settings, PathSource source, SceneScale scale) {
      this.settings = settings;
      this.source = source;
      this.scale = scale;
    }

    @Override
    public TrackForecaster follow(String track, int dimension) {
      return new Walk(this, new PathWindow(track, dimension, source, settings, scale));
    }

    @Override
    public long bytesPerWalk() {
      return PathWindow.bytes(settings) + bytes;
    }

    StepwiseOrl startEpisode(int dimension, int experts) {
      long needed = StepwiseOrl.bytes(dimension, experts, settings.orl());
      if (needed > Runtime.getRuntime().maxMemory() / 3) {
        throw new BadInputException(
            "one track would take "
                + (needed >> 20)
                + " MB, over a third of the heap; lower the horizon, the memory or the number of"
                + " experts");
      }
      bytes = Math.max(bytes, needed);
      return new StepwiseOrl(dimension, experts, settings.orl());
    }
  }

  private static final class Walk implements TrackForecaster {
    private final Scene scene;
    private final PathWindow paths;
    private StepwiseOrl episode;
    private double[] forecast;

    Walk(Scene scene, PathWindow paths) {
      this.scene = scene;
      this.paths = paths;
    }

    @Override
    public void extend(long frame, double[] position, boolean seen, GivenPaths given) {
      forecast = null;
      if (paths.extend(frame, position, seen)) {
        int k = scene.settings.horizon();
        if (paths.isNew()) {
          episode = scene.startEpisode(position.length, paths.ahead(0)[0].length);
          for (int t = 0; t < k; t++) {
            episode.adviseEarly(t, paths.ahead(t));
          }
        }
        forecast = episode.step(position, paths.ahead(k));
      }
    }

    @Override
    public Optional<Prediction> forecast() {
      return Optional.ofNullable(forecast)
          .map(at -> Prediction.unbounded(at, new int[] {scene.settings.horizon()}, at));
    }
  }
}
