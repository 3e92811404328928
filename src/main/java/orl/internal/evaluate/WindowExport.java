package orl.internal.evaluate;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.zip.Deflater;
import orl.internal.experts.NpzReader;
import orl.internal.experts.NpzWriter;
import orl.internal.io.OwnFile;
import orl.internal.support.BadInputException;
import orl.internal.tracks.Units;

/** Writes windows, or forecasts of them, as NumPy arrays in the data's unit. */
public final class WindowExport {
  private static final String WINDOWS = "orl windows";
  private static final String FORECASTS = "orl forecasts";
  private static final int MOST_NEIGHBOURS = 100;

  private WindowExport() {}

  /** Refuses a path that holds a file of the user's. */
  public static OwnFile claimWindows(Path path) {
    return claim(path, WINDOWS, "--export-windows");
  }

  public static OwnFile claimForecasts(Path path) {
    return claim(path, FORECASTS, "--save-forecasts");
  }

  private static OwnFile claim(Path path, String signature, String flag) {
    if (!NpzReader.isNpz(path)) {
      throw new BadInputException(flag + " must end in .npz, and " + path + " does not");
    }
    return new OwnFile(path, signature).claim(flag);
  }

  /** What a model may see of each window. The true future is left out. */
  public static void writeWindows(OutputStream out, Benchmark benchmark) throws IOException {
    List<Benchmark.Entry> entries = benchmark.entries();
    int observed = benchmark.protocol().observed();
    int dimension = benchmark.data().dimension();
    Units units = benchmark.data().units();
    NpzWriter npz = start(out, WINDOWS, entries);
    npz.startNumbers("observed", List.of(entries.size(), observed, dimension));
    for (Benchmark.Entry entry : entries) {
      npz.numbers(inUnits(entry.scene().path(entry.window(), 1 - observed, 0), units));
    }
    int most =
        Math.min(
            MOST_NEIGHBOURS,
            entries.stream()
                .mapToInt(entry -> entry.scene().neighbours(entry.window()).size())
                .max()
                .orElseThrow());
    npz.startNumbers("neighbours", List.of(entries.size(), most, observed, dimension));
    double[] nobody = new double[observed * dimension];
    Arrays.fill(nobody, Double.NaN);
    for (Benchmark.Entry entry : entries) {
      double[] own = entry.scene().path(entry.window(), 1 - observed, 0);
      List<double[]> others =
          entry.scene().neighbours(entry.window()).stream()
              .map(other -> entry.scene().path(other, 1 - observed, 0))
              .map(
                  path ->
                      Map.entry(WindowScores.distances(own, path, dimension)[observed - 1], path))
              .sorted(Map.Entry.comparingByKey())
              .map(Map.Entry::getValue)
              .toList();
      for (int n = 0; n < most; n++) {
        npz.numbers(n < others.size() ? inUnits(others.get(n), units) : nobody);
      }
    }
    npz.finish();
  }

  /** In a form that {@code --experts} takes back. */
  static void writeForecasts(
      OutputStream out, List<Benchmark.Entry> entries, List<WindowForecast> forecasts, Units units)
      throws IOException {
    int count = forecasts.get(0).futures().length;
    int dimension = entries.get(0).scene().dimension;
    if (forecasts.stream().anyMatch(forecast -> forecast.futures().length != count)) {
      throw new BadInputException(
          "the windows have different numbers of paths, which one array cannot hold; give the"
              + " smallest as --futures");
    }
    NpzWriter npz = start(out, FORECASTS, entries);
    npz.startNumbers("forecast", List.of(entries.size(), Protocol.PREDICTED, dimension));
    for (WindowForecast forecast : forecasts) {
      npz.numbers(inUnits(forecast.single(), units));
    }
    npz.startNumbers("predictions", List.of(entries.size(), count, Protocol.PREDICTED, dimension));
    for (WindowForecast forecast : forecasts) {
      npz.numbers(
          inUnits(
              Arrays.stream(forecast.futures()).flatMapToDouble(Arrays::stream).toArray(), units));
    }
    npz.startNumbers("probabilities", List.of(entries.size(), count));
    for (WindowForecast forecast : forecasts) {
      npz.numbers(forecast.probabilities());
    }
    npz.finish();
  }

  private static NpzWriter start(OutputStream out, String signature, List<Benchmark.Entry> entries)
      throws IOException {
    // Padding packs well, and the low bits of a forecast do not.
    NpzWriter npz =
        new NpzWriter(
            out,
            signature,
            signature.equals(WINDOWS) ? Deflater.BEST_SPEED : Deflater.NO_COMPRESSION);
    List<Integer> each = List.of(entries.size());
    npz.strings("key", entries.stream().map(entry -> entry.scene().key(entry.window())).toList());
    npz.strings("scene", entries.stream().map(entry -> entry.scene().video.name()).toList());
    npz.strings("track", entries.stream().map(Benchmark.Entry::track).toList());
    npz.integers("frame", each, entries.stream().mapToLong(Benchmark.Entry::frame).toArray());
    npz.integers(
        "frame_step",
        each,
        entries.stream().mapToLong(entry -> entry.scene().frameStep()).toArray());
    return npz;
  }

  private static double[] inUnits(double[] pixels, Units units) {
    return Arrays.stream(pixels).map(units::length).toArray();
  }
}
