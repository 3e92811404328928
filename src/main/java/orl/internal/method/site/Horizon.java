package orl.internal.method.site;

import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import orl.internal.method.kalman.FilterSelector;
import orl.internal.method.learn.Plane;
import orl.internal.method.live.Example;
import orl.internal.method.live.Examples;
import orl.internal.method.live.RecentErrors;
import orl.internal.method.live.SceneScale;
import orl.internal.method.live.State;

/**
 * All that a scene learns for forecasts of one length. People at rest have learners of their own,
 * so that however many sit there, they do not spoil the forecasts of those who walk.
 */
final class Horizon {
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
      boolean resting,
      double x,
      double y,
      CorrectedBlend.Forecast own,
      CorrectedBlend.Forecast paths,
      CorrectedBlend.Forecast rolling,
      Vectors given,
      Radius.Estimate radius) {}

  private static final Forecast BLANK =
      new Forecast(
          new Origin(0, 0, 0),
          false,
          0,
          0,
          null,
          null,
          null,
          null,
          new Radius.Estimate(null, 0, 0, 0));

  final int steps;
  final double seconds;
  final FilterSelector filters;
  final Examples<Forecast> examples = new Examples<>();
  final RecentErrors recent = new RecentErrors();
  private final Set<Part> parts;
  private final Features<SiteFeatures> features;
  private final Supplier<Learners> newLearners;
  private final SceneScale scale;
  private Learners moving;

  /** Examples that were made at fewer pixels to the metre are not learned from. */
  private double leastScale;

  /** Null until someone has rested. They start as a copy of the others. */
  private Learners resting;

  /** Null without pretrained weights. */
  private final HeadExpert head;

  Horizon(FilterSelector filters, Site site, Features<SiteFeatures> features) {
    this.filters = filters;
    this.features = features;
    parts = site.parts;
    scale = site.scale;
    steps = filters.steps();
    seconds = steps / site.settings.stepsPerSecond();
    head = site.inputs.head().isPresent() ? new HeadExpert(site, steps) : null;
    newLearners = () -> new Learners(site, steps, features.names(), head != null && head.hasMap());
    moving = newLearners.get();
  }

  /** Forecasts a walk at its horizon number {@code h}. It changes nothing. */
  Forecast forecast(SiteTrack walk, int h, Motion motion, double[] filtered, Radius.Times times) {
    boolean rests = motion.rests();
    Learners learners = rests && resting != null ? resting : moving;
    Origin origin = new Origin(motion.x(), motion.y(), seconds * motion.pixelsPerMetre());
    Vectors experts =
        new Vectors(3)
            .add(origin.velocityX(filtered[0]), origin.velocityY(filtered[1]))
            .add(motion.lastSecondX(), motion.lastSecondY());
    double headError = head == null ? 0 : head.forecast(walk.history, origin, motion, experts);
    Context context = walk.contexts[h];
    CorrectedBlend.Forecast first =
        learners.own.forecast(experts, features.of(new SiteFeatures(motion, context, experts)));
    ExternalModel offline =
        walk.paths == null ? null : walk.paths.forecast(steps, origin, first, motion);
    CorrectedBlend.Forecast second =
        offline == null || !motion.couldAverage(offline.x(), offline.y(), seconds)
            ? null
            : offline.forecast(learners.paths);
    CorrectedBlend.Forecast last = second == null ? first : second;
    CorrectedBlend.Forecast third = null;
    Vectors given = ExpertWeights.candidates(walk.given, steps, origin, motion);
    if (given != null) {
      double[] theirs = learners.givenWeights.combine(given);
      third =
          new ExternalModel(
                  last, theirs[0], theirs[1], walk.misses[2 * h], walk.misses[2 * h + 1], motion)
              .forecast(learners.rolling);
      last = third;
    }
    Radius.Difficulty difficulty =
        new Radius.Difficulty(
            motion, context.spread, headError, second != null || third != null, times);
    return new Forecast(
        origin,
        rests,
        last.x(),
        last.y(),
        first,
        second,
        third,
        given,
        learners.radius.of(difficulty));
  }

  void endFrame() {
    if (scale.wasOverturned()) {
      // All that was learned took jitter for walking.
      moving = newLearners.get();
      resting = null;
      filters.reset();
      leastScale = scale.pixelsPerMetre() / 3;
    }
    leastScale = Math.min(leastScale, scale.pixelsPerMetre() / 3);
    if (!parts.contains(Part.WEIGHTS)) {
      filters.examples.drain();
    }
    filters.endFrame();
    List<Example<Forecast>> due = examples.drain();
    if (leastScale > 0) {
      due =
          due.stream()
              .filter(example -> example.forecast().origin().reach() >= seconds * leastScale)
              .toList();
    }
    if (resting == null && due.stream().anyMatch(example -> example.forecast().resting())) {
      resting = newLearners.get();
      resting.transfer(State.read(State.save(moving::transfer)));
    }
    due.forEach(this::learn);
    moving.update();
    if (resting != null) {
      resting.update();
    }
  }

  private void learn(Example<Forecast> example) {
    Forecast made = example.forecast();
    double x = made.origin().velocityX(example.truth()[0]);
    double y = made.origin().velocityY(example.truth()[1]);
    (made.resting() ? resting : moving).learn(made, x, y, example.weight(), example.seen());
    if (example.seen()) {
      double error = Plane.length(x - made.x(), y - made.y());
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
          moving.transfer(state);
          leastScale = state.number("least scale", leastScale);
          resting = state.has("resting") ? newLearners.get() : resting;
          if (resting != null) {
            state.group("resting", resting::transfer);
          }
          transfer(examples, state);
        });
  }

  /** Saves or loads a queue of this horizon's examples, after the horizon itself. */
  void transfer(Examples<Forecast> queue, State parent) {
    queue.transfer(parent, "example", BLANK, this::transfer);
  }

  private Forecast transfer(Forecast made, State state) {
    CorrectedBlend.Forecast first = moving.own.transfer(made.own(), state, "own");
    return first == null
        ? null
        : new Forecast(
            made.origin().transfer(state),
            state.flag("resting", made.resting()),
            state.number("forecast x", made.x()),
            state.number("forecast y", made.y()),
            first,
            moving.paths.transfer(made.paths(), state, "paths"),
            moving.rolling.transfer(made.rolling(), state, "rolling"),
            Vectors.transfer(made.given(), state, "given"),
            moving.radius.transfer(made.radius(), state));
  }
}
