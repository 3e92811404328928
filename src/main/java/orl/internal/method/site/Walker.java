package orl.internal.method.site;

import java.util.Arrays;
import java.util.stream.Stream;
import orl.internal.method.kalman.KalmanWalk;
import orl.internal.method.live.Follower;
import orl.internal.method.live.History;
import orl.internal.method.live.Lesson;
import orl.internal.method.live.LessonSchedule;
import orl.internal.method.live.Lessons;
import orl.internal.method.live.PathWindow;
import orl.internal.method.live.Prediction;
import orl.internal.method.live.StateCodec;

/** orl-plus on one walk: it asks the site for forecasts, and keeps some to teach the site with. */
final class Walker implements Follower {
  /** A step this far from the expected one is the tracker's doing, as when identities switch. */
  private static final double JUMP_METRES = 2;

  private static final double JUMP_METRES_PER_SECOND = 3;

  private final Site site;
  private final String track;
  private final History history;
  private final KalmanWalk filters;
  private final LessonSchedule schedule;

  /** Null without offline paths. */
  private final PathBlend paths;

  /** By horizon and queue. */
  private final Lessons[][] open;

  /** Lessons that collect an outcome at each horizon, on their way to being footprints. */
  private final Lessons[] footprints;

  // What the last look around showed.
  private final Surroundings[] around;

  /** By horizon: how the rolling forecasts last missed this walker. */
  private final double[][] misses;

  /** By horizon: the latest sample's forecast in pixels, and its radius. */
  private final double[][] forecasts;

  private final double[] radii;
  private final double[] latest;
  private final double[] theirs = new double[4];
  private long frame;
  private long lookAge;

  /** How many of the latest steps in a row were jumps. */
  private long jumps;

  private long age = -1;
  private long forecastAge = -1;

  Walker(Site site, String track, int dimension) {
    this.site = site;
    this.track = track;
    int horizons = site.horizons.length;
    history = new History(2, Site.lookBack(site.settings, site.aids));
    filters = new KalmanWalk(track, dimension, site.settings, site.contests);
    schedule = new LessonSchedule(site.settings);
    paths =
        site.aids
            .paths()
            .map(
                source ->
                    new PathBlend(
                        new PathWindow(track, dimension, source, site.settings, site.scale),
                        site.settings))
            .orElse(null);
    open =
        Stream.generate(() -> Lessons.forHorizons(Horizon.QUEUES))
            .limit(horizons)
            .toArray(Lessons[][]::new);
    footprints = Lessons.forHorizons(horizons);
    double[] crowd = new double[2 * Crowd.HINTS];
    around =
        Stream.generate(() -> new Surroundings(crowd)).limit(horizons).toArray(Surroundings[]::new);
    misses = new double[horizons][2];
    forecasts = new double[horizons][dimension];
    radii = new double[horizons];
    latest = new double[dimension];
  }

  @Override
  public void extend(long at, double[] position, boolean seen) {
    if (paths != null) {
      paths.extend(at, position, seen);
    }
    absorbJump(position);
    frame = at;
    age++;
    System.arraycopy(position, 0, latest, 0, latest.length);
    history.add(position);
    filters.extend(at, position, seen);
    for (int h = 0; h < open.length; h++) {
      settle(h, seen);
    }
    double weight = seen ? schedule.take(age) : 0;
    // Looks come a step sooner than lessons, so that those meet looks of every age, as forecasts
    // do.
    int stride = site.settings.lessonStride();
    boolean looks = seen && age > 0 && (age < stride ? weight > 0 : age - lookAge >= stride - 1);
    if (looks || weight > 0) {
      updateMotion();
    }
    if (looks) {
      lookAround();
    }
    if (weight > 0) {
      leaveTraces(weight);
      compute(weight);
    }
  }

  /**
   * After a jump the walk goes on from the new place at its old velocity, and teaches nothing of
   * it.
   */
  private void absorbJump(double[] position) {
    if (age < 0 || !site.scale.isSettled()) {
      return;
    }
    double seconds = 1 / site.settings.stepsPerSecond();
    double x = position[0] - latest[0] - seconds * filters.bank().velocity(2, 0);
    double y = position[1] - latest[1] - seconds * filters.bank().velocity(2, 1);
    double limit = (JUMP_METRES + JUMP_METRES_PER_SECOND * seconds) * site.scale.pixelsPerMetre();
    boolean far = Hints.length(position[0] - latest[0], position[1] - latest[1]) > limit;
    jumps = far && age > 0 && Hints.length(x, y) > limit ? jumps + 1 : 0;
    if (jumps == 1 || jumps == 2) {
      history.shift(0, x);
      history.shift(1, y);
      filters.bank().shift(0, x);
      filters.bank().shift(1, y);
      filters.dropLessons();
      queues().forEach(Lessons::clear);
    }
  }

  private void settle(int h, boolean seen) {
    Horizon horizon = site.horizons[h];
    for (int queue = 0; queue < Horizon.QUEUES; queue++) {
      Lesson lesson = open[h][queue].settle(age, latest, seen, horizon.settled(queue));

      if (queue == Horizon.ROLLING && lesson != null) {
        horizon.rolling.blend.missOf(1, lesson, misses[h]);
      }
    }
    Lesson due = footprints[h].takeDue(age);
    if (due != null) {
      double[] footprint = due.numbers();
      for (int d = 0; d < 2; d++) {
        footprint[Footprints.OUTCOMES + 2 * h + d] =
            (latest[d] - footprint[Footprints.X + d]) / horizon.seconds;
      }
      if (h + 1 < footprints.length) {
        footprints[h + 1].add(
            new Lesson(track, age - horizon.steps + site.horizons[h + 1].steps, 1, footprint));
      } else {
        site.habits.settled.add(due);
      }
    }
  }

  private void updateMotion() {
    site.motion.update(
        history, filters.bank(), site.contests[open.length - 1].leadingFilter(), site.scale);
  }

  /** Forecasts at every horizon, from the site's motion. With a weight, it keeps the lessons. */
  private void compute(double weight) {
    Motion motion = site.motion;
    for (int h = 0; h < open.length; h++) {
      Horizon horizon = site.horizons[h];
      Origin origin = new Origin(motion.x, motion.y, horizon.seconds * motion.pixelsPerMetre);
      horizon.contest.forecast(filters.bank(), forecasts[h]);
      horizon.forecast(origin, forecasts[h], motion, around[h], history, !site.scale.isKnown());
      CorrectedBlend last = keep(h, Horizon.OWN, horizon.own, origin, weight);
      if (paths != null && paths.forecast(horizon.steps, origin, motion.pixelsPerMetre, theirs)) {
        horizon.paths.forecast(last, theirs, motion);
        last = keep(h, Horizon.PATHS, horizon.paths.blend, origin, weight);
      }
      if (readRolling(h, origin)) {
        horizon.rolling.forecast(last, theirs, motion);
        last = keep(h, Horizon.ROLLING, horizon.rolling.blend, origin, weight);
      }
      forecasts[h][0] = origin.x() + origin.reach() * last.x;
      forecasts[h][1] = origin.y() + origin.reach() * last.y;
      radii[h] =
          origin.reach()
              * horizon.radius.of(
                  last.x,
                  last.y,
                  motion,
                  around[h].habits[Habits.SPREAD],
                  horizon.doubt,
                  last != horizon.own);
      if (weight > 0) {
        open[h][Horizon.RADIUS].add(
            new Lesson(track, age + horizon.steps, weight, horizon.radius.record(origin)));
      }
    }
    forecastAge = age;
  }

  private void lookAround() {
    Motion motion = site.motion;
    lookAge = age;
    if (site.parts.contains(Part.CROWD)) {
      site.crowd.sway(track, frame, motion, around[0].crowd);
      site.crowd.add(track, frame, motion);
    }
    if (site.parts.contains(Part.HABITS)) {
      site.habits.recall(motion, around);
    }
    for (int h = 0; site.parts.contains(Part.GROUND) && h < around.length; h++) {
      site.ground.steer(motion, site.horizons[h].seconds, around[h].ground);
    }
  }

  /**
   * The closely spaced lessons of a walk's start leave none: they would crowd the site's memory.
   */
  private void leaveTraces(double weight) {
    if (weight > 0.4) {
      footprints[0].add(
          new Lesson(track, age + site.horizons[0].steps, 1, site.habits.footprint(site.motion)));
      site.ground.mark(track, site.motion);
    }
  }

  private boolean readRolling(int h, Origin origin) {
    if (site.aids.rolling().isEmpty()
        || !site.aids.rolling().get().forecast(track, frame, site.horizons[h].steps, theirs)) {
      return false;
    }
    theirs[0] = origin.velocityX(theirs[0]);
    theirs[1] = origin.velocityY(theirs[1]);
    System.arraycopy(misses[h], 0, theirs, 2, 2);
    return true;
  }

  private CorrectedBlend keep(
      int h, int queue, CorrectedBlend blend, Origin origin, double weight) {
    if (weight > 0) {
      open[h][queue].add(
          new Lesson(track, age + site.horizons[h].steps, weight, blend.record(origin)));
    }
    return blend;
  }

  @Override
  public boolean forecast(Prediction out) {
    if (forecastAge != age) {
      updateMotion();
      compute(0);
    }
    out.start(latest);
    for (int h = 0; h < radii.length; h++) {
      out.reach(site.horizons[h].steps, forecasts[h], radii[h]);
    }
    return true;
  }

  private Stream<Lessons> queues() {
    return Stream.concat(Arrays.stream(open).flatMap(Arrays::stream), Arrays.stream(footprints));
  }

  @Override
  public void transfer(StateCodec state) {
    age = state.whole(age);
    jumps = state.whole(jumps);
    lookAge = state.whole(lookAge);
    history.transfer(state);
    filters.transfer(state);
    schedule.transfer(state);
    if (paths != null) {
      paths.transfer(state);
    }
    queues().forEach(lessons -> lessons.transfer(state));
    state.numbers(latest);
    Arrays.stream(around).forEach(surroundings -> surroundings.transfer(state));
    state.numbers(misses);
  }
}
