package orl;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import orl.internal.backend.Backends;
import orl.internal.experts.GivenPaths;
import orl.internal.live.Answer;
import orl.internal.live.LiveScene;
import orl.internal.live.Observation;
import orl.internal.live.Pipeline;
import orl.internal.live.SiteState;
import orl.internal.live.StateFiles;
import orl.internal.live.StateLock;
import orl.internal.live.TrackRules;
import orl.internal.method.LiveMethod;
import orl.internal.method.Orl;
import orl.internal.method.OrlPlus;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.Outputs;
import orl.internal.stream.LiveScenes;
import orl.internal.support.BadInputException;
import orl.internal.support.Limits;
import orl.internal.support.Workers;
import orl.internal.tracks.SceneFiles;
import orl.internal.tracks.Units;
import orl.internal.tracks.ground.GroundMapping;
import orl.internal.tracks.ground.Homography;

/**
 * Forecasts many tracks of one scene, as their positions arrive. It gives the command line's
 * forecasts, holds nothing but bounded memory, and is for one thread at a time.
 *
 * <p>Frames count samples on a clock that all tracks share. A track may miss some; see {@link
 * Builder#maxGap}. Bad settings or values throw {@link IllegalArgumentException}.
 */
public final class Forecaster {
  private final LiveMethod method;
  private final LiveSettings live;
  private final LiveScene scene;
  private final SiteState state;
  private final double scale;
  private final GroundMapping ground;
  private final boolean boxes;
  private final boolean foot;
  private final List<String> notes = new ArrayList<>();

  private Forecaster(LiveMethod method, Settings settings) {
    this.method = method;
    double rate = settings.samplesPerSecond;
    Optional<Homography> homography = settings.camera.homography();
    ground = homography.isPresent() ? homography.get() : GroundMapping.NONE;
    homography.ifPresent(fitted -> notes.addAll(fitted.notes()));
    boxes = settings.boxes;
    foot = settings.camera.footAnchor();
    scale = homography.isPresent() ? Units.USUAL_PIXELS_PER_METRE : settings.scale.orElse(1);
    Limits.check(rate >= 1e-3 && rate <= 1000, "samples a second", "between 0.001 and 1000", rate);
    Limits.check(scale >= 1e-6 && scale <= 1e6, "the scale", "between 1e-6 and 1e6", scale);
    Limits.check(
        settings.expertsFile.isEmpty(),
        "the experts of a live forecaster",
        "an object; a file is for run",
        "a file");
    boolean plus = method instanceof OrlPlus;
    live =
        new LiveSettings(
            settings.orl(rate),
            rate,
            1,
            settings.past.orElse(plus ? 1 : 0),
            settings.coverage,
            settings.outputs());
    Pipeline pipeline =
        Pipeline.of(
                plus ? settings.head() : Optional.empty(),
                Optional.empty(),
                new Workers(settings.threads))
            .withModel(
                settings.model().map(model -> model.running(rate, settings.seed)),
                settings.expertsPast(rate));
    int maxGap = settings.maxGap.orElse((int) Math.floor(TrackRules.MAX_GAP_SECONDS * rate + 1e-9));
    TrackRules rules =
        new TrackRules(
            maxGap,
            settings.quiet.orElse(TrackRules.usualQuiet(rate, maxGap)),
            settings.maxTracks,
            scale,
            settings.scale.isPresent() || homography.isPresent());
    scene =
        settings
            .program(rate, scale)
            .map(pipeline::withProgram)
            .orElse(pipeline)
            .open(method, live, rules, "", SceneFiles.NONE)
            .on(ground);
    state = new StateFiles(settings.state, Optional.empty()).open(method, notes::add);
    state.adopt("");
    if (!state.restore("", scene) && settings.state.isPresent()) {
      throw new BadInputException(
          settings.state.get() + " must hold the state of exactly one scene");
    }
  }

  /**
   * The method to deploy. It learns the site as it watches, and can weigh your model against
   * itself.
   */
  public static Builder orlPlus() {
    return new Builder(OrlPlus.WHOLE);
  }

  /** The paper's method, on your experts. */
  public static Builder orl(Experts experts) {
    return new Builder(new Orl()).experts(experts);
  }

  /**
   * Takes a track's next position: x, y and perhaps z. One that is refused, such as one for a frame
   * that the track has already had, leaves the track as it was.
   *
   * @return the forecast for {@code frame + horizon}; empty at a track's first position, until orl
   *     has experts for it, or while there is no room for it
   */
  public Optional<Forecast> observe(String track, long frame, double... position) {
    return observe(track, frame, position, new double[0][]);
  }

  /**
   * Takes a position together with the forecast that your own model made from it, which orl-plus
   * corrects and weighs against its own.
   *
   * @param given {@code given[j]} is for frame {@code frame + 1 + j}, or null; those beyond the
   *     horizon are not used, and without the whole path only the horizon's is
   */
  public Optional<Forecast> observe(String track, long frame, double[] position, double[][] given) {
    Limits.check(given != null, "given", "an array", null);
    return Optional.ofNullable(
        answer(List.of(row(track, frame, position, new double[][][] {given}))).get(track));
  }

  /**
   * Takes a whole frame: each track's position, by its name. A large frame is shared out over the
   * threads. A bad position is refused before any is taken. One for a frame that its track has
   * already had is refused too, but the others are taken.
   *
   * @return the forecasts of the tracks that have one, in the order of {@code positions}
   */
  public Map<String, Forecast> observe(long frame, Map<String, double[]> positions) {
    return observe(frame, positions, Map.of());
  }

  /**
   * Takes a whole frame, with the paths that your own model made for some of its tracks.
   *
   * @param given for a track, {@code paths[k][j]} is path k's position at {@code frame + 1 + j}
   */
  public Map<String, Forecast> observe(
      long frame, Map<String, double[]> positions, Map<String, double[][][]> given) {
    Limits.given(given, "given");
    List<Observation> rows = new ArrayList<>();
    Limits.given(positions, "positions")
        .forEach(
            (track, position) ->
                rows.add(
                    row(
                        Limits.given(track, "track"),
                        frame,
                        position,
                        Limits.given(given.getOrDefault(track, new double[0][][]), "given"))));
    return answer(rows);
  }

  private Observation row(String track, long frame, double[] observed, double[][][] given) {
    Limits.given(track, "track");
    Limits.check(frame >= -1e15 && frame <= 1e15, "the frame", "within 1e15 of zero", frame);
    double[] position = pointOf(Limits.given(observed, "position"));
    checkPosition(position);
    ground.toGround(position);
    Limits.check(
        given.length <= Limits.EXPERTS,
        "the number of paths",
        "at most " + Limits.EXPERTS,
        given.length);
    Arrays.stream(given)
        .flatMap(Arrays::stream)
        .filter(Objects::nonNull)
        .forEach(Forecaster::checkPosition);
    int had = scene.dimensionOf(track).orElse(position.length);
    if (had != position.length) {
      throw new BadInputException(
          "track " + track + " has had " + had + " coordinates, not " + position.length);
    }
    double[] pixels = new double[position.length];
    Arrays.setAll(pixels, d -> position[d] * scale);
    return new Observation(track, frame, pixels, GivenPaths.of(given, scale), true);
  }

  private double[] pointOf(double[] observed) {
    if (!boxes || observed.length != 4) {
      return observed.clone();
    }
    return new double[] {
      (observed[0] + observed[2]) / 2,
      foot ? Math.max(observed[1], observed[3]) : (observed[1] + observed[3]) / 2
    };
  }

  /**
   * A forecast's pixel, u and v, under the {@link Builder#homography}; NaN if it is behind the
   * camera.
   */
  public double[] toImage(Forecast forecast) {
    double[] pixel = {Limits.given(forecast, "forecast").x(), forecast.y()};
    ground.toInput(pixel);
    return pixel;
  }

  private static void checkPosition(double[] point) {
    if (!CheckedExperts.isPosition(point)) {
      throw new BadInputException(
          "a position must be 2 or 3 finite numbers within 1e9, not " + Arrays.toString(point));
    }
  }

  private Map<String, Forecast> answer(List<Observation> rows) {
    List<Answer> answers = scene.observe(rows, LiveScenes.BUDGET);
    Map<String, Forecast> forecasts = new LinkedHashMap<>();
    for (int i = 0; i < rows.size(); i++) {
      Observation row = rows.get(i);
      if (answers.get(i).status() == Answer.Status.LATE) {
        throw new BadInputException(
            "track "
                + row.track()
                + " already has frame "
                + row.frame()
                + " or a later one; each track's positions must come in order, one a step");
      }
      answers
          .get(i)
          .prediction()
          .ifPresent(
              made ->
                  forecasts.put(
                      row.track(),
                      new PointForecast(
                          made, row.frame(), 1, live.firstStep(), live.horizon(), scale)));
    }
    return forecasts;
  }

  /**
   * What started afresh when the state was loaded, and the residuals of a homography's fit, a line
   * each.
   */
  public List<String> notes() {
    return List.copyOf(notes);
  }

  /** Forgets a track now, without waiting for it to go quiet. */
  public void end(String track) {
    scene.end(Limits.given(track, "track"));
  }

  /** How many tracks are held. */
  public int activeTracks() {
    return scene.size();
  }

  /**
   * Saves all that orl-plus needs to go on, whole or not at all; {@link Builder#loadState} and the
   * command line read it. It replaces an earlier state, and no other file.
   *
   * @throws IllegalStateException if the file cannot be written
   */
  @SuppressWarnings("try") // The lock works by being open.
  public void saveState(Path file) {
    Limits.check(
        method instanceof OrlPlus, "the method whose state is saved", "orl-plus", method.name());
    SiteState.claim(Limits.given(file, "file"));
    try (StateLock lock = new StateLock(file)) {
      state.keep("", scene);
      state.write(file);
    }
  }

  /** Settings, for a live forecaster or for a run. The defaults are those of the command line. */
  public static final class Builder {
    private final LiveMethod method;
    private final Settings settings = new Settings();

    private Builder(LiveMethod method) {
      this.method = method;
    }

    /** Offline paths: your own, or an {@link OfflineModel}. */
    public Builder experts(Experts value) {
      settings.experts = Optional.of(Limits.given(value, "experts"));
      settings.expertsFile = Optional.empty();
      return this;
    }

    /** For {@link #run}: an experts file, with whole episodes or with rolling forecasts. */
    public Builder expertsFile(Path file) {
      settings.expertsFile = Optional.of(Limits.given(file, "file"));
      settings.experts = Optional.empty();
      return this;
    }

    /**
     * Whether orl-plus uses the shipped motion head, which is for non-commercial use; by default it
     * does.
     */
    public Builder pretrained(boolean value) {
      settings.pretrained = value;
      return this;
    }

    /** Whether each live forecast of orl-plus has its {@link Forecast#path}; by default not. */
    public Builder wholePath(boolean value) {
      settings.wholePath = value;
      return this;
    }

    /**
     * Has orl-plus go on from a saved state. Under other settings, see {@link Forecaster#notes}.
     */
    public Builder loadState(Path file) {
      settings.state = Optional.of(Limits.given(file, "file"));
      return this;
    }

    /**
     * How many {@link Forecast#futures} each forecast of orl-plus has, from 1 to 64; by default
     * none.
     */
    public Builder futures(int count) {
      Limits.checkCount("the number of futures", count, Outputs.MOST_FUTURES);
      settings.futures = count;
      return this;
    }

    /**
     * Whether the coverage is about the whole path staying inside its radii; by default it is about
     * each step.
     */
    public Builder coverPath(boolean value) {
      settings.coversPath = value;
      return this;
    }

    /** By default 30. */
    public Builder samplesPerSecond(double value) {
      settings.samplesPerSecond = value;
      return this;
    }

    /** k, in samples; by default two seconds. */
    public Builder horizon(int steps) {
      settings.horizon = OptionalInt.of(steps);
      return this;
    }

    /**
     * How many samples precede a track's first forecast. By default orl-plus answers after one, and
     * experts are asked after four seconds.
     */
    public Builder past(int steps) {
      settings.past = OptionalInt.of(steps);
      return this;
    }

    /** A track that misses more frames in a row than this starts again; by default a second's. */
    public Builder maxGap(int steps) {
      settings.maxGap = OptionalInt.of(steps);
      return this;
    }

    /** Tracks end when others are this many frames ahead of them; by default five seconds. */
    public Builder quietAfter(int steps) {
      settings.quiet = OptionalInt.of(steps);
      return this;
    }

    /**
     * Beyond this many tracks, new ones get no forecast until another ends. There are never more
     * than fit in a third of the heap.
     */
    public Builder maxTracks(int count) {
      settings.maxTracks = count;
      return this;
    }

    /**
     * SDD's pixels in a unit of your data: for metres, 25. Without it, the data is in pixels, and
     * how many make a metre is judged from how fast people walk.
     */
    public Builder scale(double pixelsPerUnit) {
      settings.scale = OptionalDouble.of(pixelsPerUnit);
      return this;
    }

    /** The unit of the positions: m, cm, mm, or px (the default). It sets the {@link #scale}. */
    public Builder unit(String name) {
      double pixels = Units.of(Optional.of(Limits.given(name, "unit")), Optional.empty()).scale();
      settings.scale = name.equals("px") ? OptionalDouble.empty() : OptionalDouble.of(pixels);
      return this;
    }

    /**
     * A file with a 3 x 3 matrix from image pixels to ground metres, or with four or more points
     * u,v,x,y. Positions are then pixels, or boxes as for {@link #anchor}, and all forecasts are in
     * metres. For {@link #run}, see {@link Tracks.Reader#homography}.
     */
    public Builder homography(Path file) {
      settings.camera = settings.camera.withHomography(Limits.given(file, "file"));
      settings.boxes = true;
      return this;
    }

    /**
     * Lets a position be a box, as left, top, right and bottom, and says which point of it to use:
     * foot or centre. With a homography the default is foot.
     */
    public Builder anchor(String point) {
      settings.camera = settings.camera.withAnchor(Limits.given(point, "anchor"));
      settings.boxes = true;
      return this;
    }

    /** How often the radius of orl-plus should hold the truth; by default 0.9. */
    public Builder coverage(double share) {
      settings.coverage = share;
      return this;
    }

    /** p of orl; by default 2. */
    public Builder memory(int value) {
      settings.memory = value;
      return this;
    }

    /** Gamma of orl; by default 0.8. */
    public Builder forgetting(double value) {
      settings.forgetting = value;
      return this;
    }

    /** Lambda of orl, per square pixel; by default 1e-4. */
    public Builder learningRate(double value) {
      settings.learningRate = value;
      return this;
    }

    /** Eps of orl; by default 1. */
    public Builder regularizer(double value) {
      settings.regularizer = value;
      return this;
    }

    /** D of orl; by default 1. Infinity turns the projection off. */
    public Builder normBound(double value) {
      settings.normBound = value;
      return this;
    }

    /** Whether orl starts from "the residual stays", and not from zero. */
    public Builder initialHold(boolean value) {
      settings.hold = value;
      return this;
    }

    /** For the goals of an {@link OfflineModel}; by default 0. */
    public Builder seed(long value) {
      settings.seed = value;
      return this;
    }

    /**
     * For {@link #run}: auto (the default), cpu, reference, cuda or cublas. The last two need
     * JCuda.
     */
    public Builder backend(String name) {
      Backends.check(Limits.given(name, "backend"), false);
      settings.backend = name;
      return this;
    }

    /** For {@link #run} and for whole frames; by default all cores. Results do not depend on it. */
    public Builder threads(int count) {
      settings.threads = count;
      return this;
    }

    public Forecaster open() {
      return new Forecaster(method, settings);
    }

    /**
     * Runs methods on recorded tracks, as {@code orl run} does. The rate, the scale and the longest
     * gap are the tracks' own. The paper's methods need experts.
     *
     * @param methods their names; none for all that can run
     * @throws IllegalStateException if the back end or the model lacks a piece, which it names
     */
    public Scores run(Tracks tracks, String... methods) {
      Limits.check(
          !settings.boxes,
          "a run's homography and anchor",
          "given to Tracks.reader()",
          "to the forecaster");
      return BatchRun.run(
          settings,
          Limits.given(tracks, "tracks").data(),
          List.of(Limits.given(methods, "methods")));
    }
  }
}
