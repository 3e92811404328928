package orl.internal.evaluate;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import orl.internal.experts.Npy;
import orl.internal.experts.NpzReader;
import orl.internal.io.Spool;
import orl.internal.support.BadInputException;
import orl.internal.support.Decimals;
import orl.internal.support.Limits;
import orl.internal.text.Table;
import orl.internal.tracks.Conventions;
import orl.internal.tracks.Format;
import orl.internal.tracks.Names;
import orl.internal.tracks.ReadOptions;
import orl.internal.tracks.SceneFiles;
import orl.internal.tracks.Video;
import orl.internal.tracks.Walk;
import orl.internal.tracks.ground.GroundMapping;
import orl.internal.tracks.input.Dataset;

/**
 * A model's predictions as NumPy arrays, with a row for each window: the file that {@link
 * WindowExport} wrote, with {@code predictions} and perhaps {@code probabilities} added. With
 * {@code truth} too, the file needs no tracks beside it.
 */
public final class WindowArrays {
  private static final int STEPS = Protocol.PREDICTED;
  private static final int MOST_WINDOWS = 5_000_000;
  private static final int MOST_OBSERVED = 1000;

  /** Which window a row is about; {@code frame} is its last observed one. */
  private record Key(String scene, String track, long frame) {
    @Override
    public String toString() {
      return scene + "/" + track + "/" + frame;
    }
  }

  private final Path path;
  private final int count;
  private final int paths;
  private final int dimension;
  private final List<Spool.Kept> predictions = new ArrayList<>();
  private final List<double[]> probabilities;
  private final List<double[]> observed;
  private final List<double[]> truth;
  private final List<Key> keys;
  private final List<Long> frameSteps;

  /** Whether an experts file is of this kind, and not one of episodes. */
  public static boolean isIn(Path path) {
    return NpzReader.isNpz(path)
        && NpzReader.read(
            path, npz -> Stream.of("predictions", "key", "observed").anyMatch(npz::has));
  }

  public static WindowArrays read(Path path, Spool spool) {
    return NpzReader.read(path, npz -> new WindowArrays(path, npz, spool));
  }

  private WindowArrays(Path path, NpzReader npz, Spool spool) {
    this.path = path;
    if (!npz.has("predictions")) {
      throw new BadInputException(
          path + " has no array named predictions; add your model's, of shape (windows, K, 12, 2)");
    }
    List<Integer> shape = npz.array("predictions", array -> readPredictions(array, spool));
    count = shape.get(0);
    paths = shape.get(1);
    dimension = shape.get(3);
    probabilities =
        npz.has("probabilities") ? npz.array("probabilities", this::readProbabilities) : List.of();
    observed =
        npz.has("observed") ? npz.array("observed", array -> readPaths(array, false)) : List.of();
    truth = npz.has("truth") ? npz.array("truth", array -> readPaths(array, true)) : List.of();
    keys = readKeys(npz);
    frameSteps =
        npz.has("frame_step") ? npz.each("frame_step", count, "window", Npy::whole) : List.of();
  }

  /** Returns the shape, with a K of 1 if it has none. */
  private List<Integer> readPredictions(Npy array, Spool spool) throws IOException {
    List<Integer> shape = new ArrayList<>(array.shape());
    if (shape.size() == 3) {
      shape.add(1, 1);
    }
    if (shape.size() != 4 || shape.get(2) != STEPS || shape.get(3) < 2 || shape.get(3) > 3) {
      throw new IOException(
          "its shape is "
              + array.shape()
              + ", not [windows, K, 12, 2]. Each path must have the 12 steps after the last"
              + " observed position, and not that position itself");
    }
    Limits.checkCount(path + ": the number of windows", shape.get(0), MOST_WINDOWS);
    Limits.checkCount(path + ": K", shape.get(1), Limits.EXPERTS);
    for (int row = 0; row < shape.get(0); row++) {
      predictions.add(spool.keep(finite(array.numbers(shape.get(1) * STEPS * shape.get(3)), row)));
    }
    return shape;
  }

  private static double[] finite(double[] values, int row) throws IOException {
    for (double value : values) {
      if (!(Math.abs(value) <= Table.MOST_COORDINATE)) {
        throw new IOException(
            "row " + row + " holds " + value + ", which is not a finite number within 1e9");
      }
    }
    return values;
  }

  private List<double[]> readProbabilities(Npy array) throws IOException {
    if (!array.shape().equals(List.of(count, paths))) {
      throw new IOException(
          "its shape is " + array.shape() + ", but predictions needs " + List.of(count, paths));
    }
    List<double[]> rows = new ArrayList<>();
    while (rows.size() < count) {
      double[] row = array.numbers(paths);
      double sum = Arrays.stream(row).sum();
      if (!(Math.abs(sum - 1) <= 0.01) || Arrays.stream(row).anyMatch(p -> p < 0)) {
        throw new IOException(
            "row "
                + rows.size()
                + " has a negative number or sums to "
                + Decimals.brief(sum)
                + "; each row must sum to 1, so apply a softmax to logits");
      }
      rows.add(Arrays.stream(row).map(p -> p / sum).toArray());
    }
    return rows;
  }

  private List<double[]> readPaths(Npy array, boolean future) throws IOException {
    List<Integer> shape = array.shape();
    if (shape.size() != 3
        || shape.get(0) != count
        || shape.get(2) != dimension
        || (future ? shape.get(1) != STEPS : shape.get(1) < 2 || shape.get(1) > MOST_OBSERVED)) {
      throw new IOException(
          Decimals.format(
              "its shape is %s, but predictions needs [%d, %s, %d]",
              shape, count, future ? "12" : "2 or more", dimension));
    }
    List<double[]> rows = new ArrayList<>();
    while (rows.size() < count) {
      double[] row = array.numbers(shape.get(1) * dimension);
      // A TrajNet++ track may lack some observed positions, but never the last.
      finite(
          future ? row : Arrays.stream(row).filter(value -> !Double.isNaN(value)).toArray(),
          rows.size());
      finite(new double[] {row[row.length - dimension]}, rows.size());
      rows.add(row);
    }
    return rows;
  }

  /** From track, frame and perhaps scene, or from key; none if the file has neither. */
  private List<Key> readKeys(NpzReader npz) {
    List<String> texts = npz.has("key") ? npz.each("key", count, "window", Npy::name) : List.of();
    List<Key> read = new ArrayList<>();
    if (npz.has("track") && npz.has("frame") && (texts.isEmpty() || npz.has("scene"))) {
      List<String> scenes =
          npz.has("scene")
              ? npz.each("scene", count, "window", Npy::name)
              : Collections.nCopies(count, "");
      List<String> tracks = npz.each("track", count, "window", Npy::name);
      List<Long> frames = npz.each("frame", count, "window", Npy::whole);
      for (int row = 0; row < count; row++) {
        read.add(new Key(scenes.get(row), tracks.get(row), frames.get(row)));
        if (!texts.isEmpty() && !texts.get(row).equals(read.get(row).toString())) {
          throw fault(
              row,
              "its key is "
                  + texts.get(row)
                  + ", but its scene, track and frame say "
                  + read.get(row)
                  + "; keep all arrays in one order");
        }
      }
    }
    Pattern form = Pattern.compile("(.*)/([^/]+)/(-?[0-9]{1,15})");
    while (read.size() < texts.size()) {
      Matcher parts = form.matcher(texts.get(read.size()));
      if (!parts.matches()) {
        throw fault(
            read.size(),
            "the key " + texts.get(read.size()) + " is not of the form scene/track/frame");
      }
      read.add(new Key(parts.group(1), parts.group(2), Long.parseLong(parts.group(3))));
    }
    return read;
  }

  private BadInputException fault(int row, String what) {
    return new BadInputException(path + ", row " + row + ": " + what);
  }

  public boolean hasKeys() {
    return !keys.isEmpty();
  }

  /** Without keys, each window is a track of its own, after the one before it. */
  private Key key(int row) {
    return hasKeys()
        ? keys.get(row)
        : new Key("", Integer.toString(row), (long) row * (MOST_OBSERVED + STEPS));
  }

  /** The scene of a key that names none. */
  private String unnamed() {
    return path.getFileName().toString().replaceFirst("(?i)\\.npz$", "");
  }

  /** The tracks that the windows' own observed and true positions make up. */
  public Dataset tracks(ReadOptions options, Spool spool) {
    if (observed.isEmpty() || truth.isEmpty()) {
      throw new BadInputException(
          path
              + " needs the arrays observed and truth to stand for the tracks. Or name the tracks,"
              + " and give this file with --experts");
    }
    if (hasKeys() && frameSteps.isEmpty() && options.frameStep().isEmpty()) {
      throw new BadInputException(
          path
              + " does not say how many frames a step is; give --frame-step, or an array"
              + " frame_step");
    }
    Map<String, Conventions> conventions = new LinkedHashMap<>();
    Map<String, Map<String, NavigableMap<Long, double[]>>> scenes = new HashMap<>();
    for (int row = 0; row < count; row++) {
      Key key = key(row);
      long step =
          !hasKeys()
              ? 1
              : options.frameStep().orElse(frameSteps.isEmpty() ? 1 : frameSteps.get(row));
      Limits.checkCount(path + ": frame_step", step, 1_000_000_000L);
      Conventions own =
          conventions.computeIfAbsent(
              key.scene(),
              scene ->
                  Conventions.of(
                      Format.TABLE,
                      dimension,
                      step,
                      2.5 * (double) step,
                      Optional.of("m"),
                      Optional.empty(),
                      options.withMaxGapSteps(0)));
      NavigableMap<Long, double[]> track =
          scenes
              .computeIfAbsent(key.scene(), scene -> new TreeMap<>(Names.ORDER))
              .computeIfAbsent(key.track(), name -> new TreeMap<>());
      double[] all =
          DoubleStream.concat(Arrays.stream(observed.get(row)), Arrays.stream(truth.get(row)))
              .map(value -> value * own.units().scale())
              .toArray();
      for (int t = 0, steps = all.length / dimension; t < steps; t++) {
        double[] position = Arrays.copyOfRange(all, t * dimension, (t + 1) * dimension);
        long frame = key.frame() + (t + 1 + STEPS - steps) * own.frameStep();
        double[] earlier = Double.isNaN(position[0]) ? null : track.putIfAbsent(frame, position);
        if (earlier != null && differ(earlier, position)) {
          throw fault(
              row,
              "another row has another position for "
                  + Names.ofTrack(key.scene(), key.track())
                  + " at frame "
                  + frame
                  + "; check the keys and the frame step, and give positions in the scene, not"
                  + " relative to each window");
        }
      }
    }
    List<Video> videos = new ArrayList<>();
    conventions.forEach(
        (scene, own) ->
            videos.add(
                new Video(
                    scene.isEmpty() ? unnamed() : scene,
                    hasKeys(),
                    Thinning.walks(scenes.get(scene), own.frameStep(), spool),
                    SceneFiles.NONE,
                    own,
                    List.of(),
                    GroundMapping.NONE)));
    Conventions first = videos.get(0).conventions();
    return new Dataset(
        List.of(), videos, Set.of(), first.stepsPerSecond(), first.units(), dimension, List.of());
  }

  /** By more than a millimetre and the rounding of float32. */
  private static boolean differ(double[] a, double[] b) {
    return IntStream.range(0, a.length)
        .anyMatch(d -> Math.abs(a[d] - b[d]) > 0.025 + 1e-6 * Math.abs(a[d]));
  }

  /** The file's own windows, in its order, on the data that {@link #tracks} gave. */
  public Benchmark windows(Dataset data) {
    Map<String, SceneWindows> scenes = new HashMap<>();
    Map<List<String>, NavigableMap<Long, Integer>> walks = new HashMap<>();
    for (Video video : data.videos()) {
      scenes.put(video.name(), new SceneWindows(video));
      for (int w = 0; w < video.walks().size(); w++) {
        Walk walk = video.walks().get(w);
        walks
            .computeIfAbsent(List.of(video.name(), walk.track()), track -> new TreeMap<>())
            .put(walk.firstFrame(), w);
      }
    }
    List<Benchmark.Entry> entries = new ArrayList<>();
    for (int row = 0; row < count; row++) {
      Key key = key(row);
      SceneWindows scene = scenes.get(key.scene().isEmpty() ? unnamed() : key.scene());
      Map.Entry<Long, Integer> walk =
          walks.get(List.of(scene.video.name(), key.track())).floorEntry(key.frame());
      int made = (int) ((key.frame() - walk.getKey()) / scene.frameStep());
      int first = Math.max(0, made + 1 - observed.get(row).length / dimension);
      entries.add(
          new Benchmark.Entry(scene, new Window(walk.getValue(), first, made, Optional.empty())));
      if (entries.get(row).frame() != key.frame() || !scene.hasFuture(entries.get(row).window())) {
        throw fault(
            row,
            "its frame is not a whole number of steps from its track's other frames; check the"
                + " frame step");
      }
    }
    return new Benchmark(Protocol.ETH_UCY, data, entries, count, false);
  }

  /**
   * Gives {@code sink} each row's forecast, in pixels, with its window. Refuses a row that is about
   * no window.
   *
   * @param all every window of the data, lone ones included
   */
  void match(Benchmark all, BiConsumer<Benchmark.Entry, WindowForecast> sink) {
    if (!hasKeys() && !all.data().files().isEmpty()) {
      throw new BadInputException(
          path
              + " has no array named key, so its rows cannot be matched with windows; add your"
              + " predictions to the arrays that --export-windows wrote");
    }
    Limits.check(
        dimension == all.data().dimension(),
        path + ": the number of coordinates",
        "the tracks' " + all.data().dimension(),
        dimension);
    Map<String, Benchmark.Entry> windows = new HashMap<>();
    all.entries().forEach(entry -> windows.put(entry.scene().key(entry.window()), entry));
    Set<String> scenes = all.data().videos().stream().map(Video::name).collect(Collectors.toSet());
    String unnamed = scenes.size() == 1 ? scenes.iterator().next() : unnamed();
    Map<String, Integer> rows = new HashMap<>();
    double scale = all.data().units().scale();
    for (int row = 0; row < count; row++) {
      String key = (key(row).scene().isEmpty() ? unnamed : "") + key(row);
      Benchmark.Entry entry = windows.get(key);
      if (entry == null && scenes.stream().noneMatch(scene -> key.startsWith(scene + "/"))) {
        continue; // One file may hold a whole benchmark, of which one scene is being scored.
      }
      if (entry == null) {
        throw fault(
            row,
            "the data has no window "
                + key
                + ". A key's frame is the last observed one. Export the windows again from this"
                + " data, with the same flags");
      }
      Integer twin = rows.put(key, row);
      if (twin != null && !Arrays.equals(predictions.get(twin).get(), predictions.get(row).get())) {
        throw fault(row, "row " + twin + " has the key " + key + " too");
      }
      if (!observed.isEmpty()) {
        double[] own = observed.get(row);
        if (differ(
            entry.scene().path(entry.window(), 0, 0),
            Arrays.stream(own, own.length - dimension, own.length)
                .map(value -> value * scale)
                .toArray())) {
          throw fault(
              row,
              "observed does not end where "
                  + entry.describe()
                  + " does; keep all arrays in one order, and leave observed as it was exported");
        }
      }
      double[] numbers = predictions.get(row).get();
      double[][] futures = new double[paths][];
      Arrays.setAll(
          futures,
          k ->
              Arrays.stream(numbers, k * STEPS * dimension, (k + 1) * STEPS * dimension)
                  .map(value -> value * scale)
                  .toArray());
      double[] chances =
          probabilities.isEmpty()
              ? DoubleStream.generate(() -> 1.0 / paths).limit(paths).toArray()
              : probabilities.get(row);
      if (twin == null) {
        sink.accept(entry, new WindowForecast(futures[0], futures, chances));
      }
    }
    if (rows.isEmpty()) {
      throw new BadInputException(
          path
              + " is about scenes such as "
              + key(0).scene()
              + ", and the data has "
              + String.join(", ", scenes.stream().sorted().limit(10).toList())
              + "; a scene is named after its file");
    }
  }
}
