package orl.internal.evaluate;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import orl.internal.experts.ExpertPaths;
import orl.internal.method.live.Prediction;

/**
 * A forecast of one window, in pixels. A path has its steps from 1 on, each with all coordinates.
 *
 * @param single the one path that ADE, FDE and collisions are about
 * @param futures the K paths that the other scores are about
 * @param probabilities of the futures; they sum to 1
 */
@SuppressWarnings("ArrayRecordComponent") // Bulk data, never written to.
public record WindowForecast(double[] single, double[][] futures, double[] probabilities) {
  /** Without futures, the single forecast is the only one. */
  static WindowForecast of(Prediction prediction) {
    List<Prediction.Future> futures =
        prediction.futures().isEmpty()
            ? List.of(new Prediction.Future(1, prediction))
            : prediction.futures();
    return new WindowForecast(
        path(prediction),
        futures.stream().map(future -> path(future.path())).toArray(double[][]::new),
        futures.stream().mapToDouble(Prediction.Future::probability).toArray());
  }

  private static double[] path(Prediction prediction) {
    int dimension = prediction.dimension();
    double[] path = new double[Protocol.PREDICTED * dimension];
    Arrays.setAll(path, at -> prediction.coordinate(1 + at / dimension, at % dimension));
    return path;
  }

  /** Steps 1 to {@code steps} of equally likely paths. The single forecast is the first. */
  static WindowForecast of(ExpertPaths paths, int steps) {
    int dimension = paths.knots().length;
    double[][] futures = new double[paths.experts()][steps * dimension];
    for (int step = 1; step <= steps; step++) {
      double[][] points = paths.at(step);
      for (int k = 0; k < futures.length; k++) {
        System.arraycopy(points[k], 0, futures[k], (step - 1) * dimension, dimension);
      }
    }
    double[] probabilities = new double[futures.length];
    Arrays.fill(probabilities, 1.0 / futures.length);
    return new WindowForecast(futures[0], futures, probabilities);
  }

  /** The number of the most probable future; of equals, the first. */
  int top() {
    return IntStream.range(0, futures.length)
        .reduce((a, b) -> probabilities[b] > probabilities[a] ? b : a)
        .orElseThrow();
  }

  /** With the futures' mean as the single forecast. */
  WindowForecast withMean() {
    double[] mean = new double[single.length];
    Arrays.setAll(
        mean, i -> Arrays.stream(futures).mapToDouble(path -> path[i]).sum() / futures.length);
    return new WindowForecast(mean, futures, probabilities);
  }

  /** With only the {@code most} most probable futures, whose probabilities then sum to 1 again. */
  WindowForecast limit(int most) {
    if (most >= futures.length) {
      return this;
    }
    List<Integer> kept =
        IntStream.range(0, futures.length)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> -probabilities[k]))
            .limit(most)
            .toList();
    double sum = kept.stream().mapToDouble(k -> probabilities[k]).sum();
    return new WindowForecast(
        single,
        kept.stream().map(k -> futures[k]).toArray(double[][]::new),
        kept.stream().mapToDouble(k -> probabilities[k] / sum).toArray());
  }
}
