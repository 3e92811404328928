package orl.internal.live;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntConsumer;
import orl.internal.experts.ExpertFile;
import orl.internal.experts.GivenPaths;
import orl.internal.method.LiveMethod;
import orl.internal.method.Method;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.Prediction;
import orl.internal.method.live.RecentErrors;
import orl.internal.method.live.SceneForecaster;
import orl.internal.method.live.SceneInputs;
import orl.internal.method.live.SceneScale;
import orl.internal.method.live.State;
import orl.internal.support.Workers;
import orl.internal.tracks.ground.GroundMapping;

/**
 * Drives a live method through one scene. A frame's rows are first put to their walks, in order.
 * Then the walks forecast side by side, and only read what the scene shares. The scene learns when
 * the next frame starts. No row disturbs another track's walk.
 */
public final class LiveScene {
  /** How many rows a thread takes at a time. */
  private static final int CHUNK = 64;

  /** A row that a walk has yet to take, {@code steps} after its last. */
  private record Job(int index, Observation row, LiveWalk walk, long steps, boolean first) {}

  /** A live track that a frame lacks, and its forecast from that frame if the method has one. */
  public record Missing(String track, Optional<Prediction> prediction) {}

  final LiveMethod method;
  final LiveSettings settings;
  final SceneInputs inputs;
  final TrackRules rules;
  private final SceneScale scale;
  private final ExpertFile.InScene rolling;
  private final Workers workers;
  private final SceneForecaster forecaster;
  private final SceneClock clock;
  private final long stride;
  private final long quiet;

  /** The walk heard from longest ago comes first. */
  private final Map<String, LiveWalk> walks = new LinkedHashMap<>();

  /** Walks that rows off the clock have started. They replace their namesakes if it jumps. */
  private final Map<String, LiveWalk> strays = new LinkedHashMap<>();

  private final List<Job> jobs = new ArrayList<>();
  private long rows;
  private GroundMapping ground = GroundMapping.NONE;

  LiveScene(
      LiveMethod method,
      LiveSettings settings,
      SceneInputs inputs,
      TrackRules rules,
      SceneScale scale,
      ExpertFile.InScene rolling,
      Workers workers) {
    this.method = method;
    this.settings = settings;
    this.inputs = inputs;
    this.rules = rules;
    this.scale = scale;
    this.rolling = rolling;
    this.workers = workers;
    forecaster = method.start(settings, inputs, scale);
    stride = (rules.maxGap() + 1L) * settings.frameStep();
    quiet = (long) Math.min(4e15, (double) rules.quiet() * (double) settings.frameStep());
    clock = new SceneClock(Math.min(stride, quiet), quiet);
  }

  /**
   * Takes a frame's rows, and answers each. The answers are the same however the rows are split
   * over calls, so a single row or several frames will do too. If the method fails on a row, that
   * track ends, and the failure is thrown once the frame's other rows are taken.
   *
   * @param budget the most bytes that this scene's walks may take
   */
  public List<Answer> observe(List<Observation> frame, long budget) {
    Answer[] answers = new Answer[frame.size()];
    for (int i = 0; i < answers.length; i++) {
      answers[i] = Answer.without(admit(i, frame.get(i), budget, answers));
    }
    runJobs(answers);
    return Arrays.asList(answers);
  }

  /** Takes a frame in which nobody was seen. */
  public void observeEmpty(long frame) {
    tick(clock.read(frame, false));
  }

  /**
   * Forecasts the walks that are not among {@code seen}, and that the next frame could continue.
   * Call it after observing the frame. It changes nothing that comes later.
   */
  public List<Missing> missing(long frame, Optional<Observation.Time> time, Set<String> seen) {
    List<LiveWalk> hidden = new ArrayList<>();
    for (LiveWalk walk : walks.values()) {
      long missed = walk.stepsUntil(frame, time, settings);
      // After the clock has gone back, it passes the frames of walks that ended long ago.
      boolean recent = clock.elapsed() - walk.heard <= stride + frame - walk.frame;
      if (recent && missed >= 0 && missed <= rules.maxGap() && !seen.contains(walk.track)) {
        hidden.add(walk);
      }
    }
    Missing[] missing = new Missing[hidden.size()];
    // The user's model has made no forecast of a track that was not seen.
    boolean canForecast = method.needs() != Method.Needs.ROLLING_FORECASTS;
    inChunks(
        missing.length,
        i -> {
          LiveWalk walk = hidden.get(i);
          int missed = (int) walk.stepsUntil(frame, time, settings);
          missing[i] =
              new Missing(
                  walk.track, canForecast ? walk.answerAfter(missed, settings) : Optional.empty());
        });
    return Arrays.asList(missing);
  }

  private void inChunks(int count, IntConsumer work) {
    workers.forEach(
        (count + CHUNK - 1) / CHUNK,
        chunk -> {
          for (int i = chunk * CHUNK; i < Math.min(count, (chunk + 1) * CHUNK); i++) {
            work.accept(i);
          }
        });
  }

  private Answer.Status admit(int index, Observation row, long budget, Answer[] answers) {
    long before = clock.now();
    LiveWalk known = walks.get(row.track());
    SceneClock.Reading reading =
        clock.read(
            row.frame(),
            known == null || !known.isTooEarly(row, Long.MAX_VALUE / 2, settings.frameStep()));
    if (reading != SceneClock.Reading.NOW || (known != null && known.pending)) {
      runJobs(answers);
    }
    tick(reading);
    LiveWalk walk = walks.get(row.track());
    if (walk == null && !makeRoom(budget)) {
      return Answer.Status.NO_ROOM;
    }
    boolean stray =
        reading == SceneClock.Reading.STRAY || reading == SceneClock.Reading.STRAY_AGAIN;
    boolean aside = walk != null && stray && !continues(walk, row);
    boolean late = aside && walk.isTooEarly(row, quiet, settings.frameStep());
    if (!assign(aside ? strays : walks, late ? -1 : index, row) || late) {
      return Answer.Status.LATE;
    }
    rows++;
    return reading == SceneClock.Reading.JUMPED && clock.now() < before
        ? Answer.Status.CLOCK_WENT_BACK
        : Answer.Status.TAKEN;
  }

  private void tick(SceneClock.Reading reading) {
    if (reading == SceneClock.Reading.JUMPED) {
      for (LiveWalk walk : strays.values()) {
        walks.remove(walk.track);
        walks.put(walk.track, walk);
        walk.heard = clock.elapsed();
      }
    }
    if (reading != SceneClock.Reading.STRAY_AGAIN) {
      strays.clear();
    }
    if (reading == SceneClock.Reading.NEXT || reading == SceneClock.Reading.JUMPED) {
      scale.endFrame();
      forecaster.endFrame();
    }
    while (reading != SceneClock.Reading.NOW && longestSilence() > quiet && isStalestOver()) {
      endStalest();
    }
  }

  /**
   * A timed row may come up to two steps after the frame at which an untimed one would be too late.
   */
  private boolean isStalestOver() {
    return !walks.values().iterator().next().isTimed()
        || longestSilence() > stride + 2 * settings.frameStep();
  }

  private long longestSilence() {
    return walks.isEmpty() ? 0 : clock.elapsed() - walks.values().iterator().next().heard;
  }

  private void endStalest() {
    walks.remove(walks.keySet().iterator().next());
  }

  /** Only a walk that has missed too much to go on is ended to make room for a new one. */
  private boolean makeRoom(long budget) {
    if (walks.size() < rules.maxTracks() && (walks.size() + 1L) * bytesPerWalk() <= budget) {
      return true;
    }
    boolean over = longestSilence() > stride;
    if (over) {
      endStalest();
    }
    return over;
  }

  private boolean continues(LiveWalk walk, Observation row) {
    return walk.continuesWith(row, stride, settings.frameStep());
  }

  /** Gives a row to its walk, or to a new one. Returns false if the walk has had that step. */
  private boolean assign(Map<String, LiveWalk> home, int index, Observation row) {
    LiveWalk walk = home.get(row.track());
    if (walk != null && walk.isTooEarly(row, 0, settings.frameStep())) {
      return false;
    }
    boolean continues = walk != null && continues(walk, row);
    walk = continues ? walk : start(row.track(), row.position().length);
    long steps = walk.advance(row, !continues, settings, rules.maxGap());
    walk.pending = true;
    walk.heard = clock.elapsed();
    home.remove(row.track());
    home.put(row.track(), walk);
    jobs.add(new Job(index, row, walk, steps, !continues));
    return true;
  }

  private LiveWalk start(String track, int dimension) {
    return new LiveWalk(track, dimension, forecaster.follow(track, dimension));
  }

  /** The jobs are of different walks. */
  private void runJobs(Answer[] answers) {
    RuntimeException[] failures = new RuntimeException[jobs.size()];
    inChunks(
        jobs.size(),
        j -> {
          try {
            run(jobs.get(j), answers);
          } catch (RuntimeException e) {
            failures[j] = e;
          }
        });
    RuntimeException first = null;
    for (int j = 0; j < failures.length; j++) {
      LiveWalk walk = jobs.get(j).walk();
      walk.submit(scale);
      if (failures[j] != null) {
        walks.remove(walk.track, walk);
        strays.remove(walk.track, walk);
        first = first == null ? failures[j] : first;
      }
    }
    jobs.clear();
    if (first != null) {
      throw first;
    }
  }

  private void run(Job job, Answer[] answers) {
    Observation row = job.row();
    GivenPaths given =
        row.given().experts() > 0
            ? row.given()
            : rolling.given(row.track(), job.walk().frame, settings.frameStep());
    Optional<Prediction> prediction = job.walk().answer(row, job.steps(), given, settings);
    if (job.index() >= 0) {
      answers[job.index()] = new Answer(answers[job.index()].status(), job.first(), prediction);
    }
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
    return Optional.ofNullable(walks.get(track)).map(walk -> walk.dimension);
  }

  public long bytesPerWalk() {
    return forecaster.bytesPerWalk();
  }

  /** Says how the input's positions reach the ground, which a saved state records. */
  public LiveScene on(GroundMapping mapping) {
    ground = mapping;
    return this;
  }

  GroundMapping ground() {
    return ground;
  }

  /** How its latest forecasts turned out, if the method keeps count. */
  public Optional<RecentErrors> recent() {
    return forecaster.recent();
  }

  public SceneScale scale() {
    return scale;
  }

  /** Saves or loads the counts that {@link SceneSummary} shows. */
  void transferCounts(State state) {
    rows = state.whole("rows", rows);
    state.whole("live tracks", walks.size());
    forecaster.recent().ifPresent(recent -> recent.transfer(state, settings.horizon()));
  }

  /** Saves or loads all that is needed to go on. */
  void transfer(State state) {
    state.group("clock", clock::transfer);
    state.group("scale", scale::transfer);
    state.group("method", forecaster::transfer);
    transfer(walks, "walk", state);
    transfer(strays, "stray walk", state);
  }

  private void transfer(Map<String, LiveWalk> home, String name, State state) {
    List<LiveWalk> all = new ArrayList<>(home.values());
    state.each(
        name,
        all,
        () -> new LiveWalk("", 0, null),
        (known, group) -> {
          String track = group.text("track", known.track);
          int dimension = group.count("dimension", known.dimension);
          LiveWalk walk = group.isLoading() ? start(track, dimension) : known;
          walk.transfer(group, settings, rules.maxGap());
          return walk;
        });
    all.forEach(walk -> home.put(walk.track, walk));
  }
}
