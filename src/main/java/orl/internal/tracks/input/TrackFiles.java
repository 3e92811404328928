package orl.internal.tracks.input;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import orl.internal.io.Spool;
import orl.internal.support.BadInputException;
import orl.internal.support.Decimals;
import orl.internal.support.Workers;
import orl.internal.tracks.Names;
import orl.internal.tracks.ReadOptions;
import orl.internal.tracks.Walk;
import orl.internal.tracks.rows.ClassNames;
import orl.internal.tracks.rows.SideTables;

/**
 * Reads several files as one input. It passes over those that are not tracks, chooses people over
 * all of them, gives them one rate, and joins files of one track each into a scene.
 */
final class TrackFiles {
  private static final int MOST_NAMED = 5;

  /** Rates that were found from times are taken as one if they differ by at most these shares. */
  private static final double TIMED_RATES = 0.25;

  private static final double FRAMED_RATES = 0.02;

  private final List<Path> named;
  private final ReadOptions options;
  private final SideTables sides;
  private final Spool spool;
  private final Map<Path, BadInputException> others = new ConcurrentSkipListMap<>();

  /** A file that is {@code named} by the user is never passed over. */
  TrackFiles(List<Path> named, ReadOptions options, SideTables sides, Spool spool) {
    this.named = named;
    this.options = options;
    this.sides = sides;
    this.spool = spool;
  }

  /** It is an error if no file holds tracks. */
  List<TrackFile> read(List<Path> paths, int threads, Consumer<String> notes) {
    List<TrackFile> files = new ArrayList<>();
    try (Workers workers = new Workers(Math.min(threads, 4))) {
      workers
          .map(paths, (worker, path) -> tryToRead(path, options))
          .forEach(file -> file.ifPresent(files::add));
    }
    files.addAll(withoutIds());
    if (!files.stream().allMatch(TrackFile::hasOnlySingleRows)) {
      files.stream()
          .filter(file -> file.hasOnlySingleRows() && mayPassOver(file.path()))
          .forEach(
              file -> others.put(file.path(), new BadInputException(file.path() + " has no walk")));
      files.removeIf(file -> others.containsKey(file.path()));
    }
    others.forEach(
        (path, fault) -> {
          if (!mayPassOver(path) && (files.isEmpty() || !sides.isSideTable(path))) {
            throw fault;
          }
        });
    if (files.isEmpty() && !others.isEmpty()) {
      // The middle one is likelier than the first to be what the folder is about.
      throw List.copyOf(others.values()).get(others.size() / 2);
    }
    others.keySet().removeIf(sides::isSideTable);
    others.values().stream()
        .limit(MOST_NAMED)
        .forEach(
            fault -> notes.accept("passing over a file that is not tracks: " + fault.getMessage()));
    if (others.size() > MOST_NAMED) {
      notes.accept("passing over " + Decimals.count(others.size(), "file") + " in all");
    }
    return joined(peopleOnly(files), notes);
  }

  private Optional<TrackFile> tryToRead(Path path, ReadOptions how) {
    try {
      return Optional.of(TrackFile.read(path, List.of(path), how, sides, spool));
    } catch (TrackFile.NotTracks notTracks) {
      others.putIfAbsent(path, notTracks.fault);
      return Optional.empty();
    }
  }

  private boolean mayPassOver(Path path) {
    return !named.contains(path) && !Folders.isNamedAsTracks(path);
  }

  /**
   * The files that lack only a track column, where a folder has several, each with one row a frame.
   */
  private List<TrackFile> withoutIds() {
    List<TrackFile> files = new ArrayList<>();
    for (Path path : others.size() < 2 ? List.<Path>of() : List.copyOf(others.keySet())) {
      try {
        tryToRead(path, options.withTrackOptional()).ifPresent(files::add);
      } catch (BadInputException severalTracks) {
        // The file's first fault, that it has no track column, stands.
      }
    }
    Map<Path, Long> counts =
        files.stream().collect(Collectors.groupingBy(TrackFiles::folderOf, Collectors.counting()));
    files.removeIf(file -> counts.get(folderOf(file)) < 2);
    files.forEach(file -> others.remove(file.path()));
    return files;
  }

  /**
   * If any file has people, those of other classes alone add nothing. A file without classes goes
   * by its name.
   */
  private List<TrackFile> peopleOnly(List<TrackFile> files) {
    boolean labelled = files.stream().anyMatch(file -> file.classes().people());
    if (!options.labels().isEmpty()
        || !(labelled
            || files.stream().anyMatch(file -> ClassNames.isPerson(Names.ofFile(file.path()))))) {
      return files;
    }
    return files.stream()
        .map(
            file -> {
              Set<String> used = file.classes().used();
              if (used.isEmpty()) {
                boolean vehicles =
                    !file.scenes().isEmpty()
                        && ClassNames.words(Names.ofFile(file.path())).stream()
                            .anyMatch(word -> word.matches("veh|vehicles?|cars"));
                return vehicles ? file.withoutWalks("in a file named for vehicles") : file;
              }
              boolean unwanted =
                  !file.classes().people()
                      && (labelled || used.stream().allMatch(ClassNames::isVehicle));
              return unwanted
                  ? file.withoutWalks(
                      "labelled " + String.join(" or ", used.stream().limit(5).toList()))
                  : file;
            })
        .toList();
  }

  /** Reads again the files that make one scene, and those whose rate is only nearly the others'. */
  private List<TrackFile> joined(List<TrackFile> files, Consumer<String> notes) {
    double[] rates =
        files.stream()
            .filter(this::hasFoundRate)
            .mapToDouble(file -> file.reading().fps())
            .sorted()
            .toArray();
    double rate = rates.length == 0 ? Double.NaN : rates[rates.length / 2];
    Map<Path, List<TrackFile>> byFolder =
        files.stream()
            .filter(file -> !file.scenes().isEmpty())
            .collect(Collectors.groupingBy(TrackFiles::folderOf));
    byFolder.values().removeIf(group -> !isOneScene(group));
    List<TrackFile> all = new ArrayList<>();
    for (TrackFile file : files) {
      List<TrackFile> group = file.scenes().isEmpty() ? null : byFolder.get(folderOf(file));
      boolean near =
          hasFoundRate(file)
              && Math.abs(file.reading().fps() / rate - 1)
                  <= (file.reading().isTimed() ? TIMED_RATES : FRAMED_RATES);
      ReadOptions how = (near ? options.withFps(rate) : options).withTrackOptional();
      if (group == null) {
        all.add(
            near && file.reading().fps() != rate
                ? TrackFile.read(file.path(), List.of(file.path()), how, sides, spool)
                : file);
      } else if (group.get(0).path().equals(file.path())) {
        all.add(
            TrackFile.read(
                folderOf(file), group.stream().map(TrackFile::path).toList(), how, sides, spool));
        notes.accept(
            folderOf(file)
                + ": each of its "
                + group.size()
                + " files is one track, so the folder is one scene");
      }
    }
    return List.copyOf(all);
  }

  private boolean hasFoundRate(TrackFile file) {
    return options.fps().isEmpty()
        && file.reading().times().isPresent()
        && !file.scenes().isEmpty();
  }

  /** Whether the files are alike, name no scene, and each have one track that no other has. */
  private static boolean isOneScene(List<TrackFile> group) {
    return group.size() > 1
        && group.stream()
            .allMatch(
                file ->
                    file.scenes().keySet().equals(Set.of(""))
                        && file.walks().map(Walk::track).distinct().count() == 1)
        && group.stream().flatMap(TrackFile::walks).map(Walk::track).distinct().count()
            == group.size()
        && group.stream()
                .map(
                    file ->
                        List.of(
                            file.format(),
                            file.reading().units(),
                            file.reading().dimension(),
                            file.reading().times(),
                            file.mappings().of("").getClass()))
                .distinct()
                .count()
            == 1;
  }

  private static Path folderOf(TrackFile file) {
    return Objects.requireNonNullElse(file.path().getParent(), Path.of("."));
  }
}
