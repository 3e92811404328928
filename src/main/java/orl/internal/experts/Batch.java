package orl.internal.experts;

import java.util.ArrayList;
import java.util.List;
import orl.internal.tracks.Video;

/**
 * A bounded run of one video's episodes: the unit of caching, checkpoints and shards. Batches
 * depend on the data and the experts alone, never on the method's settings or the machine.
 */
public record Batch(int index, Video video, List<Episode> episodes) {
  /** 128 episodes of 20 experts and 60 copies are 150,000 learners, which fills a GPU. */
  private static final int MOST_EPISODES = 128;

  private static final long MOST_EXPERT_STEPS = 2_400_000;

  /** The steps of the longest episode; 0 if there is none. */
  public static int mostSteps(List<Batch> batches) {
    return batches.stream()
        .flatMap(batch -> batch.episodes().stream())
        .mapToInt(Episode::steps)
        .max()
        .orElse(0);
  }

  public static long countEpisodes(List<Batch> batches) {
    return batches.stream().mapToLong(batch -> batch.episodes().size()).sum();
  }

  /** All episodes, in order. */
  public static List<Batch> plan(List<Video> videos, ExpertSource source) {
    List<Batch> batches = new ArrayList<>();
    for (Video video : videos) {
      List<Episode> episodes = source.episodes(video);
      for (int from = 0, to = 0; from < episodes.size(); from = to) {
        long size = 0;
        while (to < episodes.size() && to - from < MOST_EPISODES && size < MOST_EXPERT_STEPS) {
          size += (long) episodes.get(to++).steps() * Math.max(1, source.count());
        }
        batches.add(new Batch(batches.size(), video, List.copyOf(episodes.subList(from, to))));
      }
    }
    return batches;
  }
}
