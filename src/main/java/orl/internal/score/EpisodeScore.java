package orl.internal.score;

import java.util.Arrays;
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
    Id id, int steps, double travelled, Map<String, ErrorTally> errors, Regret regret) {
  /** Which episode it is; {@code frame} is that of t = 0. */
  public record Id(String scene, String track, int episode, long frame) {}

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
    Map<String, ErrorTally> errors = new LinkedHashMap<>();
    for (String method : forecasts.byMethod().keySet()) {
      ErrorTally tally = new ErrorTally();
      EpisodeForecast forecast = forecasts.byMethod().get(method);
      Arrays.stream(forecasts.scored()).forEach(made -> forecasts.addTo(tally, forecast, made));
      if (!Double.isFinite(tally.meanSquare())) {
        String track = Names.ofTrack(scene, episode.track());
        throw new UnavailableException(
            method + " diverged on " + track + "; use fp64 and a finite --norm-bound");
      }
      errors.put(method, tally);
    }
    double[][] truth = forecasts.truth();
    int last = forecasts.steps() - 1;
    return new EpisodeScore(
        new Id(scene, episode.track(), episode.number(), episode.frame(0)),
        forecasts.scored().length,
        StrictMath.hypot(truth[0][last] - truth[0][0], truth[1][last] - truth[1][0]),
        errors,
        regret(forecasts, bestFixed));
  }

  private static Regret regret(Forecasts forecasts, double bestFixed) {
    EpisodeForecast orl = forecasts.byMethod().get(Orl.NAME);
    double own = 0;
    for (int made = 0; orl != null && made < orl.positions()[0].length; made++) {
      own += Math.pow(forecasts.error(orl, made), 2);
    }
    return new Regret(
        forecasts.steps() - forecasts.horizon(),
        own,
        orl == null ? 0 : orl.bestExpertLoss(),
        bestFixed);
  }

  public double ade(String method) {
    return errors.get(method).mean();
  }
}
