package orl.internal.score;

import orl.internal.experts.Episode;
import orl.internal.method.Forecasts;
import orl.internal.method.Method;
import orl.internal.support.UnavailableException;
import orl.internal.tracks.Names;

/**
 * One episode's errors, in pixels, summed over its scored steps.
 *
 * @param frame that of t = 0
 * @param steps how many were scored
 * @param distance by method
 * @param squared by method
 * @param covered at how many steps orl-plus's radius held the truth
 * @param radius the sum of those radii
 * @param travelled how far the walk ended from where it was at t = 0
 * @param bestCorrected the squared error of orl's best corrected expert
 * @param bestFixed that of the best expert with the best fixed M; 0 unless asked for
 */
@SuppressWarnings("ArrayRecordComponent") // Never written to.
public record EpisodeScore(
    String scene,
    String track,
    int episode,
    long frame,
    int steps,
    double[] distance,
    double[] squared,
    int covered,
    double radius,
    double travelled,
    double bestCorrected,
    double bestFixed) {

  public static EpisodeScore of(
      String scene, Episode episode, Forecasts forecasts, double bestFixed) {
    int k = forecasts.horizon();
    double[] distance = new double[forecasts.positions().length];
    double[] squared = new double[distance.length];
    for (int m = 0; m < distance.length; m++) {
      for (int t = k; t < forecasts.steps(); t++) {
        double error = forecasts.squaredError(m, t);
        distance[m] += Math.sqrt(error);
        squared[m] += error;
      }
      if (!Double.isFinite(squared[m])) {
        throw new UnavailableException(
            Method.of(true).get(m)
                + " diverged on "
                + Names.ofTrack(scene, episode.track())
                + "; use fp64 and a finite --norm-bound");
      }
    }
    int covered = 0;
    double radius = 0;
    for (int t = k; t < forecasts.steps(); t++) {
      covered +=
          Math.sqrt(forecasts.squaredError(Method.ORL_PLUS.index(), t)) <= forecasts.radii()[t - k]
              ? 1
              : 0;
      radius += forecasts.radii()[t - k];
    }
    double[][] truth = forecasts.truth();
    int last = forecasts.steps() - 1;
    double travelled = StrictMath.hypot(truth[0][last] - truth[0][0], truth[1][last] - truth[1][0]);
    return new EpisodeScore(
        scene,
        episode.track(),
        episode.number(),
        episode.frame(0),
        forecasts.steps() - k,
        distance,
        squared,
        covered,
        radius,
        travelled,
        forecasts.bestCorrected(),
        bestFixed);
  }

  public double ade(Method method) {
    return distance[method.index()] / steps;
  }

  public double mse(Method method) {
    return squared[method.index()] / steps;
  }
}
