package orl.internal.run;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import orl.internal.experts.Episode;
import orl.internal.experts.ExpertSource;
import orl.internal.experts.PathPrefetcher.Item;
import orl.internal.method.Forecasts;
import orl.internal.method.Methods;
import orl.internal.score.EpisodeDetail;
import orl.internal.score.EpisodeScore;
import orl.internal.support.BadInputException;
import orl.internal.tracks.Names;
import orl.internal.tracks.Video;

/** Runs the methods on one episode, for its portrait. */
public final class SingleEpisodeRun {
  private SingleEpisodeRun() {}

  /** Without a {@code number}, the track's first scored episode. */
  public static EpisodeDetail portray(
      RunInputs inputs, Methods methods, String track, Optional<Integer> number) {
    List<Video> videos =
        inputs.data().videos().stream()
            .filter(video -> video.walks().stream().anyMatch(walk -> walk.track().equals(track)))
            .toList();
    if (videos.isEmpty()) {
      throw new BadInputException(
          "there is no track "
              + track
              + " in use; there are tracks such as "
              + inputs.data().videos().get(0).walks().get(0).track());
    }
    if (videos.size() > 1) {
      throw new BadInputException(
          "track "
              + track
              + " is in "
              + videos.stream().limit(20).map(Video::name).collect(Collectors.joining(", "))
              + "; pick one with --scene");
    }
    Video video = videos.get(0);
    List<Episode> scored =
        inputs.experts().episodes(video).stream()
            .filter(e -> e.track().equals(track) && e.steps() > methods.orl().horizon())
            .toList();
    Episode episode =
        scored.stream()
            .filter(e -> number.map(n -> n == e.number()).orElse(true))
            .findFirst()
            .orElseThrow(
                () ->
                    new BadInputException(
                        Names.ofTrack(video.name(), track)
                            + (scored.isEmpty()
                                ? " is too short to score, or has no experts"
                                : " has the scored episodes "
                                    + scored.stream().map(Episode::number).toList()
                                    + " only")));
    ExpertSource.Advised advised = inputs.experts().advise(video, List.of(episode));
    Item item = new Item(episode, advised.paths().get(0));
    Forecasts forecasts = methods.run(List.of(item), advised.map()).get(0);
    return EpisodeDetail.of(
        EpisodeScore.of(video.name(), episode, forecasts, 0),
        video,
        item,
        forecasts,
        inputs.data().stepsPerSecond());
  }
}
