package orl.internal.tracks.input;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import orl.internal.io.Spool;
import orl.internal.support.BadInputException;
import orl.internal.support.Decimals;
import orl.internal.text.Lines;
import orl.internal.tracks.Conventions;
import orl.internal.tracks.Format;
import orl.internal.tracks.Names;
import orl.internal.tracks.ReadOptions;
import orl.internal.tracks.Units;
import orl.internal.tracks.Video;
import orl.internal.tracks.ground.GroundMapping;
import orl.internal.tracks.ground.Homography;
import orl.internal.tracks.rows.Classes;
import orl.internal.tracks.rows.SideTables;
import orl.internal.tracks.rows.TableRows;

/**
 * All the tracks of a job. Every file is read and checked up front, so that a fault shows before
 * any long work; only the index of walks stays in memory.
 *
 * @param videos by name
 * @param skipped the scenes that were found and not asked for
 * @param notes which files were passed over
 */
public record Dataset(
    List<TrackFile> files,
    List<Video> videos,
    Set<String> skipped,
    double stepsPerSecond,
    Units units,
    int dimension,
    List<String> notes) {

  public static Dataset read(List<Path> data, ReadOptions options, Spool spool, int threads) {
    List<String> notes = new ArrayList<>();
    options.homography().ifPresent(homography -> notes.addAll(homography.notes()));
    SideTables sides = new SideTables(options.encoding());
    Map<Path, String> sources = Sources.find(data, sides, notes::add);
    Set<String> skipped = new TreeSet<>(Names.ORDER);
    List<Path> wanted = new ArrayList<>();
    sources.forEach(
        (path, name) -> {
          if (path.endsWith("annotations.txt") && !options.keep().test(name)) {
            skipped.add(name);
          } else {
            wanted.add(path);
          }
        });
    List<TrackFile> files =
        new TrackFiles(data, options, sides, spool).read(wanted, threads, notes::add);
    sources.putAll(
        Sources.names(files.stream().map(TrackFile::path).filter(Files::isDirectory).toList()));
    String where = data.stream().map(Path::toString).collect(Collectors.joining(", "));
    return assemble(where, files, sources, options, skipped, notes);
  }

  /** One scene from arrays, with an element for each row, checked and cut as a table is. */
  public static Dataset of(
      String scene,
      String[] tracks,
      long[] frames,
      double[][] positions,
      ReadOptions options,
      Spool spool) {
    TrackFile file = TrackFile.of(scene, tracks, frames, positions, options, spool);
    Map<Path, String> names = Map.of(file.path(), "tracks");
    return assemble(
        "the arrays",
        List.of(file),
        names,
        options,
        new TreeSet<>(),
        options.homography().map(Homography::notes).orElse(List.of()));
  }

  private static Dataset assemble(
      String where,
      List<TrackFile> files,
      Map<Path, String> fileNames,
      ReadOptions options,
      Set<String> skipped,
      List<String> notes) {
    Optional<String> unmatched = classes(files).unmatched(options.labels());
    if (unmatched.isPresent()) {
      throw new BadInputException(where + ": " + unmatched.get());
    }
    Map<String, Video> videos = new TreeMap<>(Names.ORDER);
    Map<String, Path> origins = new HashMap<>();
    for (TrackFile file : files) {
      for (String scene : file.scenes().keySet()) {
        boolean whole = scene.isEmpty() || (file.cases() && file.scenes().size() == 1);
        String name =
            whole
                ? fileNames.get(file.path())
                : file.cases() && files.size() > 1
                    ? fileNames.get(file.path()) + "_" + scene
                    : scene;
        Path other = origins.put(name, file.path());
        if (other != null) {
          throw new BadInputException(
              "scene %s is in both %s and %s; run them apart, or rename one"
                  .formatted(name, other, file.path()));
        }
        if (options.keep().test(name)) {
          videos.put(name, video(file, scene, name, !whole, options));
        } else {
          skipped.add(name);
        }
      }
    }
    if (videos.isEmpty()) {
      List<String> causes = new ArrayList<>(List.of("no tracks in " + where));
      if (!skipped.isEmpty()) {
        causes.add(
            "--split or --scene left out "
                + String.join(", ", skipped.stream().limit(60).toList()));
      }
      if (!dropped(files).isEmpty()) {
        causes.add(describeDropped(files));
      }
      if (dropped(files).containsKey(TableRows.UNLINKED)) {
        causes.add("these are detections, which a tracker must first link");
      }
      throw new BadInputException(String.join("; ", causes));
    }
    Conventions first = checkAlike(files);
    return new Dataset(
        files,
        List.copyOf(videos.values()),
        skipped,
        first.stepsPerSecond(),
        first.units(),
        first.dimension(),
        notes);
  }

  private static Video video(
      TrackFile file, String scene, String name, boolean named, ReadOptions options) {
    GroundMapping ground = file.mappings().of(scene);
    Path beside = file.format() == Format.SDD ? file.path().toAbsolutePath().getParent() : null;
    return new Video(
        name,
        named || beside != null,
        file.scenes().get(scene),
        Pictures.find(name, beside, ground, options),
        file.reading(),
        file.queries(),
        ground);
  }

  /** Errors are pooled over steps, which means something only at one rate and in one unit. */
  private static Conventions checkAlike(List<TrackFile> files) {
    List<TrackFile> used = files.stream().filter(file -> !file.scenes().isEmpty()).toList();
    Conventions first = used.get(0).reading();
    for (TrackFile file : used) {
      Conventions other = file.reading();
      if (Math.abs(other.stepsPerSecond() / first.stepsPerSecond() - 1) > 1e-9
          || !other.units().equals(first.units())
          || other.dimension() != first.dimension()) {
        throw new BadInputException(
            ("%s (%s) and %s (%s) differ in rate, unit or dimension; run them apart, or give --fps"
                    + " and --unit if they are alike")
                .formatted(used.get(0).path(), first, file.path(), other));
      }
    }
    return first;
  }

  private static Classes classes(List<TrackFile> files) {
    return files.stream().map(TrackFile::classes).reduce(Classes.NONE, Classes::and);
  }

  /** What one track is, for counts: its class, or "track" if that is mixed or not known. */
  public String label() {
    Set<String> nouns = new TreeSet<>(classes(files).used());
    files.stream()
        .filter(file -> !file.scenes().isEmpty() && file.classes().used().isEmpty())
        .forEach(file -> nouns.add(file.format().holdsPedestrians() ? "pedestrian" : "track"));
    String noun = String.join(",", nouns);
    return noun.matches("\\p{L}[\\p{L} _-]{0,29}") ? noun : "track";
  }

  /** How many missed samples were filled in. */
  public long bridged() {
    return videos.stream()
        .flatMap(video -> video.walks().stream())
        .mapToLong(walk -> walk.filled().cardinality())
        .sum();
  }

  public Dataset withoutPictures() {
    List<Video> blind = videos.stream().map(Video::withoutPictures).toList();
    return new Dataset(files, blind, skipped, stepsPerSecond, units, dimension, notes);
  }

  /** How many rows were left out, by reason. */
  public Map<String, Long> dropped() {
    return dropped(files);
  }

  private static Map<String, Long> dropped(List<TrackFile> files) {
    Map<String, Long> total = new TreeMap<>();
    files.forEach(file -> file.dropped().forEach((reason, n) -> total.merge(reason, n, Long::sum)));
    return total;
  }

  private static String describeDropped(List<TrackFile> files) {
    return dropped(files).entrySet().stream()
        .limit(20)
        .map(entry -> Decimals.format("%,d %s", entry.getValue(), entry.getKey()))
        .collect(Collectors.joining(", ", "dropped rows: ", ""));
  }

  /** What was detected, assumed and dropped, a line each. */
  public List<String> describe() {
    Map<String, List<Path>> kinds = new LinkedHashMap<>();
    files.forEach(
        file ->
            kinds
                .computeIfAbsent(file.reading().toString(), c -> new ArrayList<>())
                .add(file.path()));
    List<String> lines = new ArrayList<>(notes);
    kinds.forEach(
        (kind, paths) ->
            lines.add((paths.size() == 1 ? paths.get(0) : paths.size() + " files") + ": " + kind));
    for (TrackFile file : files) {
      file.notes().forEach(note -> lines.add(Lines.withFile(file.path(), note)));
    }
    if (!dropped().isEmpty()) {
      lines.add(describeDropped(files));
    }
    if (!skipped.isEmpty()) {
      lines.add("left out " + Decimals.count(skipped.size(), "scene") + " by --split or --scene");
    }
    if (bridged() > 0) {
      lines.add(
          "filled in "
              + Decimals.count(bridged(), "missed sample")
              + ", from which no forecast is made; --max-gap sets the longest gap that a walk"
              + " survives");
    }
    lines.addAll(Names.lookalikes(videos.stream().map(Video::name).toList()));
    return lines;
  }
}
