package orl.internal.evaluate;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import orl.internal.experts.ExpertFile;
import orl.internal.experts.ExpertRows;
import orl.internal.experts.GivenPaths;
import orl.internal.experts.NpzReader;
import orl.internal.experts.StoredPaths;
import orl.internal.io.Hashes;
import orl.internal.io.Spool;
import orl.internal.text.Layout;
import orl.internal.text.Lines;
import orl.internal.tracks.TrajnetScene;
import orl.internal.tracks.Video;
import orl.internal.tracks.input.Dataset;
import orl.internal.tracks.rows.TrajnetRow;

/** The user's own forecasts of a benchmark's windows, from a file of any kind. */
public final class Predictions {
  private static final int STEPS = Protocol.PREDICTED;

  private final ExpertFile file;
  private final Map<Benchmark.Entry, double[]> probabilities;

  /** Whether the file is TrajNet++'s, which may predict each scene's neighbours too. */
  private final boolean byScene;

  private Predictions(
      ExpertFile file, Map<Benchmark.Entry, double[]> probabilities, boolean byScene) {
    this.file = file;
    this.probabilities = probabilities;
    this.byScene = byScene;
  }

  /** Reads a table, TrajNet++ predictions or an .npz of episodes as rolling forecasts. */
  public static Predictions read(Path path, Optional<Charset> encoding, Dataset data, Spool spool) {
    Video first = data.videos().get(0);
    if (!first.queries().isEmpty() && !NpzReader.isNpz(path)) {
      try (Lines lines = Lines.open(path, encoding)) {
        if (Layout.isJson(lines)) {
          return new Predictions(
              ExpertRows.ofPrimaries(lines, first, STEPS, spool).matchedTo(data), Map.of(), true);
        }
      }
    }
    ExpertFile file = ExpertFile.read(path, encoding, data.units().scale(), spool);
    return new Predictions(file.asRolling(data, STEPS).matchedTo(data), Map.of(), false);
  }

  /** {@code all} has every window of the data, lone ones included. */
  public static Predictions of(Path path, WindowArrays arrays, Benchmark all, Spool spool) {
    List<StoredPaths> stored = new ArrayList<>();
    Map<Benchmark.Entry, double[]> probabilities = new HashMap<>();
    int dimension = all.data().dimension();
    arrays.match(
        all,
        (entry, forecast) -> {
          int count = forecast.futures().length;
          double[] knots = new double[dimension * STEPS * count];
          Arrays.setAll(
              knots,
              at ->
                  forecast
                      .futures()[at % count][at / count % STEPS * dimension + at / count / STEPS]);
          long step = entry.scene().frameStep();
          stored.add(
              new StoredPaths(
                  entry.scene().video.name(),
                  entry.track(),
                  entry.frame(),
                  entry.frame() + step,
                  step,
                  count,
                  STEPS,
                  dimension,
                  -1L - stored.size(),
                  spool.keep(knots),
                  0,
                  new BitSet(0)));
          probabilities.put(entry, forecast.probabilities());
        });
    return new Predictions(
        new ExpertFile(path, Hashes.sha256(path), true, stored, List.of()), probabilities, false);
  }

  public ExpertFile file() {
    return file;
  }

  /** The forecast that was made at the window's last observed frame. It must cover the window. */
  WindowForecast of(Benchmark.Entry entry) {
    SceneWindows scene = entry.scene();
    GivenPaths given =
        file.ofScene(scene.video.name()).given(entry.track(), entry.frame(), scene.frameStep());
    WindowForecast equal =
        WindowForecast.of(given.from(scene.path(entry.window(), 0, 0), STEPS).orElseThrow(), STEPS);
    WindowForecast weighted =
        new WindowForecast(
            equal.single(),
            equal.futures(),
            probabilities.getOrDefault(entry, equal.probabilities()));
    return new WindowForecast(
        equal.futures()[weighted.top()], equal.futures(), weighted.probabilities());
  }

  /**
   * By TrajNet++ scene and track, prediction number 0 of the neighbours; NaN where a step lacks.
   */
  Map<String, Map<String, double[]>> neighbours(Video video) {
    Map<String, Map<String, double[]>> found = new HashMap<>();
    if (!byScene) {
      return found;
    }
    Map<String, TrajnetScene> scenes = new HashMap<>();
    video.queries().forEach(scene -> scenes.put(Long.toString(scene.id()), scene));
    double scale = video.conventions().units().scale();
    try (Lines lines = Lines.open(file.path(), Optional.empty())) {
      for (Optional<TrajnetRow> next = TrajnetRow.next(lines);
          next.isPresent();
          next = TrajnetRow.next(lines)) {
        TrajnetRow row = next.get();
        TrajnetScene scene = row.isPrediction() ? scenes.get(row.name("scene_id")) : null;
        if (scene != null
            && !scene.track().equals(row.name("p"))
            && row.name("prediction_number").equals("0")) {
          double[] path =
              found
                  .computeIfAbsent(row.name("scene_id"), id -> new HashMap<>())
                  .computeIfAbsent(
                      row.name("p"),
                      track -> DoubleStream.generate(() -> Double.NaN).limit(2 * STEPS).toArray());
          long step =
              STEPS - 1 - (scene.lastFrame() - row.whole("f")) / video.conventions().frameStep();
          if (step >= 0 && step < STEPS && !row.lacksPosition()) {
            path[2 * (int) step] = scale * row.coordinate("x");
            path[2 * (int) step + 1] = scale * row.coordinate("y");
          }
        }
      }
    }
    return found;
  }
}
