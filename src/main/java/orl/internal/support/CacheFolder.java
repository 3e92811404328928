package orl.internal.support;

import java.io.File;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;

/** Keeps a folder of cached files, each named by its SHA-256 key, within a size. */
public final class CacheFolder {
  private static final Pattern OWN_NAME = Pattern.compile("[0-9a-f]{64}\\.bin");

  private record Entry(File file, long used, long bytes) {}

  private CacheFolder() {}

  /** Notes that a file was of use just now. */
  public static void touch(Path file) {
    file.toFile().setLastModified(System.currentTimeMillis());
  }

  /**
   * Deletes the files that were used least recently, down to {@code capacity} bytes. Other runs may
   * be using the folder, so each file's time and size are read once.
   */
  public static void trim(Path folder, long capacity) {
    List<Entry> newestFirst =
        Arrays.stream(Objects.requireNonNullElse(folder.toFile().listFiles(), new File[0]))
            .filter(file -> OWN_NAME.matcher(file.getName()).matches())
            .map(file -> new Entry(file, file.lastModified(), file.length()))
            .sorted(Comparator.comparingLong(Entry::used).reversed())
            .toList();
    long kept = 0;
    for (Entry entry : newestFirst) {
      kept += entry.bytes();
      if (kept > capacity) {
        entry.file().delete();
      }
    }
  }
}
