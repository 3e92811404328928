package orl.internal.method.site;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import orl.internal.method.kalman.FilterSelector;
import orl.internal.method.learn.Plane;
import orl.internal.method.live.Example;
import orl.internal.method.live.Examples;
import orl.internal.method.live.RecentErrors;
import orl.internal.method.live.State;

/** All that a scene learns for forecasts of one length. */
final class Horizon {
  private static final double RIDGE = 0.4;

  /**
   * A forecast (x, y) in metres a second, with what each stage needs to learn from it. A stage that
   * took no part is null.
   *
   * @param own the blend of our own experts
   * @param paths the stage for the user's offline paths
   * @param rolling the stage for the user's rolling forecasts
   * @param given what {@link ExpertWeights} combined for that stage
   */
  record Forecast(
      Origin origin,
      double x,
      double y,
      CorrectedBlend.Forecast own,
      CorrectedBlend.Forecast paths,
      CorrectedBlend.Forecast rolling,
      Vectors given,
      Radius.Estimate radius) {}

  private static final Forecast BLANK =
      new Forecast(
          new Origin(0, 0, 0), 0, 0, null, null, null, null, new Radius.Estimate(null, 0, 0));

  final int steps;
  final double seconds;
  final FilterSelector filters;
  final Examples<Forecast> examples = new Examples<>();
  final RecentErrors recent = new RecentErrors();
  private final Set<Part> parts;
  private final Features<SiteFeatures> features;
  private final CorrectedBlend own;
  private final CorrectedBlend paths;
  private final CorrectedBlend rolling;
  private final ExpertWeights givenWeights;
  private final Radius radius;

  /** Null without pretrained weights. */
  private final HeadExpert head;

  Horizon(FilterSelector filters, Site site, Features<SiteFeatures> features) {
    this.filters = filters;
    this.features = features;
    parts = site.parts;
    steps = filters.steps();
    seconds = steps / site.settings.stepsPerSecond();
    double overlap = site.settings.overlap(steps);
    givenWeights = new ExpertWeights(overlap, parts);
    head = site.inputs.head().isPresent() ? new HeadExpert(site, steps) : null;
    // The head was trained with photos from above, and starts with more weight where there is one.
    boolean mapped = head != null && head.hasMap();
    List<CorrectedBlend.Expert> experts = new ArrayList<>();
    experts.add(new CorrectedBlend.Expert("kalman", 1));
    experts.add(new CorrectedBlend.Expert("last second", mapped ? 10 : 1));
    HeadExpert.name(site.inputs)
        .ifPresent(name -> experts.add(new CorrectedBlend.Expert(name, mapped ? 60 : 4)));
    // Unknown pixels are mostly a camera's: few people, in perspective, who are easily overfitted.
    double ridge = RIDGE * (site.scale.isKnown() ? 1 : 4) * (head == null ? 1 : 2);
    own = new CorrectedBlend(experts, mapped ? 2 : 0.5, features.names(), ridge, overlap, parts);
    paths = ExternalModel.newBlend(overlap, parts);
    rolling = ExternalModel.newBlend(overlap, parts);
    radius = new Radius(site.settings.coverage(), seconds, overlap, site.scale.isKnown());
  }

  /** Forecasts a walk at its horizon number {@code h}. It changes nothing. */
  Forecast forecast(SiteTrack walk, int h, Motion motion, double[] filtered) {
    Origin origin = new Origin(motion.x(), motion.y(), seconds * motion.pixelsPerMetre());
    Vectors experts =
        new Vectors(3)
            .add(origin.velocityX(filtered[0]), origin.velocityY(filtered[1]))
            .add(motion.lastSecondX(), motion.lastSecondY());
    double headError = head == null ? 0 : head.forecast(walk.history, origin, motion, experts);
    Context context = walk.contexts[h];
    CorrectedBlend.Forecast first =
        own.forecast(experts, features.of(new SiteFeatures(motion, context, experts)));
    ExternalModel offline =
        walk.paths == null ? null : walk.paths.forecast(steps, origin, first, motion);
    CorrectedBlend.Forecast second =
        offline == null || !motion.couldAverage(offline.x(), offline.y(), seconds)
            ? null
            : offline.forecast(paths);
    CorrectedBlend.Forecast last = second == null ? first : second;
    CorrectedBlend.Forecast third = null;
    Vectors given = ExpertWeights.candidates(walk.given, steps, origin, motion);
    if (given != null) {
      double[] theirs = givenWeights.combine(given);
      third =
          new ExternalModel(
                  last, theirs[0], theirs[1], walk.misses[2 * h], walk.misses[2 * h + 1], motion)
              .forecast(rolling);
      last = third;
    }
    Radius.Difficulty difficulty =
        new Radius.Difficulty(motion, context.spread, headError, second != null || third != null);
    return new Forecast(
        origin, last.x(), last.y(), first, second, third, given, radius.of(difficulty));
  }

  void endFrame() {
    if (!parts.contains(Part.WEIGHTS)) {
      filters.examples.drain();
    }
    filters.endFrame();
    examples.drain().forEach(this::learn);
    own.update();
    paths.update();
    rolling.update();
    givenWeights.update();
    radius.update();
  }

  private void learn(Example<Forecast> example) {
    Forecast made = example.forecast();
    double x = made.origin().velocityX(example.truth()[0]);
    double y = made.origin().velocityY(example.truth()[1]);
    own.learn(made.own(), x, y, example.weight());
    if (made.paths() != null) {
      paths.learn(made.paths(), x, y, example.weight());
    }
    if (made.rolling() != null) {
      rolling.learn(made.rolling(), x, y, example.weight());
    }
    if (made.given() != null) {
      givenWeights.learn(made.given(), x, y, example.weight());
    }
    if (example.seen()) {
      double error = Plane.length(x - made.x(), y - made.y());
      radius.learn(made.radius(), error, example.weight());
      Vectors raw = made.own().candidates();
      double kalman = Plane.length(x - raw.x[SiteFeatures.KALMAN], y - raw.y[SiteFeatures.KALMAN]);
      double reach = made.origin().reach();
      recent.add(example.weight(), reach * error, reach * kalman, error <= made.radius().radius());
    }
  }

  void transfer(State scene) {
    filters.transfer(scene);

    scene.group(
        "horizon " + steps,
        state -> {
          state.group("own", own::transfer);
          state.group("paths", paths::transfer);
          state.group("rolling", rolling::transfer);
          state.group("given weights", givenWeights::transfer);
          state.group("radius", radius::transfer);
          transfer(examples, state);
        });
  }

  /** Saves or loads a queue of this horizon's examples, after the horizon itself. */
  void transfer(Examples<Forecast> queue, State parent) {
    queue.transfer(
        parent,
        "example",
        BLANK,
        (made, state) -> {
          CorrectedBlend.Forecast first = own.transfer(made.own(), state, "own");
          return first == null
              ? null
              : new Forecast(
                  made.origin().transfer(state),
                  state.number("forecast x", made.x()),
                  state.number("forecast y", made.y()),
                  first,
                  paths.transfer(made.paths(), state, "paths"),
                  rolling.transfer(made.rolling(), state, "rolling"),
                  Vectors.transfer(made.given(), state, "given"),
                  radius.transfer(made.radius(), state));
        });
  }
}
