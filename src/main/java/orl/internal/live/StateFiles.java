package orl.internal.live;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import orl.internal.io.AtomicFile;
import orl.internal.method.Method;

/** Where a site's learning comes from, and where it goes. */
public record StateFiles(Optional<Path> load, Optional<Path> save) {
  public static final StateFiles NONE = new StateFiles(Optional.empty(), Optional.empty());

  /** Refuses a target that holds something else. */
  public StateFiles {
    save.ifPresent(SiteState::claim);
  }

  private static Path place(Path file) {
    return AtomicFile.target(file).toAbsolutePath().normalize();
  }

  /**
   * Locks the file to save to; null if there is none. Hold it from before loading to after the last
   * save.
   */
  public StateLock lock() {
    return save.map(StateLock::new).orElse(null);
  }

  public boolean isUsed() {
    return load.isPresent() || save.isPresent();
  }

  /** The file to load. A service names one file for both, which is not there at its first start. */
  public Optional<Path> source() {
    return load.filter(
        file ->
            !place(file).equals(save.map(StateFiles::place).orElse(null)) || Files.exists(file));
  }

  /** The loaded state, or else an empty one. */
  public SiteState open(Method method, Consumer<String> notes) {
    if (load.isPresent() && source().isEmpty()) {
      notes.accept(load.get() + " does not exist yet, so learning starts afresh");
    }
    SiteState state = new SiteState(source(), notes);
    state.checkHas(method);
    return state;
  }
}
