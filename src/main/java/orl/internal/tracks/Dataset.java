package orl.internal.tracks;

import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import orl.internal.io.Spool;
import orl.internal.support.BadInputException;
import orl.internal.support.Decimals;
import orl.internal.support.Limits;
import orl.internal.support.Workers;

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
    Map<Path, String> sources = Sources.find(data, notes::add);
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
    List<TrackFile> files;
    try (Workers workers = new Workers(Math.min(threads, 4))) {
      files = workers.map(wanted, (worker, path) -> TrackFile.read(path, options, spool));
    }
    Map<String, Video> videos = new TreeMap<>(Names.ORDER);
    Map<String, Path> origins = new HashMap<>();
    for (TrackFile file : files) {
      file.scenes()
          .forEach(
              (scene, walks) -> {
                String name = scene.isEmpty() ? sources.get(file.path()) : scene;
                Path other = origins.put(name, file.path());
                if (other != null) {
                  throw new BadInputException(
                      "scene "
                          + name
                          + " is in both "
                          + other
                          + " and "
                          + file.path()
                          + "; run them apart, or rename one");
                }
                Path beside =
                    file.format() == Format.SDD ? file.path().toAbsolutePath().getParent() : null;
                if (options.keep().test(name)) {
                  videos.put(
                      name,
                      new Video(
                          name,
                          !scene.isEmpty() || beside != null,
                          walks,
                          Pictures.find(name, beside, options)));
                } else {
                  skipped.add(name);
                }
              });
    }
    if (videos.isEmpty()) {
      throw new BadInputException(
          "no tracks in "
              + data.stream().map(Path::toString).collect(Collectors.joining(", "))
              + (skipped.isEmpty()
                  ? ""
                  : "; --split or --scene left out "
                      + String.join(", ", skipped.stream().limit(60).toList()))
              + (dropped(files).isEmpty() ? "" : "; " + describeDropped(files)));
    }
    TrackFile first = checkAlike(files);
    return new Dataset(
        files,
        List.copyOf(videos.values()),
        skipped,
        first.stepsPerSecond(),
        first.units(),
        dimension(first),
        notes);
  }

  /** Errors are pooled over steps, which means something only at one rate and in one unit. */
  private static TrackFile checkAlike(List<TrackFile> files) {
    List<TrackFile> used = files.stream().filter(file -> !file.scenes().isEmpty()).toList();
    TrackFile first = used.get(0);
    for (TrackFile file : used) {
      if (Math.abs(file.stepsPerSecond() / first.stepsPerSecond() - 1) > 1e-9
          || !file.units().equals(first.units())
          || dimension(file) != dimension(first)) {
        throw new BadInputException(
            "%s (%s) and %s (%s) differ in rate, unit or dimension; run them apart"
                .formatted(first.path(), first.conventions(), file.path(), file.conventions()));
      }
    }
    Limits.check(
        first.stepsPerSecond() <= 1000, "samples a second", "at most 1000", first.stepsPerSecond());
    return first;
  }

  private static int dimension(TrackFile file) {
    return file.scenes().values().iterator().next().get(0).dimension();
  }

  public Dataset withoutPictures() {
    List<Video> blind =
        videos.stream()
            .map(v -> new Video(v.name(), v.named(), v.walks(), SceneFiles.NONE))
            .toList();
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
        file -> kinds.computeIfAbsent(file.conventions(), c -> new ArrayList<>()).add(file.path()));
    List<String> lines = new ArrayList<>(notes);
    kinds.forEach(
        (kind, paths) ->
            lines.add((paths.size() == 1 ? paths.get(0) : paths.size() + " files") + ": " + kind));
    files.forEach(file -> file.notes().forEach(note -> lines.add(file.path() + ": " + note)));
    if (!dropped().isEmpty()) {
      lines.add(describeDropped(files));
    }
    if (!skipped.isEmpty()) {
      lines.add("left out " + Decimals.count(skipped.size(), "scene") + " by --split or --scene");
    }
    videos.stream()
        .map(Video::name)
        .collect(Collectors.groupingBy(Dataset::plain, TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .filter(alike -> alike.size() > 1)
        .limit(5)
        .forEach(
            alike ->
                lines.add(
                    "warning: \""
                        + alike.get(0)
                        + "\" and \""
                        + alike.get(1)
                        + "\" are taken as different scenes"));
    if (units.scale() == 1 && looksMetric()) {
      lines.add("warning: nobody covers 3 px a second; if this data is in metres, add --unit m");
    }
    return lines;
  }

  private static String plain(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFKC)
        .toLowerCase(Locale.ROOT)
        .replaceAll("[.\\s\\p{Cc}]", "");
  }

  /** Only a hint: a unit guessed from whole tracks would let the future change a forecast. */
  private boolean looksMetric() {
    double fastest =
        videos.stream()
            .flatMap(video -> video.walks().stream())
            .filter(walk -> walk.length() > 2 * stepsPerSecond)
            .limit(200)
            .mapToDouble(
                walk -> {
                  double[][] p = walk.positions(0, walk.length());
                  int last = walk.length() - 1;
                  return Math.hypot(p[0][last] - p[0][0], p[1][last] - p[1][0])
                      * stepsPerSecond
                      / last;
                })
            .max()
            .orElse(0);
    return fastest > 0.2 && fastest < 3;
  }
}
