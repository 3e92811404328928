package orl.internal.tracks.input;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import orl.internal.io.Failures;
import orl.internal.text.Table;
import orl.internal.tracks.Names;
import orl.internal.tracks.rows.SideTables;

/** Finds the track files among the DATA arguments, and names the video that each one holds. */
final class Sources {
  private Sources() {}

  /** Each file once, with a name that no other has. */
  static Map<Path, String> find(List<Path> data, SideTables sides, Consumer<String> notes) {
    Map<Path, Path> files = new LinkedHashMap<>();
    for (Path given : data) {
      try {
        for (Path file :
            Files.isDirectory(given) ? Folders.tracksIn(given, sides, notes) : List.of(given)) {
          files.putIfAbsent(file.toAbsolutePath().normalize(), file);
        }
      } catch (IOException | UncheckedIOException e) {
        throw Failures.unreadable(given, e);
      }
    }
    return names(files.values());
  }

  /** A name for each path that no other has. */
  static Map<Path, String> names(Collection<Path> paths) {
    Map<Path, Path> files = new LinkedHashMap<>();
    paths.forEach(path -> files.put(path.toAbsolutePath().normalize(), path));
    Map<String, List<Path>> byName = new HashMap<>();
    files
        .keySet()
        .forEach(file -> byName.computeIfAbsent(name(file), n -> new ArrayList<>()).add(file));
    Map<Path, String> named = new LinkedHashMap<>();
    files.forEach(
        (file, given) -> named.put(given, Table.canonical(distinct(file, byName.get(name(file))))));
    return named;
  }

  /** hyang/video0/annotations.txt and hyang_0/annotations.txt are both hyang_0. */
  private static String name(Path file) {
    String stem = Names.ofFile(file);
    Path folder = file.getParent();
    if (!stem.matches("(?i)annotations|gt|obsmat") || fileName(folder).isEmpty()) {
      return stem;
    }
    String own = fileName(folder);
    String outer = fileName(folder.getParent());
    if (own.matches("video[0-9]+") && !outer.isEmpty()) {
      return outer + "_" + own.substring("video".length());
    }
    return own.equals("gt") && !outer.isEmpty() ? outer : own;
  }

  /** Files of one name are told apart by their paths below the folder that they share. */
  private static String distinct(Path file, List<Path> namesakes) {
    if (namesakes.size() == 1) {
      return name(file);
    }
    Path shared = file.getParent();
    for (Path other : namesakes) {
      while (shared.getParent() != null && !other.startsWith(shared)) {
        shared = shared.getParent();
      }
    }
    return shared.relativize(file).toString().replace('\\', '/') + ":" + name(file);
  }

  private static String fileName(Path path) {
    return path == null || path.getFileName() == null ? "" : path.getFileName().toString();
  }
}
