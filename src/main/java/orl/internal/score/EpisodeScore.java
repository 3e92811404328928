package orl.internal.score;

import java.util.LinkedHashMap;
import java.util.Map;
import orl.internal.experts.Episode;
import orl.internal.method.EpisodeForecast;
import orl.internal.method.Orl;
import orl.internal.support.UnavailableException;
import orl.internal.tracks.Names;

/**
 * One episode's errors, in pixels.
 *
 * @param steps how many were scored
 * @param travelled how far the walk ended from where it was at t = 0
 * @param errors by method
 */
public record EpisodeScore(
    Id id, int steps, double travelled, Map<String, Errors> errors, Regret regret) {
  /** Which episode it is; {@code frame} is that of t = 0. */
  public record Id(String scene, String track, int episode, long frame) {}

  /**
   * Sums over the scored steps.
   *
   * @param covered at how many the radius held the truth
   */
  public record Errors(double distance, double squared, int covered, double radius) {}

  /**
   * Squared errors summed over all steps from k on, filled ones too, as the learners saw them.
   *
   * @param own that of orl
   * @param bestCorrected that of its best corrected expert
   * @param bestFixed that of the best expert with the best fixed M; 0 unless asked for
   */
  public record Regret(int steps, double own, double bestCorrected, double bestFixed) {}

  public static EpisodeScore of(
      String scene, Episode episode, Forecasts forecasts, double bestFixed) {
    Map<String, Errors> errors = new LinkedHashMap<>();
    forecasts
        .byMethod()
        .forEach(
            (method, forecast) -> {
              errors.put(method, sum(forecasts, forecast));
              if (!Double.isFinite(errors.get(method).squared())) {
                throw new UnavailableException(
                    method
                        + " diverged on "
                        + Names.ofTrack(scene, episode.track())
                        + "; use fp64 and a finite --norm-bound");
              }
            });
    double[][] truth = forecasts.truth();
    int last = forecasts.steps() - 1;
    return new EpisodeScore(
        new Id(scene, episode.track(), episode.number(), episode.frame(0)),
        forecasts.scored().length,
        StrictMath.hypot(truth[0][last] - truth[0][0], truth[1][last] - truth[1][0]),
        errors,
        regret(forecasts, bestFixed));
  }

  private static Errors sum(Forecasts forecasts, EpisodeForecast forecast) {
    double distance = 0;
    double squared = 0;
    int covered = 0;
    double radius = 0;
    for (int made : forecasts.scored()) {
      double error = forecasts.squaredError(forecast, made);
      distance += Math.sqrt(error);
      squared += error;
      covered += forecasts.isCovered(forecast, made) ? 1 : 0;
      radius += forecast.radii().length > 0 ? forecast.radii()[made] : 0;
    }
    return new Errors(distance, squared, covered, radius);
  }

  private static Regret regret(Forecasts forecasts, double bestFixed) {
    EpisodeForecast orl = forecasts.byMethod().get(Orl.NAME);
    double own = 0;
    for (int made = 0; orl != null && made < orl.positions()[0].length; made++) {
      own += forecasts.squaredError(orl, made);
    }
    return new Regret(
        forecasts.steps() - forecasts.horizon(),
        own,
        orl == null ? 0 : orl.bestExpertLoss(),
        bestFixed);
  }

  public double ade(String method) {
    return errors.get(method).distance() / steps;
  }

  public double mse(String method) {
    return errors.get(method).squared() / steps;
  }
}
