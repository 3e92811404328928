package orl.internal.tracks.input;

import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import orl.internal.io.Failures;
import orl.internal.io.Json;
import orl.internal.io.OwnFile;
import orl.internal.support.BadInputException;
import orl.internal.support.Decimals;
import orl.internal.tracks.rows.SideTables;

/** Picks the track files in a folder, and says what it passed over. */
final class Folders {
  private static final int MOST_DEPTH = 8;
  private static final String ANY =
      "(?!readme|licen[cs]e|experts\\.|\\.).*\\.(csv|tsv|txt|ndjson|jsonl?)";

  /** The first of these that matches any file decides what the data is. */
  private static final List<String> KINDS =
      List.of("annotations\\.txt", "gt\\.txt", "obsmat\\.txt", "tracks\\.csv", ANY);

  /** What tells orl's own scores, forecasts, sweeps and experts from tracks. */
  private static final List<String> OUTPUTS =
      List.of(
          ",unit,hindsight\n",
          ",radius,hindsight",
          ",chosen,simulated\n",
          OwnFile.VERSION_MARK,
          Json.SIGNATURE);

  private Folders() {}

  static List<Path> tracksIn(Path folder, SideTables sides, Consumer<String> notes)
      throws IOException {
    List<Path> candidates =
        list(folder, notes).stream()
            .filter(file -> is(file, ANY) && !hasUnpackedTwin(file))
            .filter(file -> OUTPUTS.stream().noneMatch(OwnFile.head(file).orElse("")::contains))
            .sorted()
            .toList();
    if (candidates.isEmpty()) {
      throw new BadInputException(
          folder
              + " holds no tracks: no annotations.txt, and no .csv, .tsv, .txt, .json, .jsonl or"
              + " .ndjson file");
    }
    String kind =
        KINDS.stream()
            .filter(k -> candidates.stream().anyMatch(file -> is(file, k)))
            .findFirst()
            .orElseThrow();
    List<Path> found = candidates.stream().filter(file -> is(file, kind)).toList();
    List<Path> others =
        candidates.stream().filter(file -> !is(file, kind) && !sides.isSideTable(file)).toList();
    if (!others.isEmpty()) {
      notes.accept(
          "warning: %s: using %s only, and passing over %s such as %s; name files to use them"
              .formatted(
                  folder,
                  found.get(0).getFileName(),
                  Decimals.count(others.size(), "file"),
                  others.get(0)));
    }
    return found;
  }

  static boolean isNamedAsTracks(Path file) {
    return KINDS.stream().anyMatch(kind -> !kind.equals(ANY) && is(file, kind));
  }

  private static boolean is(Path file, String kind) {
    return file.getFileName().toString().toLowerCase(Locale.ROOT).matches(kind + "(\\.gz)?");
  }

  private static boolean hasUnpackedTwin(Path file) {
    String name = file.getFileName().toString();
    return name.endsWith(".gz")
        && Files.exists(file.resolveSibling(name.replaceFirst("\\.gz$", "")));
  }

  /** Leaves out hidden folders, which hold backups and the like. */
  private static List<Path> list(Path root, Consumer<String> notes) throws IOException {
    List<Path> files = new ArrayList<>();
    Files.walkFileTree(
        root,
        Set.of(FileVisitOption.FOLLOW_LINKS),
        MOST_DEPTH,
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
            return folder.equals(root) || !folder.getFileName().toString().startsWith(".")
                ? FileVisitResult.CONTINUE
                : FileVisitResult.SKIP_SUBTREE;
          }

          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            // A broken link stays in, to be reported if it is named like tracks.
            if (attributes.isRegularFile() || attributes.isSymbolicLink()) {
              files.add(file);
            }
            return FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFileFailed(Path file, IOException failure)
              throws IOException {
            if (file.equals(root)) {
              throw failure;
            }
            notes.accept("warning: passing over " + file + ": " + Failures.reason(failure));
            return FileVisitResult.CONTINUE;
          }
        });
    return files;
  }
}
