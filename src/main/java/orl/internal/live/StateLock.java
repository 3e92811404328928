package orl.internal.live;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import orl.internal.io.AtomicFile;
import orl.internal.io.Failures;
import orl.internal.support.BadInputException;
import orl.internal.support.UnavailableException;

/**
 * Keeps other processes from saving to a state. The lock is the system's, on a hidden file beside
 * the state, so it ends with its process however that ends.
 */
public final class StateLock implements AutoCloseable {
  /** Closing any channel of a file ends the process's lock on it, so each is opened only once. */
  private static final Map<Path, FileChannel> HELD = new HashMap<>();

  private final Path path;

  /**
   * Locks the state, and deletes the temporary files that killed saves left beside it.
   *
   * @throws BadInputException if it is locked already
   */
  public StateLock(Path state) {
    synchronized (HELD) {
      try {
        path = lockOf(state);
        if (HELD.containsKey(path) || !lock()) {
          throw new BadInputException(
              state
                  + " is in use: another orl saves its state there; stop that one, or choose"
                  + " another --save-state");
        }
      } catch (IOException e) {
        throw new UnavailableException("cannot write " + state + ": " + Failures.reason(e), e);
      }
    }
    AtomicFile.removeLeftovers(path.getParent());
  }

  private static Path lockOf(Path state) throws IOException {
    Path file = AtomicFile.target(state).toAbsolutePath();
    Path folder =
        Files.isDirectory(file.getParent())
            ? file.getParent()
            : Files.createDirectories(file.getParent());
    return folder.toRealPath().resolve("." + file.getFileName() + ".orl-lock");
  }

  private boolean lock() throws IOException {
    while (true) {
      Optional<Object> before = identity();
      FileChannel channel = FileChannel.open(path, CREATE, WRITE);
      try {
        if (channel.tryLock() == null) {
          return false;
        }
        // Its last holder may have deleted the file while it was being opened here.
        if (before.isPresent() && before.equals(identity())) {
          HELD.put(path, channel);
          return true;
        }
      } finally {
        if (!HELD.containsKey(path)) {
          channel.close();
        }
      }
    }
  }

  private Optional<Object> identity() throws IOException {
    try {
      return Optional.of(
          Objects.requireNonNullElse(
              Files.readAttributes(path, BasicFileAttributes.class).fileKey(), path));
    } catch (NoSuchFileException absent) {
      return Optional.empty();
    }
  }

  @Override
  public void close() {
    unlock(path);
  }

  /** Ends this process's lock on a state early, as when it is told to stop. */
  public static void release(Path state) {
    try {
      unlock(lockOf(state));
    } catch (IOException folderGone) {
      // The lock ends with the process.
    }
  }

  private static void unlock(Path path) {
    synchronized (HELD) {
      try (FileChannel channel = HELD.remove(path)) {
        if (channel != null) {
          Files.deleteIfExists(path);
        }
      } catch (IOException stillThere) {
        // A file that nobody has locked keeps nobody out.
      }
    }
  }
}
