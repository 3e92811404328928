package orl.internal.experts;

import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import orl.internal.motion.SceneMap;
import orl.internal.support.BadInputException;
import orl.internal.support.Decimals;
import orl.internal.support.Limits;
import orl.internal.tracks.Names;
import orl.internal.tracks.Video;
import orl.internal.tracks.Walk;
import orl.internal.tracks.input.Dataset;

/** Paths from a file, matched to the tracks. t = 0 is the first frame that they cover. */
public final class FileExperts implements ExpertSource {
  private final ExpertFile file;
  private final Map<String, List<Episode>> episodes = new HashMap<>();
  private final IdentityHashMap<Episode, StoredPaths> stored = new IdentityHashMap<>();
  private int reach;

  /** Refuses experts that do not match the tracks. The file must be matched to their scenes. */
  public FileExperts(ExpertFile file, Dataset data, Consumer<String> notes) {
    this.file = file;
    file.checkDimension(data.dimension());
    file.notes().forEach(note -> notes.accept(file.path() + ": " + note));
    Map<String, List<StoredPaths>> byScene =
        file.forecasts().stream().collect(Collectors.groupingBy(StoredPaths::scene));
    Video first = data.videos().get(0);

    for (Video video : data.videos()) {
      episodes.put(video.name(), match(video, byScene.getOrDefault(video.name(), List.of())));
    }
    Set<String> unused = new TreeSet<>(byScene.keySet());
    unused.removeAll(episodes.keySet());
    if (stored.isEmpty()) {
      throw new BadInputException(
          "%s does not match the tracks: it has scenes such as %s, and they have scenes such as %s"
              .formatted(file.path(), unused.iterator().next(), first.name()));
    }
    file.overlap(first.walks().get(0).frameStep())
        .ifPresent(
            overlap ->
                notes.accept(
                    "warning: "
                        + overlap
                        + "; frames that two cover are forecast and scored twice"));
    unused.removeAll(data.skipped());
    if (!unused.isEmpty()) {
      notes.accept(
          "warning: "
              + file.path()
              + " has "
              + Decimals.count(unused.size(), "scene")
              + " that the tracks lack, such as "
              + unused.iterator().next());
    }
    if (stored.entrySet().stream()
        .anyMatch(e -> e.getValue().stepsPerKnot(e.getKey().walk().frameStep()) != 1)) {
      notes.accept(
          file.path() + ": its frame step is not the tracks', so its paths are interpolated");
    }
  }

  private List<Episode> match(Video video, List<StoredPaths> ofScene) {
    Map<String, List<Walk>> tracks =
        video.walks().stream().collect(Collectors.groupingBy(Walk::track));
    List<StoredPaths> ordered = new ArrayList<>(ofScene);
    ordered.sort(
        Comparator.comparing(StoredPaths::track, Names.ORDER)
            .thenComparingLong(StoredPaths::frame));
    List<Episode> matched = new ArrayList<>();
    Map<String, Integer> counts = new HashMap<>();
    for (int i = 0; i < ordered.size(); i++) {
      StoredPaths paths = ordered.get(i);
      if (!tracks.containsKey(paths.track())) {
        throw mismatch(paths, "is not among the tracks in use");
      }
      Walk walk =
          tracks.get(paths.track()).stream()
              .filter(w -> has(w, paths.frame()))
              .findFirst()
              .orElseThrow(
                  () ->
                      mismatch(
                          paths,
                          "has experts from frame "
                              + paths.frame()
                              + ", where it has no position"));
      int start = (int) ((paths.frame() - walk.firstFrame()) / walk.frameStep());
      int own = paths.reach(walk.frameStep());
      Episode episode =
          new Episode(
              walk,
              counts.merge(walk.track(), 1, Integer::sum) - 1,
              start,
              Math.min(end(walk, start, own, ordered.subList(i + 1, ordered.size())) - start, own)
                  + 1);
      Limits.checkCount(
          "steps x experts of " + Names.ofTrack(paths.scene(), paths.track()),
          (long) episode.steps() * count(),
          Limits.EXPERT_STEPS);
      reach = Math.max(reach, own);
      stored.put(episode, paths);
      matched.add(episode);
    }
    return matched;
  }

  /**
   * The last sample of the walk that an episode may have. A file that starts the track anew after a
   * gap, within this episode's reach, was made for walks that end at gaps.
   */
  private static int end(Walk walk, int start, int reach, List<StoredPaths> later) {
    int gap = walk.filled().nextSetBit(start);
    boolean restarts =
        gap > start
            && !later.isEmpty()
            && later.get(0).track().equals(walk.track())
            && later.get(0).frame() > walk.frame(gap)
            && later.get(0).frame() < walk.frame(Math.min(start + reach, walk.length()));
    return restarts ? gap - 1 : walk.length() - 1;
  }

  private static boolean has(Walk walk, long frame) {
    return frame >= walk.firstFrame()
        && frame <= walk.frame(walk.length() - 1)
        && (frame - walk.firstFrame()) % walk.frameStep() == 0;
  }

  private BadInputException mismatch(StoredPaths paths, String cause) {
    return new BadInputException(
        file.path()
            + ", "
            + paths.where()
            + ": the experts do not match the tracks: "
            + Names.ofTrack(paths.scene(), paths.track())
            + " "
            + cause);
  }

  @Override
  public int count() {
    return file.experts();
  }

  @Override
  public int reach() {
    return reach;
  }

  @Override
  public int reach(Episode episode) {
    return stored.get(episode).reach(episode.walk().frameStep());
  }

  @Override
  public List<Episode> episodes(Video video) {
    return episodes.get(video.name());
  }

  @Override
  public Advised advise(Video video, List<Episode> batch) {
    return new Advised(
        batch.stream().map(e -> stored.get(e).load(e.walk().frameStep())).toList(), SceneMap.NONE);
  }

  @Override
  public JsonObject identity(List<Video> videos) {
    JsonObject identity = new JsonObject();
    identity.addProperty("source", "file");
    identity.addProperty("sha256", file.sha256());
    identity.addProperty("count", count());
    return identity;
  }

  @Override
  public String description() {
    return file.path().toString();
  }

  @Override
  public void close() {
    // The spool holds the paths, and belongs to the caller.
  }
}
