package orl.internal.live;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import orl.internal.io.AtomicFile;
import orl.internal.io.BlockStore;
import orl.internal.io.OwnFile;
import orl.internal.live.StateFormat.SectionKey;
import orl.internal.method.Method;
import orl.internal.method.OrlPlus;
import orl.internal.method.live.State;
import orl.internal.support.BadInputException;

/** What each live method has learned of each scene, with its live walks. Thread-safe. */
public final class SiteState {
  private final Optional<Path> source;
  private final Consumer<String> notes;
  private final Set<String> told = new HashSet<>();
  private final BlockStore store = new BlockStore(Runtime.getRuntime().maxMemory() / 16);
  private final Map<SectionKey, BlockStore.Stored> sections = new TreeMap<>(SectionKey.ORDER);

  /** Reads {@code source}, if there is one. {@code notes} is told what starts afresh. */
  public SiteState(Optional<Path> source, Consumer<String> notes) {
    this.source = source;
    this.notes = notes;
    source.ifPresent(
        file -> StateFormat.read(file, (key, bytes) -> put(key, store(out -> out.write(bytes)))));
  }

  private BlockStore.Stored store(AtomicFile.Content content) {
    try {
      return store.keep(content);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private synchronized void put(SectionKey key, BlockStore.Stored section) {
    Optional.ofNullable(sections.put(key, section)).ifPresent(BlockStore.Stored::free);
  }

  /** One for each scene and method. */
  public synchronized List<SceneSummary> summaries() {
    return sections.keySet().stream()
        .filter(key -> key.part().equals(SectionKey.SUMMARY))
        .map(this::summary)
        .toList();
  }

  private SceneSummary summary(SectionKey key) {
    return StateFormat.orDamaged(
        source.orElse(null),
        () -> SceneSummary.read(key.scene(), key.method(), State.read(sections.get(key).bytes())));
  }

  public synchronized List<String> scenes() {
    return sections.keySet().stream()
        .filter(key -> !key.method().isEmpty())
        .map(SectionKey::scene)
        .distinct()
        .toList();
  }

  /** Refuses a state in which no scene has this method's learning. */
  public void checkHas(Method method) {
    List<String> methods = summaries().stream().map(SceneSummary::method).distinct().toList();
    if (!methods.isEmpty() && !methods.contains(method.name())) {
      throw new BadInputException(
          source.orElseThrow()
              + " holds the state of "
              + String.join(", ", methods)
              + ", and not of "
              + method.name());
    }
  }

  /**
   * For data that has just this scene: if the state too has just one, and either has no name, they
   * are taken to be the same. Returns whether the state's was renamed for that.
   */
  public synchronized boolean adopt(String scene) {
    List<String> scenes = scenes();
    boolean renames =
        scenes.size() == 1 && !scenes.contains(scene) && (scene.isEmpty() || scenes.contains(""));
    for (SectionKey key : List.copyOf(sections.keySet())) {
      if (renames && !key.method().isEmpty()) {
        sections.put(new SectionKey(scene, key.method(), key.part()), sections.remove(key));
      }
    }
    return renames;
  }

  /** Loads what applies of a scene's state into {@code live}. Returns whether there was one. */
  public boolean restore(String scene, LiveScene live) {
    SectionKey key = new SectionKey(scene, live.method.name(), SectionKey.SUMMARY);
    SceneSummary saved;
    byte[] learning;
    synchronized (this) {
      // The baselines of a run are loaded without a word.
      boolean tells =
          live.method.role() == Method.Role.CONTENDER
              || sections.keySet().stream().noneMatch(k -> k.method().equals(OrlPlus.NAME));
      if (!sections.containsKey(key)) {
        source.filter(file -> tells).ifPresent(file -> tellOfMissing(file, scene));
        return false;
      }
      saved = summary(key);
      saved.changesTo(live, source.orElse(null)).stream()
          .filter(note -> tells && told.add(note))
          .forEach(notes);
      live.transferCounts(State.read(sections.get(key).bytes()));
      learning = sections.get(new SectionKey(scene, key.method(), SectionKey.LEARNING)).bytes();
    }
    return StateFormat.orDamaged(
        source.orElse(null),
        () -> {
          State state = State.read(learning);
          long before = saved.frameStep();
          long now = live.settings.frameStep();
          state.convertFrames(frame -> before == now ? frame : Math.floorDiv(frame, before) * now);
          live.transfer(state);
          return true;
        });
  }

  private void tellOfMissing(Path file, String scene) {
    notes.accept(
        "warning: "
            + file
            + " has nothing on "
            + (scene.isEmpty() ? "a scene without a name" : "scene " + scene)
            + ", which starts afresh"
            + (scenes().contains("")
                ? ". Its scene without a name goes to none of several named ones, and stays in the"
                    + " file"
                : ""));
  }

  /**
   * Notes that files with these hashes are being learned from, and tells whether any was before.
   */
  public synchronized boolean learnsAgain(List<String> hashes) {
    String before =
        sections.containsKey(SectionKey.INPUTS)
            ? State.read(sections.get(SectionKey.INPUTS).bytes()).text("hashes", "")
            : "";
    String now =
        hashes.stream().map(hash -> hash.substring(0, 16) + " ").collect(Collectors.joining())
            + before;
    String recent = now.substring(0, Math.min(now.length(), 100_000));
    put(SectionKey.INPUTS, store(out -> State.save(state -> state.text("hashes", recent), out)));
    return hashes.stream().anyMatch(hash -> before.contains(hash.substring(0, 16)));
  }

  /**
   * Takes a copy of a scene as it is now. Copies that do not fit in a sixteenth of the heap go to
   * disk.
   */
  public void keep(String scene, LiveScene live) {
    byte[] summary =
        State.save(
            state -> {
              SceneSummary.write(SceneSummary.settingsOf(live), state);
              live.transferCounts(state);
            });
    BlockStore.Stored learning = store(out -> State.save(live::transfer, out));
    synchronized (this) {
      put(new SectionKey(scene, live.method.name(), SectionKey.LEARNING), learning);
      put(
          new SectionKey(scene, live.method.name(), SectionKey.SUMMARY),
          store(out -> out.write(summary)));
    }
  }

  public synchronized void forget(String scene) {
    for (SectionKey key : List.copyOf(sections.keySet())) {
      if (key.scene().equals(scene) && !key.method().isEmpty()) {
        sections.remove(key).free();
      }
    }
  }

  public synchronized SiteState copy() {
    SiteState copy = new SiteState(Optional.empty(), notes);
    copy.revertTo(this);
    return copy;
  }

  /** Goes back to what an earlier {@link #copy} holds. */
  public synchronized void revertTo(SiteState earlier) {
    sections.values().forEach(BlockStore.Stored::free);
    sections.clear();
    earlier.sections.forEach((key, section) -> put(key, store(section)));
  }

  /**
   * Follows links, and refuses a path that holds something else. Call it before the work starts.
   */
  public static OwnFile claim(Path file) {
    return new OwnFile(AtomicFile.target(file), StateFormat.SIGNATURE).claim("--save-state");
  }

  /** Replaces the file whole or not at all. */
  public synchronized void write(Path file) {
    claim(file).write(out -> StateFormat.write(sections, out));
  }
}
