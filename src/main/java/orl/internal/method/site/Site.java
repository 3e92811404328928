package orl.internal.method.site;

import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import orl.internal.method.futures.FutureModel;
import orl.internal.method.kalman.FilterSelector;
import orl.internal.method.kalman.KalmanTrack;
import orl.internal.method.live.History;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.Outputs;
import orl.internal.method.live.PathWindow;
import orl.internal.method.live.RecentErrors;
import orl.internal.method.live.SceneForecaster;
import orl.internal.method.live.SceneInputs;
import orl.internal.method.live.SceneScale;
import orl.internal.method.live.State;
import orl.internal.method.live.TrackForecaster;

/** orl-plus in one scene: what all walks there share, and what outlives them. */
public final class Site implements SceneForecaster {
  final LiveSettings settings;
  final SceneInputs inputs;
  final SceneScale scale;
  final Set<Part> parts;
  final int[] steps;
  final FilterSelector[] filters;
  final Horizon[] horizons;
  final Neighbours neighbours;
  final FlowMap flow = new FlowMap();
  final PastWalks pastWalks;
  final Arrivals arrivals;

  // Each is null unless the outputs need it.
  final FutureModel futures;
  final ModelRequests requests;
  final PathCoverage pathCoverage;

  /** How many samples before the latest a forecast reads. */
  final int lookBack;

  private final long bytesPerWalk;

  public Site(LiveSettings settings, SceneInputs given, SceneScale scale, Set<Part> parts) {
    this(settings, given, scale, parts, SiteFeatures::list);
  }

  /** {@code features} gives the list of features, from the name of the motion head. */
  Site(
      LiveSettings settings,
      SceneInputs given,
      SceneScale scale,
      Set<Part> parts,
      Function<Optional<String>, Features<SiteFeatures>> features) {
    this.settings = settings;
    this.scale = scale;
    this.parts = parts;
    inputs =
        new SceneInputs(
            given.head().filter(head -> parts.contains(Part.PRETRAINED)),
            given.map(),
            given.paths().filter(paths -> parts.contains(Part.PATHS)),
            given.model().filter(model -> parts.contains(Part.PATHS)),
            given.headNanos());
    Outputs outputs = settings.outputs();
    futures =
        outputs.futures() == 0
            ? null
            : new FutureModel(
                settings,
                new FutureModel.Learns(
                    parts.contains(Part.PAST_ERRORS),
                    parts.contains(Part.CORRECTION),
                    parts.contains(Part.WEIGHTS)));
    requests = inputs.model().map(model -> new ModelRequests(model, settings)).orElse(null);
    pathCoverage = outputs.coversPath() ? new PathCoverage(settings) : null;
    steps = settings.learnedHorizons();
    filters = FilterSelector.forHorizons(settings);
    Features<SiteFeatures> list = features.apply(HeadExpert.name(inputs));
    horizons =
        Arrays.stream(filters).map(each -> new Horizon(each, this, list)).toArray(Horizon[]::new);
    neighbours = new Neighbours(settings);
    pastWalks = new PastWalks(steps);
    arrivals = new Arrivals(settings);
    double seconds =
        inputs
            .head()
            .map(weights -> weights.head().historySeconds())
            .orElse(Motion.LOOK_BACK_SECONDS);
    lookBack = (int) Math.ceil(seconds * settings.stepsPerSecond());
    bytesPerWalk =
        6 * KalmanTrack.bytes(settings)
            + History.bytes(lookBack)
            + (settings.horizon() / settings.exampleStride() + 4L)
                * (futures == null ? 0 : 5000 + 250 * outputs.futures())
            + (inputs.paths().isPresent() ? PathWindow.bytes(settings) : 0);
  }

  @Override
  public TrackForecaster follow(String track, int dimension) {
    return new SiteTrack(this, track, dimension);
  }

  @Override
  public long bytesPerWalk() {
    return bytesPerWalk;
  }

  @Override
  public void endFrame() {
    for (Horizon horizon : horizons) {
      horizon.endFrame();
    }
    neighbours.endFrame();
    flow.endFrame(scale);
    pastWalks.endFrame(scale);
    arrivals.endFrame(scale);
    if (futures != null) {
      futures.endFrame();
    }
    if (requests != null) {
      requests.endFrame();
    }
    if (pathCoverage != null) {
      pathCoverage.endFrame();
    }
  }

  @Override
  public Optional<RecentErrors> recent() {
    return Optional.of(horizons[horizons.length - 1].recent);
  }

  @Override
  public void transfer(State state) {
    Arrays.stream(horizons).forEach(horizon -> horizon.transfer(state));
    state.group("neighbours", neighbours::transfer);
    state.group("flow", flow::transfer);
    state.group("past walks", pastWalks::transfer);
    state.group("arrivals", arrivals::transfer);
    if (futures != null) {
      futures.transfer(state);
    }
    if (requests != null) {
      state.group("model requests", requests::transfer);
    }
    if (pathCoverage != null) {
      pathCoverage.transfer(state);
    }
  }
}
