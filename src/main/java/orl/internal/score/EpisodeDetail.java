package orl.internal.score;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import orl.internal.experts.ExpertPaths;
import orl.internal.experts.PathPrefetcher;
import orl.internal.method.live.Prediction;
import orl.internal.method.paper.OrlSettings;
import orl.internal.support.Spread;
import orl.internal.tracks.Units;
import orl.internal.tracks.Video;

/**
 * All that the figures of one episode need, in pixels.
 *
 * @param past {@code [coordinate][sample]}, up to t = 0
 * @param photo the scene's, or empty
 * @param futures the lead method's, made at a few steps
 */
@SuppressWarnings("ArrayRecordComponent") // Never written to.
public record EpisodeDetail(
    EpisodeScore score,
    double[][] past,
    ExpertPaths paths,
    Forecasts forecasts,
    String photo,
    List<DrawnFuture> futures) {
  /** Shards before version 3 have no futures. */
  public EpisodeDetail {
    futures = Objects.requireNonNullElse(futures, List.of());
  }

  /**
   * {@code madeAt} gives the futures that were made at a step. Those drawn do not overlap in time.
   */
  public EpisodeDetail withFutures(IntFunction<List<Prediction.Future>> madeAt) {
    int[] scored = forecasts.scored();
    int count = Math.min(4, 1 + (scored[scored.length - 1] - scored[0]) / forecasts.horizon());
    return new EpisodeDetail(
        score,
        past,
        paths,
        forecasts,
        photo,
        Spread.of(scored.length, count)
            .mapToObj(i -> madeAt.apply(scored[i]))
            .flatMap(List::stream)
            .map(future -> DrawnFuture.of(future, 12))
            .toList());
  }

  public static EpisodeDetail of(
      EpisodeScore score, Video video, PathPrefetcher.Item item, Forecasts forecasts) {
    int past = (int) Math.round(OrlSettings.PAST_SECONDS * video.conventions().stepsPerSecond());
    return new EpisodeDetail(
        score, item.episode().past(past), item.paths(), forecasts, photoOf(video), List.of());
  }

  /** The video's photo as results name it; empty if it has none. */
  public static String photoOf(Video video) {
    Path photo = video.pictures().photo();
    return photo == null ? "" : photo.toAbsolutePath().toString();
  }

  /**
   * The episodes worth a figure, from the lead method's best to its worst: those with two horizons
   * to score that get somewhere, or all if there are none such.
   */
  public static List<EpisodeScore> ranked(List<EpisodeScore> scores, RunDescription run) {
    double fourMetres = 4 * Units.USUAL_PIXELS_PER_METRE;
    List<EpisodeScore> telling =
        scores.stream()
            .filter(s -> s.steps() >= 2 * run.horizon() && s.travelled() >= fourMetres)
            .toList();
    return (telling.isEmpty() ? scores : telling)
        .stream().sorted(Comparator.comparingDouble(s -> s.ade(run.lead()))).toList();
  }
}
