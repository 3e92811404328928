package orl.internal.stream;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;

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
  private LiveScene latest;

  /** {@code closer} is shown a scene before it is dropped. */
  LiveScenes(Function<String, LiveScene> opener, BiConsumer<String, LiveScene> closer) {
    this.opener = opener;
    this.closer = closer;
  }

  LiveScene.Fate observe(String scene, String track, long frame, double[] position) {
    rows++;
    Entry entry = live.get(scene);
    if (entry == null) {
      if (live.size() >= MOST_SCENES && !dropSilent()) {
        return LiveScene.Fate.NO_ROOM;
      }
      entry = new Entry(opener.apply(scene));
      live.put(scene, entry);
    }
    latest = entry.scene;
    entry.lastRow = rows;
    if (BUDGET - bytes < latest.bytesPerWalk()) {
      dropSilent();
    }
    LiveScene.Fate fate = latest.observe(track, frame, position, BUDGET - bytes);
    account(entry, latest.size());
    return fate;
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

  /** The scene of the last row that was taken. */
  LiveScene latest() {
    return latest;
  }

  void forEach(BiConsumer<String, LiveScene> action) {
    live.forEach((name, entry) -> action.accept(name, entry.scene));
  }
}
