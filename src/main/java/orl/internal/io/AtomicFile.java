package orl.internal.io;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import orl.internal.support.UnavailableException;

/** Writes a file whole or not at all. */
public final class AtomicFile {
  private static final Pattern TEMPORARY = Pattern.compile("\\.orl-([0-9]{1,18})-[0-9a-f]+\\.tmp");

  /** Produces a file's bytes. It may close the stream. */
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  /** The temporary files that this process is writing. */
  private static final Set<Path> IN_USE = ConcurrentHashMap.newKeySet();

  private AtomicFile() {}

  /** Where a symbolic link leads, even if nothing is there yet; any other path as it is. */
  public static Path target(Path file) {
    Path target = file;
    try {
      for (int links = 0; Files.isSymbolicLink(target); links++) {
        if (links > 40) {
          throw new IOException("its links form a loop");
        }
        target = target.resolveSibling(Files.readSymbolicLink(target));
      }
    } catch (IOException e) {
      throw Failures.unreadable(file, e);
    }
    return target;
  }

  public static void write(Path file, String text) {
    write(file, out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
  }

  /**
   * Writes beside {@code file}, creating its folder, and renames once the bytes are on disk.
   *
   * @throws UnavailableException if that fails; any earlier file is then as it was
   */
  public static void write(Path file, Content content) {
    writeAll(Map.of(file, content));
  }

  /** Replaces no file until all are on disk, and then each in the map's order. */
  public static void writeAll(Map<Path, Content> files) {
    Map<Path, Path> staged = new LinkedHashMap<>();
    Path file = null;
    try {
      for (Map.Entry<Path, Content> entry : files.entrySet()) {
        file = entry.getKey();
        String name =
            ".orl-%s-%x.tmp"
                .formatted(ProcessHandle.current().pid(), ThreadLocalRandom.current().nextLong());
        Path temporary = file.toAbsolutePath().resolveSibling(name);
        if (!Files.isDirectory(temporary.getParent())) {
          Files.createDirectories(temporary.getParent());
        }
        staged.put(file, temporary);
        IN_USE.add(temporary.getFileName());
        fill(temporary, entry.getValue());
      }
      for (Map.Entry<Path, Path> entry : staged.entrySet()) {
        file = entry.getKey();
        Files.move(entry.getValue(), file, StandardCopyOption.ATOMIC_MOVE);
      }
    } catch (IOException | UncheckedIOException e) {
      throw new UnavailableException("cannot write " + file + ": " + Failures.reason(e), e);
    } finally {
      staged.values().forEach(temporary -> temporary.toFile().delete());
      staged.values().forEach(temporary -> IN_USE.remove(temporary.getFileName()));
    }
  }

  /**
   * Deletes the temporary files of killed processes. In a container, such a process may have had
   * this one's id.
   */
  public static void removeLeftovers(Path folder) {
    for (File file : Objects.requireNonNullElse(folder.toFile().listFiles(), new File[0])) {
      Matcher name = TEMPORARY.matcher(file.getName());
      if (name.matches()
          && !IN_USE.contains(Path.of(file.getName()))
          && ProcessHandle.of(Long.parseLong(name.group(1)))
              .filter(writer -> !writer.equals(ProcessHandle.current()))
              .isEmpty()) {
        file.delete();
      }
    }
  }

  private static void fill(Path file, Content content) throws IOException {
    try (FileChannel channel = FileChannel.open(file, CREATE_NEW, WRITE)) {
      OutputStream out =
          new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 16) {
            @Override
            public void close() throws IOException {
              flush();
            }
          };
      content.writeTo(out);
      out.flush();
      channel.force(false);
    }
  }
}
