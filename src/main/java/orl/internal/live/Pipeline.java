package orl.internal.live;

import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import orl.internal.experts.ExpertFile;
import orl.internal.experts.PathModel;
import orl.internal.method.LiveMethod;
import orl.internal.method.Method;
import orl.internal.method.OrlPlus;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.PathSource;
import orl.internal.method.live.SceneInputs;
import orl.internal.method.live.SceneScale;
import orl.internal.motion.HeadWeights;
import orl.internal.motion.SceneMap;
import orl.internal.sdd.Split;
import orl.internal.support.BadInputException;
import orl.internal.support.Workers;
import orl.internal.tracks.SceneFiles;
import orl.internal.tracks.Video;

/**
 * Sets up every {@link LiveScene}. This is the one place that decides which weights, photo and
 * experts a live method gets, so all commands and the library agree.
 *
 * @param file the user's forecasts
 * @param program the paths of a program that uses the library
 * @param model the bundle, which reads the photos and gives paths to the methods that need some
 * @param knownMap the map of the scene that will be opened, if it is at hand without the model
 * @param modelPast how many samples of a walk the model waits for
 * @param headNanos adds up the time spent in the motion head
 */
public record Pipeline(
    Optional<HeadWeights> head,
    Optional<ExpertFile> file,
    Optional<PathSource> program,
    Optional<PathModel> model,
    Optional<SceneMap> knownMap,
    int modelPast,
    Workers workers,
    LongAdder headNanos) {

  /** {@code workers} share out the rows of a large frame. */
  public static Pipeline of(
      Optional<HeadWeights> head, Optional<ExpertFile> file, Workers workers) {
    return new Pipeline(
        head,
        file,
        Optional.empty(),
        Optional.empty(),
        Optional.empty(),
        0,
        workers,
        new LongAdder());
  }

  /** One with nothing but the tracks, on one thread. */
  public static Pipeline plain() {
    return of(Optional.empty(), Optional.empty(), new Workers(1));
  }

  public Pipeline withModel(Optional<PathModel> paths, int past) {
    return new Pipeline(head, file, program, paths, knownMap, past, workers, headNanos);
  }

  /** A program's experts are only ever called from the thread that observes. */
  public Pipeline withProgram(PathSource paths) {
    return new Pipeline(
        head, file, Optional.of(paths), model, knownMap, modelPast, new Workers(1), headNanos);
  }

  /** For one scene, with a count of the head's time of its own. */
  public Pipeline withMap(SceneMap map) {
    return new Pipeline(
        head, file, program, model, Optional.of(map), modelPast, workers, new LongAdder());
  }

  /** Refuses a method that needs what is not there. */
  public void check(Method method) {
    boolean rolling = file.filter(ExpertFile::isRolling).isPresent();
    if (method.needs() == Method.Needs.OFFLINE_PATHS
        && (rolling || file.isEmpty())
        && program.isEmpty()
        && model.isEmpty()) {
      throw new BadInputException(
          method.name()
              + " needs offline paths: give --experts with whole episodes, or leave out --no-model"
              + " and --no-pretrained");
    }
    if (method.needs() == Method.Needs.ROLLING_FORECASTS && !rolling) {
      throw new BadInputException(
          method.name() + " needs rolling forecasts: give --experts a table with a made_at column");
    }
  }

  /** For a recorded video, with the rules by which it was cut into walks. */
  public LiveScene open(LiveMethod method, LiveSettings settings, Video video) {
    return open(
            method, settings, TrackRules.of(video.conventions()), video.name(), video.pictures())
        .on(video.ground());
  }

  /** A scene that has learned nothing yet. */
  public LiveScene open(
      LiveMethod method,
      LiveSettings settings,
      TrackRules rules,
      String scene,
      SceneFiles pictures) {
    if (method.needs() != Method.Needs.ROLLING_FORECASTS) { // Those may come with each row.
      check(method);
    }
    boolean plus = method instanceof OrlPlus;
    boolean photo = !pictures.equals(SceneFiles.NONE);
    boolean needsPaths = method.needs() == Method.Needs.OFFLINE_PATHS;
    SceneMap map =
        plus && photo
            ? knownMap.or(() -> model.map(paths -> paths.map(pictures))).orElse(SceneMap.NONE)
            : SceneMap.NONE;
    Optional<ExpertFile> used = file.filter(f -> plus || method.needs() != Method.Needs.NOTHING);
    Optional<PathSource> paths =
        used.filter(f -> !f.isRolling())
            .map(f -> PathSources.of(f.ofScene(scene), settings.frameStep()))
            .or(() -> program)
            .or(
                () ->
                    model.filter(m -> needsPaths).map(m -> PathSources.of(m, pictures, modelPast)));
    return new LiveScene(
        method,
        settings,
        new SceneInputs(
            head.filter(weights -> plus),
            map,
            paths,
            model
                .filter(m -> plus && paths.isEmpty() && settings.outputs().futures() > 0)
                .map(m -> PathSources.later(m, pictures)),
            headNanos),
        rules,
        new SceneScale(rules.scaleKnown() || Split.isSdd(scene) || photo),
        used.filter(ExpertFile::isRolling)
            .map(f -> f.ofScene(scene))
            .orElse(ExpertFile.InScene.NONE),
        // The model takes one question at a time.
        needsPaths ? new Workers(1) : workers);
  }
}
