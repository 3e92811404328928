package orl.internal.stream;

import java.util.Optional;
import java.util.function.Consumer;
import orl.internal.experts.PathModel;
import orl.internal.experts.UserForecasts;
import orl.internal.method.Method;
import orl.internal.method.live.SceneAids;
import orl.internal.motion.HeadWeights;
import orl.internal.motion.SceneMap;
import orl.internal.support.BadInputException;
import orl.internal.tracks.Conventions;
import orl.internal.tracks.SceneFiles;

/**
 * What a stream's method may draw on, scene by scene. Libtorch loads only if paths or a map are
 * needed.
 */
public final class StreamAids {
  private final Method method;
  private final UserForecasts user;
  private final Optional<PathModel> model;
  private final Optional<HeadWeights> head;
  private final long frameStep;

  /** Refuses a method that needs what is not there. */
  public StreamAids(
      Method method,
      UserForecasts user,
      Optional<PathModel> model,
      Optional<HeadWeights> head,
      Conventions conventions,
      Consumer<String> notes) {
    this.method = method;
    this.user = user;
    this.model = model;
    this.head = head;
    frameStep = conventions.frameStep();
    if (method.needs() == Method.Needs.OFFLINE_PATHS && user.paths().isEmpty() && model.isEmpty()) {
      throw new BadInputException(
          method.name()
              + " needs offline paths: give --experts with whole episodes, or leave out --no-model"
              + " and --no-pretrained");
    }
    if (method.needs() == Method.Needs.ROLLING_FORECASTS && user.rolling().isEmpty()) {
      throw new BadInputException(
          method.name() + " needs rolling forecasts: give --experts a table with a made_at column");
    }
    user.paths()
        .ifPresent(
            file -> {
              file.checkDimension(conventions.dimension());
              file.overlap(frameStep)
                  .ifPresent(
                      overlap ->
                          notes.accept(
                              "warning: "
                                  + overlap
                                  + "; a stream skips an episode that starts inside another"));
            });
  }

  public UserForecasts user() {
    return user;
  }

  public Optional<HeadWeights> head() {
    return head;
  }

  /** {@code past} is how many samples the model waits for. */
  public SceneAids of(String scene, SceneFiles pictures, int past) {
    boolean needsPaths = method.needs() == Method.Needs.OFFLINE_PATHS;
    return new SceneAids(
        head.map(HeadWeights::head),
        model
            .filter(m -> !needsPaths && !pictures.equals(SceneFiles.NONE))
            .map(m -> m.map(pictures))
            .orElse(SceneMap.NONE),
        user.paths()
            .map(file -> PathSources.of(file.episodesOf(scene), frameStep))
            .or(() -> model.filter(m -> needsPaths).map(m -> PathSources.of(m, pictures, past))),
        user.rolling().map(rolling -> rolling.of(scene, frameStep)::mean));
  }
}
