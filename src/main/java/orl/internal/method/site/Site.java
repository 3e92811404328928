package orl.internal.method.site;

import java.util.Arrays;
import java.util.Set;
import orl.internal.method.kalman.FilterContest;
import orl.internal.method.kalman.KalmanWalk;
import orl.internal.method.live.Follower;
import orl.internal.method.live.History;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.PathWindow;
import orl.internal.method.live.SceneAids;
import orl.internal.method.live.SceneForecaster;
import orl.internal.method.live.SceneScale;
import orl.internal.method.live.StateCodec;
import orl.internal.motion.MotionHead;

/** orl-plus in one scene: what everyone there shares, and what outlives each walk. */
public final class Site implements SceneForecaster {

  final LiveSettings settings;
  final SceneAids aids;
  final SceneScale scale;
  final Set<Part> parts;
  final FilterContest[] contests;
  final Horizon[] horizons;
  final Crowd crowd;
  final Ground ground = new Ground();
  final Habits habits;

  /** Scratch space: that of the walker who is being forecast. */
  final Motion motion;

  private final long bytesPerWalk;

  public Site(LiveSettings settings, SceneAids given, SceneScale scale, Set<Part> parts) {
    this.settings = settings;
    this.scale = scale;
    this.parts = parts;
    aids =
        new SceneAids(
            given.head().filter(head -> parts.contains(Part.PRETRAINED)), given.map(),
            given.paths().filter(paths -> parts.contains(Part.PATHS)), given.rolling());
    contests = FilterContest.forHorizons(settings);
    horizons =
        Arrays.stream(contests)
            .map(contest -> new Horizon(contest, settings, aids, scale.isKnown(), parts))
            .toArray(Horizon[]::new);
    crowd = new Crowd(settings);
    habits = new Habits(horizons.length);
    motion = new Motion(settings);
    bytesPerWalk =
        6 * KalmanWalk.bytes(settings)
            + History.bytes(lookBack(settings, aids))
            + (aids.paths().isPresent() ? PathWindow.bytes(settings) : 0);
  }

  /** How many samples before the latest a forecast reads. */
  static int lookBack(LiveSettings settings, SceneAids aids) {
    double seconds = aids.head().map(MotionHead::historySeconds).orElse(Motion.LOOK_BACK_SECONDS);
    return (int) Math.ceil(seconds * settings.stepsPerSecond());
  }

  @Override
  public Follower follow(String track, int dimension) {
    return new Walker(this, track, dimension);
  }

  @Override
  public long bytesPerWalk() {
    return bytesPerWalk;
  }

  @Override
  public void endFrame() {
    for (Horizon horizon : horizons) {
      horizon.endFrame(parts);
    }
    crowd.endFrame();
    ground.endFrame(scale);
    habits.endFrame(scale);
  }

  @Override
  public void transfer(StateCodec state) {
    Arrays.stream(horizons).forEach(horizon -> horizon.transfer(state));
    crowd.transfer(state);
    ground.transfer(state);
    habits.transfer(state);
  }
}
