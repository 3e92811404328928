package orl.internal.stream;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import orl.internal.method.LiveMethod;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.Prediction;
import orl.internal.method.live.SceneAids;
import orl.internal.method.live.SceneForecaster;
import orl.internal.method.live.SceneScale;
import orl.internal.method.live.StateCodec;

/**
 * Drives a live method through one scene's rows as they arrive. Files, pipes and the library all go
 * through here, which is why they agree. No row disturbs another track's walk.
 */
public final class LiveScene {
  /** What became of a row. */
  public enum Fate {
    /** It is now the latest position of its walk. */
    TAKEN,
    /** Its track already has this frame or a later one. */
    LATE,
    /** It would start a walk, and there is no room for one. */
    NO_ROOM
  }

  private final SceneForecaster forecaster;
  private final LiveSettings settings;
  private final TrackRules rules;
  private final SceneScale scale;
  private final SceneClock clock;
  private final long stride;
  private final long quiet;

  /** The walk heard from longest ago comes first. */
  private final Map<String, LiveWalk> walks = new LinkedHashMap<>();

  /** Walks that stray rows have started. They replace their namesakes if the clock jumps. */
  private final Map<String, LiveWalk> strays = new LinkedHashMap<>();

  private LiveWalk latest;
  private boolean wentBack;

  public LiveScene(LiveMethod method, LiveSettings settings, SceneAids aids, TrackRules rules) {
    this.settings = settings;
    this.rules = rules;
    scale = new SceneScale(rules.scaleKnown());
    forecaster = method.start(settings, aids, scale);
    stride = (rules.maxGap() + 1L) * settings.frameStep();
    quiet = (long) Math.min(4e15, (double) rules.quiet() * (double) settings.frameStep());
    clock = new SceneClock(Math.min(stride, quiet), quiet);
  }

  /**
   * Takes a row, whose position is in pixels. If the method fails on it, the track ends.
   *
   * @param room how many more bytes the walks may take
   */
  public Fate observe(String track, long frame, double[] position, long room) {
    latest = null;
    SceneClock.Reading reading = tick(frame);
    boolean stray =
        reading == SceneClock.Reading.STRAY || reading == SceneClock.Reading.STRAY_AGAIN;
    LiveWalk walk = walks.get(track);
    if (walk == null && !makeRoom(room)) {
      return Fate.NO_ROOM;
    }
    if (walk == null || !stray || continues(walk, frame, position)) {
      return extend(walks, track, frame, position);
    }
    Fate fate = extend(strays, track, frame, position);
    boolean late = frame < walk.frame() + settings.frameStep() && walk.frame() - frame <= quiet;
    return late ? Fate.LATE : fate;
  }

  private SceneClock.Reading tick(long frame) {
    long before = clock.now();
    SceneClock.Reading reading = clock.read(frame);
    wentBack = clock.now() < before && reading == SceneClock.Reading.JUMPED;
    if (reading == SceneClock.Reading.JUMPED) {
      strays
          .values()
          .forEach(
              walk -> {
                walks.remove(walk.track);
                walks.put(walk.track, walk);
                walk.heard = clock.elapsed();
              });
    }
    if (reading != SceneClock.Reading.STRAY_AGAIN) {
      strays.clear();
    }
    if (reading == SceneClock.Reading.NEXT || reading == SceneClock.Reading.JUMPED) {
      scale.endFrame();
      forecaster.endFrame();
    }
    while (reading != SceneClock.Reading.NOW && silence() > quiet) {
      endStalest();
    }
    return reading;
  }

  private long silence() {
    return walks.isEmpty() ? 0 : clock.elapsed() - walks.values().iterator().next().heard;
  }

  private void endStalest() {
    walks.remove(walks.keySet().iterator().next());
  }

  /** Only a walk that has missed too much to go on gives way to a newcomer. */
  private boolean makeRoom(long room) {
    if (walks.size() < rules.maxTracks() && room >= forecaster.bytesPerWalk()) {
      return true;
    }
    boolean over = silence() > stride;
    if (over) {
      endStalest();
    }
    return over;
  }

  private boolean continues(LiveWalk walk, long frame, double[] position) {
    long apart = frame - walk.frame();
    return apart > 0
        && apart <= stride
        && apart % settings.frameStep() == 0
        && walk.dimension() == position.length;
  }

  private Fate extend(Map<String, LiveWalk> home, String track, long frame, double[] position) {
    LiveWalk walk = home.get(track);
    if (walk != null && frame >= walk.frame() && frame < walk.frame() + settings.frameStep()) {
      return Fate.LATE;
    }
    if (walk == null || !continues(walk, frame, position)) {
      walk = start(track, position.length);
    }
    home.remove(track);
    walk.extend(frame, position, settings, scale);
    walk.heard = clock.elapsed();
    home.put(track, walk);
    latest = walk;
    return Fate.TAKEN;
  }

  private LiveWalk start(String track, int dimension) {
    return new LiveWalk(track, dimension, forecaster.follow(track, dimension));
  }

  /** Forecasts from the row that was just taken; false if its walk has no forecast yet. */
  public boolean forecast(Prediction out) {
    return latest != null && latest.age() >= settings.past() && latest.follower.forecast(out);
  }

  public void end(String track) {
    walks.remove(track);
    strays.remove(track);
  }

  public int size() {
    return walks.size();
  }

  /** How many coordinates a live track has. */
  public Optional<Integer> dimensionOf(String track) {
    return Optional.ofNullable(walks.get(track)).map(LiveWalk::dimension);
  }

  public long bytesPerWalk() {
    return forecaster.bytesPerWalk();
  }

  public SceneScale scale() {
    return scale;
  }

  /** Whether the last row set the clock back. */
  public boolean wentBack() {
    return wentBack;
  }

  /** Saves or loads all that is needed to go on. */
  public void transfer(StateCodec state) {
    clock.transfer(state);
    scale.transfer(state);
    forecaster.transfer(state);
    for (Map<String, LiveWalk> home : List.of(walks, strays)) {
      Iterator<LiveWalk> saved = List.copyOf(home.values()).iterator();
      for (int left = state.count(home.size(), Integer.MAX_VALUE); left > 0; left--) {
        LiveWalk walk = state.isLoading() ? null : saved.next();
        String track = state.text(walk == null ? "" : walk.track);
        int dimension = state.count(walk == null ? 0 : walk.dimension(), 3);
        home.computeIfAbsent(track, name -> start(name, dimension)).transfer(state);
      }
    }
  }
}
