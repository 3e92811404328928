package orl.internal.score;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import orl.internal.experts.ExpertPaths;
import orl.internal.experts.PathPrefetcher.Item;
import orl.internal.method.Forecasts;
import orl.internal.method.Method;
import orl.internal.method.paper.OrlSettings;
import orl.internal.method.paper.StepwiseOrl;
import orl.internal.tracks.Video;

/**
 * All that the figures of one episode need, in pixels.
 *
 * @param past {@code [coordinate][sample]}, up to t = 0
 * @param photo the scene's, or empty
 */
@SuppressWarnings("ArrayRecordComponent") // Never written to.
public record EpisodeDetail(
    EpisodeScore score, double[][] past, ExpertPaths paths, Forecasts forecasts, String photo) {

  public static EpisodeDetail of(
      EpisodeScore score, Video video, Item item, Forecasts forecasts, double stepsPerSecond) {
    Path photo = video.pictures().photo();
    double[][] past =
        item.episode().past((int) Math.round(OrlSettings.PAST_SECONDS * stepsPerSecond));
    return new EpisodeDetail(
        score,
        past,
        item.paths(),
        forecasts,
        photo == null ? "" : photo.toAbsolutePath().toString());
  }

  /**
   * The episodes worth a figure, from orl's best to its worst: those with two horizons to score
   * that get somewhere, or all if there are none such.
   */
  public static List<EpisodeScore> ranked(List<EpisodeScore> scores, int horizon) {
    double fourMetres = 100;
    List<EpisodeScore> telling =
        scores.stream()
            .filter(s -> s.steps() >= 2 * horizon && s.travelled() >= fourMetres)
            .toList();
    return (telling.isEmpty() ? scores : telling)
        .stream().sorted(Comparator.comparingDouble(s -> s.ade(Method.ORL))).toList();
  }

  /** orl's weights after it has seen step t, as {@code [expert][t]}. */
  public double[][] weights(OrlSettings orl) {
    int k = orl.horizon();
    int steps = forecasts.steps();
    double[][] truth = forecasts.truth();
    double[][] advice = paths.expand(steps);
    IntFunction<double[][]> at =
        t ->
            Arrays.stream(advice)
                .map(all -> Arrays.copyOfRange(all, t * paths.experts(), (t + 1) * paths.experts()))
                .toArray(double[][]::new);
    StepwiseOrl blend =
        new StepwiseOrl(
            truth.length, paths.experts(), k, Optional.of(orl.learning()), orl.weighting());
    for (int t = 0; t < k; t++) {
      blend.adviseEarly(t, at.apply(t));
    }
    double[][] weights = new double[paths.experts()][steps];
    double[] position = new double[truth.length];
    for (int t = 0; t < steps; t++) {
      for (int d = 0; d < truth.length; d++) {
        position[d] = truth[d][t];
      }
      // Forecasts beyond the episode are never charged, so any advice will do for them.
      blend.step(position, at.apply(Math.min(t + k, steps - 1)));
      double[] shares = blend.weights();
      for (int i = 0; i < shares.length; i++) {
        weights[i][t] = shares[i];
      }
    }
    return weights;
  }
}
