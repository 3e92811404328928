package orl.internal.method.site;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import orl.internal.experts.GivenPaths;
import orl.internal.method.futures.FutureTrack;
import orl.internal.method.futures.Proposals;
import orl.internal.method.futures.Situation;
import orl.internal.method.futures.Source;
import orl.internal.method.live.Prediction;
import orl.internal.method.live.State;

/** The futures of one walk of a site: it gathers the proposals of every source. */
final class SiteFutures {
  final FutureTrack track;

  /** Null without the model. */
  final ModelRequests.OfWalk requests;

  private final Site site;

  SiteFutures(Site site, String name) {
    this.site = site;
    track = new FutureTrack(site.futures, name);
    requests = site.requests == null ? null : site.requests.new OfWalk();
  }

  /** {@code similar} is the search from this sample, or null if there has been none. */
  Situation situation(
      SiteTrack walk,
      long age,
      Prediction single,
      double expectedError,
      Motion motion,
      SimilarWalks similar) {
    int[] steps = site.steps;
    double[] path = new double[2 * steps.length];
    Arrays.setAll(
        path,
        at ->
            (single.coordinate(steps[at / 2], at % 2) - single.origin()[at % 2])
                / motion.pixelsPerMetre());
    List<Proposals> proposals = new ArrayList<>();
    if (site.parts.contains(Part.SIMILAR_WALKS)) {
      proposals.add(
          Objects.requireNonNullElseGet(similar, () -> new SimilarWalks(site.pastWalks, motion))
              .proposals(steps, site.settings.stepsPerSecond()));
    }
    if (walk.paths != null) {
      walk.paths.proposals(steps, motion).ifPresent(proposals::add);
    } else if (requests != null) {
      requests.proposals(age, steps, motion).ifPresent(proposals::add);
    }
    if (walk.given.covers(single.horizon())) {
      proposals.add(rolling(walk.given, path, motion));
    }
    proposals.removeIf(
        each -> each.source() != Source.SIMILAR_WALKS && !dropOutliers(each, motion));
    return new Situation(path, expectedError, motion.unsteadiness(), motion.youth(), proposals);
  }

  /**
   * Takes the weight from each path that the walker could not follow. Returns whether any is left.
   */
  private boolean dropOutliers(Proposals proposals, Motion motion) {
    for (int at = 0; at < proposals.paths().length; at += 2) {
      double seconds = site.horizons[at / 2 % site.steps.length].seconds;
      if (!motion.couldAverage(
          proposals.paths()[at] / seconds, proposals.paths()[at + 1] / seconds, seconds)) {
        proposals.weights()[at / 2 / site.steps.length] = 0;
      }
    }
    return Arrays.stream(proposals.weights()).anyMatch(weight -> weight > 0);
  }

  /**
   * Where a path gives its end but not an earlier step, it keeps its offset from ours in
   * proportion.
   */
  private Proposals rolling(GivenPaths given, double[] ours, Motion motion) {
    int[] steps = site.steps;
    int horizon = site.settings.horizon();
    double[] weights = new double[given.experts()];
    double[] paths = new double[ours.length * weights.length];
    for (int i = 0; i < weights.length; i++) {
      weights[i] = Double.isNaN(given.at(horizon, i, 0)) ? 0 : 1;
      for (int j = 0; j < ours.length && weights[i] > 0; j++) {
        double start = j % 2 == 0 ? motion.x() : motion.y();
        double own = (given.at(steps[j / 2], i, j % 2) - start) / motion.pixelsPerMetre();
        double endOffset =
            (given.at(horizon, i, j % 2) - start) / motion.pixelsPerMetre()
                - ours[ours.length - 2 + j % 2];
        paths[i * ours.length + j] =
            Double.isNaN(own) ? ours[j] + endOffset * steps[j / 2] / horizon : own;
      }
    }
    return new Proposals(Source.ROLLING_PATHS, weights, paths);
  }

  void reset() {
    track.reset();
    if (requests != null) {
      requests.reset();
    }
  }

  void submitExamples() {
    track.submitExamples();
    if (requests != null) {
      requests.submit();
    }
  }

  void transfer(State state) {
    track.transfer(state);
    if (requests != null) {
      state.group("model requests", requests::transfer);
    }
  }
}
