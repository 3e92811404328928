package orl.internal.experts;

import com.google.gson.JsonObject;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import orl.internal.motion.SceneMap;
import orl.internal.tracks.SceneFiles;
import orl.internal.tracks.Video;

/**
 * Episodes for a run without offline paths. Nothing needs to start afresh then, so they overlap by
 * a horizon and every step after the past is scored; they only keep the pieces of work small.
 */
public record NoPaths(
    int reach,
    Function<Video, List<Episode>> cut,
    Function<Video, SceneMap> maps,
    JsonObject identity)
    implements ExpertSource {
  /** How far the shipped model reaches, so that the methods that do start afresh score alike. */
  private static final double EPISODE_SECONDS = 30;

  /** {@code rolling} are the forecasts that stand in for paths, if any do. */
  public static NoPaths of(
      int pastSteps, int horizon, double stepsPerSecond, Optional<ExpertFile> rolling) {
    JsonObject identity = new JsonObject();
    identity.addProperty("source", rolling.isPresent() ? "rolling" : "none");
    rolling.ifPresent(file -> identity.addProperty("sha256", file.sha256()));
    identity.addProperty("count", 0);
    identity.addProperty("past_steps", pastSteps);
    int span = (int) Math.max(horizon, Math.round(EPISODE_SECONDS * stepsPerSecond));
    int reach = span - 1 + horizon;
    return new NoPaths(
        reach,
        video -> Episode.cut(video, pastSteps, span, reach, horizon),
        video -> SceneMap.NONE,
        identity);
  }

  /** The episodes of a model whose paths nobody needs, and perhaps its maps. */
  public static NoPaths inPlaceOf(ExpertSource model, List<Video> videos, boolean withMaps) {
    JsonObject identity = model.identity(videos);
    identity.addProperty("count", 0);
    return new NoPaths(
        model.reach(),
        model::episodes,
        video ->
            withMaps && !video.pictures().equals(SceneFiles.NONE)
                ? model.advise(video, List.of()).map()
                : SceneMap.NONE,
        identity);
  }

  @Override
  public int count() {
    return 0;
  }

  @Override
  public List<Episode> episodes(Video video) {
    return cut.apply(video);
  }

  /** The engines need an expert, and get one that always says zero. */
  @Override
  public Advised advise(Video video, List<Episode> episodes) {
    ExpertPaths zero = new ExpertPaths(1, reach(), new double[video.conventions().dimension()][2]);
    return new Advised(Collections.nCopies(episodes.size(), zero), maps.apply(video));
  }

  @Override
  public JsonObject identity(List<Video> videos) {
    return identity;
  }

  @Override
  public String description() {
    return "no offline paths";
  }

  @Override
  public void close() {
    // It holds nothing.
  }
}
