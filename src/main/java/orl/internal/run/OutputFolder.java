package orl.internal.run;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import orl.internal.io.AtomicFile;
import orl.internal.io.Failures;
import orl.internal.io.Json;
import orl.internal.io.OwnFile;
import orl.internal.report.EpisodeTable;
import orl.internal.report.ForecastWriter;
import orl.internal.report.page.ReportPage;
import orl.internal.support.BadInputException;
import orl.internal.support.UnavailableException;

/** The folder of a run's results, held against other runs until it is closed. */
public final class OutputFolder implements AutoCloseable {
  private static final int ABANDONED_KEPT = 2;

  private final Path path;
  private final Path lockFile;
  private final boolean created;
  private final FileChannel lock;

  /** Refuses a folder in which a file of the user's would be replaced. */
  public OutputFolder(Path path, boolean forecasts) {
    this.path = path;
    if (Files.exists(path) && !Files.isDirectory(path)) {
      throw new BadInputException("--out must be a folder, and " + path + " is a file");
    }
    List.of(summary(), tracks(), report(), shard()).forEach(OwnFile::claim);
    if (forecasts) {
      forecasts().claim();
    }
    created = !Files.exists(path);
    lockFile = path.resolve(".orl-lock");
    try {
      if (created) {
        Files.createDirectories(path);
      }
      lock = FileChannel.open(lockFile, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (!takeLock()) {
        lock.close();
        throw new BadInputException(
            "another orl is writing to " + path + "; give each run or shard its own --out");
      }
      AtomicFile.removeLeftovers(path);
      AtomicFile.removeLeftovers(path.resolve(CheckpointFile.FOLDER));
    } catch (IOException e) {
      throw new UnavailableException(
          "cannot write to " + path + ": " + Failures.reason(e) + "; choose another --out", e);
    }
  }

  private boolean takeLock() {
    try {
      return lock.tryLock() != null;
    } catch (OverlappingFileLockException held) {
      return false;
    } catch (IOException clusterFileSystemWithoutLocks) {
      return true;
    }
  }

  public Path path() {
    return path;
  }

  OwnFile summary() {
    return new OwnFile(path.resolve("summary.json"), Json.SIGNATURE);
  }

  OwnFile tracks() {
    return new OwnFile(path.resolve("tracks.csv"), EpisodeTable.HEADER);
  }

  OwnFile forecasts() {
    return new OwnFile(path.resolve("forecasts.csv"), ForecastWriter.SIGNATURE);
  }

  OwnFile report() {
    return new OwnFile(path.resolve("report.html"), ReportPage.SIGNATURE);
  }

  OwnFile shard() {
    return new OwnFile(path.resolve(ShardFile.NAME), Json.SIGNATURE);
  }

  /** Refuses a folder that holds a shard other than this one. */
  void checkHolds(Optional<Shard> wanted) {
    if (Files.exists(shard().path())) {
      Shard held = ShardFile.read(path).shard();
      if (!wanted.equals(Optional.of(held))) {
        throw new BadInputException(
            path
                + " holds shard "
                + held
                + "; give each shard, and the whole result, its own --out");
      }
    }
  }

  /**
   * Deletes the checkpoints of runs that were abandoned here, but for those of the latest two,
   * which may yet be resumed, and those of a finished shard.
   */
  void dropAbandoned(String running) {
    Map<String, List<File>> runs = new HashMap<>();
    for (File file :
        Objects.requireNonNullElse(
            path.resolve(CheckpointFile.FOLDER).toFile().listFiles(), new File[0])) {
      if (file.getName().matches("[0-9a-f]{16}-[0-9]+\\.zip")) {
        runs.computeIfAbsent(file.getName().substring(0, 16), name -> new ArrayList<>()).add(file);
      }
    }
    runs.remove(running);
    if (Files.exists(shard().path())) {
      runs.remove(ShardFile.read(path).fingerprint());
    }
    tidy(
        runs.values().stream()
            .sorted(
                Comparator.comparingLong(
                    files -> -files.stream().mapToLong(File::lastModified).max().orElseThrow()))
            .skip(ABANDONED_KEPT)
            .flatMap(List::stream)
            .map(File::toPath));
  }

  /** Deletes files that are no longer needed. One that stays does no harm. */
  static void tidy(Stream<Path> files) {
    files.forEach(file -> file.toFile().delete());
  }

  @Override
  public void close() {
    try {
      lock.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    tidy(Stream.of(lockFile));
    // Folders go only if they are empty.
    tidy(
        Stream.of(path.resolve(CheckpointFile.FOLDER))
            .filter(parts -> Files.isDirectory(parts, LinkOption.NOFOLLOW_LINKS)));
    if (created) {
      tidy(Stream.of(path));
    }
  }
}
