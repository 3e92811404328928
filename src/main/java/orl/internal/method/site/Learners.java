package orl.internal.method.site;

import java.util.ArrayList;
import java.util.List;
import orl.internal.method.learn.Plane;
import orl.internal.method.live.State;

/**
 * The stages that make a forecast at one horizon: our own experts, the user's offline paths, the
 * user's rolling forecasts, and the radius.
 */
final class Learners {
  private static final double RIDGE = 0.4;

  final CorrectedBlend own;
  final CorrectedBlend paths;
  final CorrectedBlend rolling;
  final ExpertWeights givenWeights;
  final Radius radius;

  /** {@code mapped} tells whether the motion head has a photo. */
  Learners(Site site, int steps, List<String> features, boolean mapped) {
    double overlap = site.settings.overlap(steps);
    // The head was trained with photos from above, and starts with more weight where there is one.
    List<CorrectedBlend.Expert> experts = new ArrayList<>();
    experts.add(new CorrectedBlend.Expert("kalman", 1));
    experts.add(new CorrectedBlend.Expert("last second", mapped ? 10 : 1));
    HeadExpert.name(site.inputs)
        .ifPresent(name -> experts.add(new CorrectedBlend.Expert(name, mapped ? 60 : 4)));
    // Unknown pixels are mostly a camera's: few people, in perspective, who are easily overfitted.
    double ridge = RIDGE * (site.scale.isKnown() ? 1 : 4) * (site.inputs.head().isEmpty() ? 1 : 2);
    own = new CorrectedBlend(experts, mapped ? 2 : 0.5, features, ridge, overlap, site.parts);
    paths = ExternalModel.newBlend(overlap, site.parts);
    rolling = ExternalModel.newBlend(overlap, site.parts);
    givenWeights = new ExpertWeights(overlap, site.parts);
    radius =
        new Radius(
            site.settings.coverage(),
            steps / site.settings.stepsPerSecond(),
            overlap,
            site.scale.isKnown());
  }

  /** The truth is (x, y), in metres a second. The radius learns only from one that was seen. */
  void learn(Horizon.Forecast made, double x, double y, double weight, boolean seen) {
    own.learn(made.own(), x, y, weight);
    if (made.paths() != null) {
      paths.learn(made.paths(), x, y, weight);
    }
    if (made.rolling() != null) {
      rolling.learn(made.rolling(), x, y, weight);
    }
    if (made.given() != null) {
      givenWeights.learn(made.given(), x, y, weight);
    }
    if (seen) {
      radius.learn(made.radius(), Plane.length(x - made.x(), y - made.y()), weight);
    }
  }

  /** Ends a frame's examples. */
  void update() {
    own.update();
    paths.update();
    rolling.update();
    givenWeights.update();
    radius.update();
  }

  void transfer(State state) {
    state.group("own", own::transfer);
    state.group("paths", paths::transfer);
    state.group("rolling", rolling::transfer);
    state.group("given weights", givenWeights::transfer);
    state.group("radius", radius::transfer);
  }
}
