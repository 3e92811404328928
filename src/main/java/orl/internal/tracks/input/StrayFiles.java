package orl.internal.tracks.input;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Consumer;
import orl.internal.io.Spool;
import orl.internal.support.BadInputException;
import orl.internal.support.Decimals;
import orl.internal.support.Workers;
import orl.internal.tracks.ReadOptions;

/** Passes over the files in a folder that turn out not to be tracks, such as notes. */
final class StrayFiles {
  private static final int MOST_NAMED = 5;

  private final List<Path> named;
  private final Map<Path, BadInputException> strays = new ConcurrentSkipListMap<>();

  /** A file that is {@code named} by the user is never a stray. */
  StrayFiles(List<Path> named) {
    this.named = named;
  }

  /** Reads the files that are tracks, and says which are not. It is an error if none is. */
  List<TrackFile> readOthers(
      List<Path> paths, ReadOptions options, Spool spool, int threads, Consumer<String> notes) {
    List<TrackFile> files = new ArrayList<>();
    try (Workers workers = new Workers(Math.min(threads, 4))) {
      workers
          .map(
              paths,
              (worker, path) -> TrackFile.read(path, options, spool, fault -> pass(path, fault)))
          .forEach(file -> file.ifPresent(files::add));
    }
    if (!files.stream().allMatch(TrackFile::hasOnlySingleRows)) {
      files.stream()
          .filter(file -> file.hasOnlySingleRows() && mayBeStray(file.path()))
          .forEach(file -> pass(file.path(), new BadInputException(file.path() + " has no walk")));
      files.removeIf(file -> strays.containsKey(file.path()));
    }
    if (files.isEmpty() && !strays.isEmpty()) {
      // The middle one is likelier than the first to be what the folder is about.
      throw List.copyOf(strays.values()).get(strays.size() / 2);
    }
    strays.values().stream()
        .limit(MOST_NAMED)
        .forEach(
            fault -> notes.accept("passing over a file that is not tracks: " + fault.getMessage()));
    if (strays.size() > MOST_NAMED) {
      notes.accept("passing over " + Decimals.count(strays.size(), "file") + " in all");
    }
    return List.copyOf(files);
  }

  private boolean mayBeStray(Path path) {
    return !named.contains(path) && !Folders.isNamedAsTracks(path);
  }

  private void pass(Path path, BadInputException fault) {
    if (!mayBeStray(path)) {
      throw fault;
    }
    strays.put(path, fault);
  }
}
