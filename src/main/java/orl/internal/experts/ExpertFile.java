package orl.internal.experts;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import orl.internal.io.Hashes;
import orl.internal.io.Spool;
import orl.internal.support.BadInputException;
import orl.internal.text.Layout;
import orl.internal.text.Lines;
import orl.internal.tracks.Names;
import orl.internal.tracks.Video;
import orl.internal.tracks.Walk;
import orl.internal.tracks.input.Dataset;

/**
 * The user's own forecasts, from a file of any format. Each is K paths made at a frame: either the
 * paths of a whole episode, or a rolling forecast, which is made anew at each step.
 */
public final class ExpertFile {
  private final Path path;
  private final String sha256;
  private final boolean rolling;
  private final List<StoredPaths> forecasts;
  private final List<String> notes;

  /** By scene and track, in the order in which they were made. */
  private final Map<String, Map<String, List<StoredPaths>>> scenes;

  /** One scene's forecasts. Thread-safe. */
  public record InScene(Map<String, List<StoredPaths>> tracks) {
    public static final InScene NONE = new InScene(Map.of());

    /** The first that was made at this frame. */
    public Optional<StoredPaths> madeAt(String track, long frame) {
      List<StoredPaths> own = tracks.getOrDefault(track, List.of());
      int low = 0;
      for (int high = own.size(); low < high; ) {
        int middle = (low + high) >>> 1;
        if (own.get(middle).madeAt() < frame) {
          low = middle + 1;
        } else {
          high = middle;
        }
      }
      return low < own.size() && own.get(low).madeAt() == frame
          ? Optional.of(own.get(low))
          : Optional.empty();
    }

    /** The rolling forecast that was made at this frame; it has no paths if there is none. */
    public GivenPaths given(String track, long frame, long frameStep) {
      return tracks.isEmpty()
          ? GivenPaths.NONE
          : madeAt(track, frame).map(stored -> stored.given(frameStep)).orElse(GivenPaths.NONE);
    }
  }

  /** All {@code forecasts} must have one K. */
  public ExpertFile(
      Path path, String sha256, boolean rolling, List<StoredPaths> forecasts, List<String> notes) {
    this.path = path;
    this.sha256 = sha256;
    this.rolling = rolling;
    this.forecasts = forecasts;
    this.notes = notes;
    if (forecasts.isEmpty()) {
      throw new BadInputException(
          path + " holds no " + (rolling ? "forecasts for these tracks" : "experts"));
    }
    StoredPaths first = forecasts.get(0);
    for (StoredPaths other : forecasts) {
      if (other.experts() != first.experts()) {
        throw new BadInputException(
            "%s, %s: %s has %s experts, but %s has %s"
                .formatted(
                    path,
                    other.where(),
                    Names.ofTrack(other.scene(), other.track()),
                    other.experts(),
                    Names.ofTrack(first.scene(), first.track()),
                    first.experts()));
      }
    }
    scenes =
        forecasts.stream()
            .sorted(Comparator.comparingLong(StoredPaths::madeAt))
            .collect(
                Collectors.groupingBy(
                    StoredPaths::scene, Collectors.groupingBy(StoredPaths::track)));
  }

  /** Positions are multiplied by {@code scale} and go to {@code spool}. */
  public static ExpertFile read(Path path, Optional<Charset> encoding, double scale, Spool spool) {
    if (path.toString().toLowerCase(Locale.ROOT).endsWith(".npz")) {
      return new ExpertFile(
          path, Hashes.sha256(path), false, NpzExperts.read(path, scale, spool), List.of());
    }
    try (Lines lines = Lines.open(path, encoding)) {
      return Layout.isJson(lines)
          ? ExpertRows.ofPredictions(lines, scale, spool)
          : ExpertRows.ofTable(lines, Layout.detect(lines), scale, spool);
    }
  }

  public Path path() {
    return path;
  }

  public String sha256() {
    return sha256;
  }

  public boolean isRolling() {
    return rolling;
  }

  /** In the file's order. */
  public List<StoredPaths> forecasts() {
    return forecasts;
  }

  public List<String> notes() {
    return notes;
  }

  /** The scenes' names; an empty one if the file has none. */
  Set<String> scenes() {
    return scenes.keySet();
  }

  public int experts() {
    return forecasts.get(0).experts();
  }

  /**
   * The same, with the name that {@code data} has for a scene that one of the two leaves unnamed.
   */
  public ExpertFile matchedTo(Dataset data) {
    Video first = data.videos().get(0);
    if (scenes.containsKey("") && data.videos().size() + data.skipped().size() > 1) {
      throw new BadInputException(
          path + " has no scene column, but the tracks have more than one scene");
    }
    boolean renames =
        scenes.size() == 1
            && data.videos().size() == 1
            && (scenes.containsKey("") || !first.named())
            && Collections.disjoint(scenes(), data.skipped());
    ExpertFile matched =
        renames ? with(rolling, paths -> paths.as(first.name(), paths.madeAt())) : this;
    if (rolling && data.videos().stream().noneMatch(matched::hasTrackOf)) {
      throw new BadInputException(
          path + " does not match the tracks: it has none of their scenes and tracks");
    }
    return matched;
  }

  private boolean hasTrackOf(Video video) {
    Set<String> tracks = ofScene(video.name()).tracks().keySet();
    return video.walks().stream().map(Walk::track).anyMatch(tracks::contains);
  }

  /**
   * Takes each episode for a rolling forecast of {@code steps}, made at its first frame; or a step
   * before that, if it has exactly that many positions.
   */
  public ExpertFile asRolling(Dataset data, int steps) {
    Map<String, Long> frameSteps = new HashMap<>();
    data.videos().forEach(video -> frameSteps.put(video.name(), video.conventions().frameStep()));
    return rolling
        ? this
        : with(
            true,
            paths -> {
              long step =
                  frameSteps.getOrDefault(
                      paths.scene(), data.videos().get(0).conventions().frameStep());
              return paths.as(
                  paths.scene(), paths.frame() - (paths.reach(step) == steps - 1 ? step : 0));
            });
  }

  private ExpertFile with(boolean isRolling, UnaryOperator<StoredPaths> change) {
    return new ExpertFile(path, sha256, isRolling, forecasts.stream().map(change).toList(), notes);
  }

  /** A name that is empty, here or in the file, matches the other's if the file has one scene. */
  public InScene ofScene(String scene) {
    boolean any = scenes.size() == 1 && (scene.isEmpty() || scenes.containsKey(""));
    if (scene.isEmpty() && !any) {
      throw new BadInputException(
          path + " has several scenes, and the tracks have no scene column");
    }
    return new InScene(
        any ? scenes.values().iterator().next() : scenes.getOrDefault(scene, Map.of()));
  }

  /** Says where one track's episodes overlap, if they do. */
  public Optional<String> overlap(long frameStep) {
    Map<List<String>, Long> ends = new HashMap<>();
    for (StoredPaths paths :
        forecasts.stream().sorted(Comparator.comparingLong(StoredPaths::frame)).toList()) {
      Long end =
          ends.put(
              List.of(paths.scene(), paths.track()),
              paths.frame() + paths.reach(frameStep) * frameStep);
      if (end != null && paths.frame() < end) {
        return Optional.of(
            path
                + ": episodes of "
                + Names.ofTrack(paths.scene(), paths.track())
                + " overlap from frame "
                + paths.frame());
      }
    }
    return Optional.empty();
  }

  /** Refuses tracks with another number of coordinates. */
  public void checkDimension(int ofTracks) {
    if (ofTracks != forecasts.get(0).dimension()) {
      throw new BadInputException(
          path
              + " does not match the tracks: "
              + (ofTracks > 2
                  ? "they have a z column and it has none"
                  : "it has a z column and they have none"));
    }
  }
}
