package orl.internal.stream;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import orl.internal.live.Answer;
import orl.internal.live.LiveScene;
import orl.internal.live.Observation;

/**
 * The scenes of a stream, each with its own clock and learning, within one budget of memory. A
 * scene that has fallen silent makes room for others; one that is being served never does.
 */
public final class LiveScenes {
  /** What all live walks together may take. */
  public static final long BUDGET = Runtime.getRuntime().maxMemory() / 3;

  static final int MOST_SCENES = 256;

  private static final class Entry {
    final LiveScene scene;
    long bytes;
    int walks;
    long lastRow;

    Entry(LiveScene scene) {
      this.scene = scene;
    }
  }

  private final Function<String, LiveScene> opener;
  private final BiConsumer<String, LiveScene> closer;

  /** The scene heard from longest ago comes first. */
  private final Map<String, Entry> live = new LinkedHashMap<>(16, 0.75f, true);

  private long rows;
  private long bytes;
  private long walks;

  /** {@code closer} is shown a scene before it is dropped. */
  LiveScenes(Function<String, LiveScene> opener, BiConsumer<String, LiveScene> closer) {
    this.opener = opener;
    this.closer = closer;
  }

  List<Answer> observe(String scene, List<Observation> frame) {
    rows += Math.max(1, frame.size());
    Entry entry = live.get(scene);
    if (entry == null) {
      if (live.size() >= MOST_SCENES && !dropSilent()) {
        return Collections.nCopies(frame.size(), Answer.without(Answer.Status.NO_ROOM_FOR_SCENE));
      }
      entry = new Entry(opener.apply(scene));
      live.put(scene, entry);
    }
    entry.lastRow = rows;
    if (BUDGET - bytes < entry.scene.bytesPerWalk()) {
      dropSilent();
    }
    List<Answer> answers = entry.scene.observe(frame, BUDGET - bytes + entry.bytes);
    account(entry, entry.scene.size());
    return answers;
  }

  private void account(Entry entry, int size) {
    long now = size * entry.scene.bytesPerWalk();
    bytes += now - entry.bytes;
    walks += size - entry.walks;
    entry.bytes = now;
    entry.walks = size;
  }

  /** A scene is silent once every live walk could have had two rows since its last. */
  private boolean dropSilent() {
    Map.Entry<String, Entry> stalest = live.entrySet().iterator().next();
    boolean silent = rows - stalest.getValue().lastRow > 2 * walks;
    if (silent) {
      closer.accept(stalest.getKey(), stalest.getValue().scene);
      account(stalest.getValue(), 0);
      live.remove(stalest.getKey());
    }
    return silent;
  }

  /** Empty if there was no room for it. */
  Optional<LiveScene> get(String scene) {
    return Optional.ofNullable(live.get(scene)).map(entry -> entry.scene);
  }

  /** Drops a scene without a trace. */
  void discard(String scene) {
    account(live.remove(scene), 0);
  }

  void forEach(BiConsumer<String, LiveScene> action) {
    live.forEach((name, entry) -> action.accept(name, entry.scene));
  }
}
