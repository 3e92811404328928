package orl.internal.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import orl.internal.experts.Batch;
import orl.internal.experts.Episode;
import orl.internal.score.EpisodeDetail;
import orl.internal.score.EpisodeScore;
import orl.internal.score.Forecasts;
import orl.internal.support.BadInputException;
import orl.internal.support.Progress;
import orl.internal.tracks.Names;
import orl.internal.tracks.Video;
import orl.internal.tracks.input.Dataset;

/** Runs the methods for the figures of one episode. */
public final class SingleEpisodeRun {
  private SingleEpisodeRun() {}

  /** Without a {@code number}, the track's first scored episode. */
  public static EpisodeDetail of(
      RunPlan plan,
      MethodRunner methods,
      String track,
      Optional<Integer> number,
      Progress progress) {
    Video video = videoOf(plan.inputs().data(), track);
    List<Episode> scored =
        plan.episodesOf(video).stream()
            .filter(e -> e.track().equals(track) && !plan.scored(e).isEmpty())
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
    List<MethodRunner.Solved> solved = new ArrayList<>();
    methods.run(List.of(new Batch(0, video, List.of(episode))), progress, solved::add);
    Forecasts forecasts = solved.get(0).forecasts().get(0);
    return EpisodeDetail.of(
        EpisodeScore.of(video.name(), episode, forecasts, 0),
        video,
        solved.get(0).items().get(0),
        forecasts);
  }

  private static Video videoOf(Dataset data, String track) {
    List<Video> videos =
        data.videos().stream()
            .filter(video -> video.walks().stream().anyMatch(walk -> walk.track().equals(track)))
            .toList();
    if (videos.isEmpty()) {
      throw new BadInputException(
          "there is no track "
              + track
              + " in use; there are tracks such as "
              + data.videos().get(0).walks().get(0).track());
    }
    if (videos.size() > 1) {
      throw new BadInputException(
          "track "
              + track
              + " is in "
              + videos.stream().limit(20).map(Video::name).collect(Collectors.joining(", "))
              + "; pick one with --scene");
    }
    return videos.get(0);
  }
}
