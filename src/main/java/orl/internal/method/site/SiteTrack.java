package orl.internal.method.site;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import orl.internal.experts.GivenPaths;
import orl.internal.method.kalman.KalmanTrack;
import orl.internal.method.learn.Plane;
import orl.internal.method.live.Example;
import orl.internal.method.live.ExampleSchedule;
import orl.internal.method.live.Examples;
import orl.internal.method.live.History;
import orl.internal.method.live.PathWindow;
import orl.internal.method.live.Prediction;
import orl.internal.method.live.State;
import orl.internal.method.live.TrackForecaster;

/** orl-plus on one walk. It forecasts from the site, and keeps training examples for it. */
final class SiteTrack implements TrackForecaster {
  /** A step this far from the expected one is the tracker's doing, as when identities switch. */
  private static final double JUMP_METRES = 2;

  private static final double JUMP_METRES_PER_SECOND = 3;

  final History history;

  /** Null without offline paths. */
  final PathBlend paths;

  /** By horizon. */
  final Context[] contexts;

  /** By horizon: the x and y by which the user's rolling forecasts last missed this walker. */
  final double[] misses;

  /** The user's rolling forecast from the latest sample. */
  GivenPaths given = GivenPaths.NONE;

  private final Site site;
  private final String track;
  private final KalmanTrack filters;
  private final ExampleSchedule schedule;

  /** By horizon. */
  private final List<Examples<Horizon.Forecast>> examples;

  private final Examples<double[]> pastWalks = new Examples<>();

  private final Examples<double[]> arrival = new Examples<>();
  private final Examples<double[]> watchedPaths = new Examples<>();

  /** Null without futures. */
  private final SiteFutures futures;

  // What the site gets from submitExamples, besides the examples; null for nothing.
  private Neighbours.Sighting sighting;
  private Motion visit;

  /** The latest sample's forecast, if it has been computed. */
  private Prediction prediction;

  private double[] latest;
  private long age = -1;
  private long contextAge;

  // The samples of the latest examples with and without a forecast of the user's model.
  private long exampleWithGiven;
  private long exampleWithoutGiven;

  // In a crowd, most of a row's time goes on reading memory. These spare most rows the queues.
  private long nextDue;
  private boolean hasNews;

  // The latest sample that was missed, and the latest that was a jump.
  private long gapAge = Integer.MIN_VALUE;
  private long jumpAge = Integer.MIN_VALUE;

  /** How many of the latest steps in a row were jumps. */
  private long jumps;

  SiteTrack(Site site, String track, int dimension) {
    this.site = site;
    this.track = track;
    int horizons = site.horizons.length;
    history = new History(2, site.lookBack);
    filters = new KalmanTrack(track, dimension, site.settings, site.filters);
    schedule = new ExampleSchedule(site.settings);
    paths =
        site.inputs
            .paths()
            .map(
                source ->
                    new PathBlend(
                        new PathWindow(track, dimension, source, site.settings, site.scale),
                        site.settings))
            .orElse(null);
    examples = Stream.generate(Examples<Horizon.Forecast>::new).limit(horizons).toList();
    contexts = Stream.generate(Context::new).limit(horizons).toArray(Context[]::new);
    futures = site.futures == null ? null : new SiteFutures(site, track);
    misses = new double[2 * horizons];
    latest = new double[dimension];
  }

  @Override
  public void extend(long frame, double[] position, boolean seen, GivenPaths theirs) {
    if (paths != null) {
      paths.extend(frame, position, seen);
    }
    absorbJump(position);
    age++;
    latest = position;
    given = theirs;
    prediction = null;
    history.add(position);
    filters.update(position, seen);
    gapAge = seen ? gapAge : age;
    if (age >= nextDue) {
      settleExamples(seen);
    }
    if (age == 0) {
      arrival.add(
          new Example<>(
              track,
              site.settings.horizon(),
              1,
              site.arrivals.forecast(latest, motion()).example()));
      nextDue = 0;
      return;
    }
    double scheduled = seen ? schedule.take(age) : 0;
    double weight = seen ? weightOfExample(scheduled) : 0;
    // The context is refreshed a step sooner than examples are kept, so that examples meet
    // contexts of every age, as forecasts do.
    int stride = site.settings.exampleStride();
    boolean refresh = seen && (age < stride ? scheduled > 0 : age - contextAge >= stride - 1);
    Motion motion = refresh || weight > 0 ? motion() : null;
    hasNews |= motion != null;
    nextDue = weight > 0 ? Math.min(nextDue, age + site.steps[0]) : nextDue;
    SimilarWalks similar = refresh ? refreshContext(frame, motion) : null;
    // The closely spaced examples of a walk's start would fill the site's memory.
    if (scheduled > 0.4) {
      pastWalks.add(
          new Example<>(track, age + site.settings.horizon(), 1, site.pastWalks.start(motion)));
      visit = motion.rests() ? null : motion;
    }
    if (weight > 0) {
      // The filter is chosen for those who move.
      filters.keepExample(motion.rests() ? 0 : scheduled);
      if (futures != null && futures.requests != null) {
        futures.requests.update(track, frame, age, history, motion.pixelsPerMetre());
      }
      prediction = predict(motion, weight, similar);
    }
  }

  /** After a jump the walk goes on from the new place at its old velocity. Nothing learns of it. */
  private void absorbJump(double[] position) {
    if (age < 0 || !site.scale.isSettled()) {
      return;
    }
    double seconds = 1 / site.settings.stepsPerSecond();
    double x = position[0] - latest[0] - seconds * filters.bank().velocity(2, 0);
    double y = position[1] - latest[1] - seconds * filters.bank().velocity(2, 1);
    double limit = (JUMP_METRES + JUMP_METRES_PER_SECOND * seconds) * site.scale.pixelsPerMetre();
    boolean far = Plane.length(position[0] - latest[0], position[1] - latest[1]) > limit;
    jumps = far && age > 0 && Plane.length(x, y) > limit ? jumps + 1 : 0;
    if (jumps == 1 || jumps == 2) {
      history.shift(0, x);
      history.shift(1, y);
      filters.bank().shift(0, x);
      filters.bank().shift(1, y);
      jumpAge = age + 1;
      arrival.dropOpen();
      filters.dropOpenExamples();
      examples.forEach(Examples::dropOpen);
      pastWalks.dropOpen();
      watchedPaths.dropOpen();
      if (futures != null) {
        futures.reset();
      }
    }
  }

  /**
   * A model may speak on only some rows. Rows with and without its forecast must both be learned
   * from, so a kind that the schedule keeps missing gets an example of its own.
   */
  private double weightOfExample(double scheduled) {
    boolean with = given.covers(site.settings.horizon());
    long since = age - (with ? exampleWithGiven : exampleWithoutGiven);
    double weight = scheduled == 0 && since >= site.settings.exampleStride() ? 1 : scheduled;
    exampleWithGiven = weight > 0 && with ? age : exampleWithGiven;
    exampleWithoutGiven = weight > 0 && !with ? age : exampleWithoutGiven;
    return weight;
  }

  private void settleExamples(boolean seen) {
    hasNews = true;
    filters.settleExamples(seen);
    for (int h = 0; h < contexts.length; h++) {
      Example<Horizon.Forecast> due = examples.get(h).settle(age, latest, seen);
      if (due != null && due.forecast().rolling() != null) {
        Origin origin = due.forecast().origin();
        Vectors raw = due.forecast().rolling().candidates();
        misses[2 * h] = origin.velocityX(latest[0]) - raw.x[ExternalModel.THEIRS];
        misses[2 * h + 1] = origin.velocityY(latest[1]) - raw.y[ExternalModel.THEIRS];
      }
    }
    setOutcomes(pastWalks, seen);
    setOutcomes(arrival, seen);
    // A whole path has outcomes at nearly every step.
    nextDue =
        contexts.length > 1
            ? 0
            : Math.min(
                Math.min(examples.get(0).nextDue(), pastWalks.nextDue()),
                Math.min(arrival.nextDue(), filters.nextDue()));
    if (futures != null) {
      futures.track.extend(age, latest, seen);
    }
    if (site.pathCoverage != null) {
      site.pathCoverage.watch(watchedPaths, age, latest, seen);
    }
  }

  private void setOutcomes(Examples<double[]> pieces, boolean seen) {
    for (Example<double[]> open : pieces.open()) {
      int h = Arrays.binarySearch(site.steps, (int) (age + site.settings.horizon() - open.due()));
      if (h >= 0) {
        PastWalks.setOutcome(open.forecast(), h, latest, site.horizons[h].seconds);
      }
    }
    pieces.settle(age, latest, seen);
  }

  private Motion motion() {
    return age == 0
        ? Motion.unknown(latest, site.scale.pixelsPerMetre())
        : Motion.of(
            history,
            filters.bank(),
            site.filters[contexts.length - 1].bestFilter(),
            site.scale,
            site.settings);
  }

  /** Returns the search for similar walks; null if that part is off. */
  private SimilarWalks refreshContext(long frame, Motion motion) {
    contextAge = age;
    if (site.parts.contains(Part.NEIGHBOURS)) {
      site.neighbours.describe(track, frame, motion, contexts);
      sighting = Neighbours.Sighting.of(track, frame, motion);
    }
    for (int h = 0; site.parts.contains(Part.FLOW_MAP) && h < contexts.length; h++) {
      site.flow.describe(motion, site.horizons[h].seconds, contexts[h]);
    }
    if (!site.parts.contains(Part.SIMILAR_WALKS)) {
      return null;
    }
    SimilarWalks similar = new SimilarWalks(site.pastWalks, motion);
    similar.describe(contexts);
    return similar;
  }

  /** Forecasts at every horizon. With a weight, the forecasts are kept as training examples. */
  private Prediction predict(Motion motion, double weight, SimilarWalks similar) {
    double rate = site.settings.stepsPerSecond();
    Radius.Times times =
        new Radius.Times(
            (double) age / rate, (double) (age - gapAge) / rate, (double) (age - jumpAge) / rate);
    double expected = 0;
    int width = latest.length + 1;
    double[] points = new double[contexts.length * width];
    for (int h = 0; h < contexts.length; h++) {
      double[] filtered = site.filters[h].forecast(filters.bank(), latest.length);
      Horizon.Forecast made = site.horizons[h].forecast(this, h, motion, filtered, times);
      Origin origin = made.origin();
      // A z is the Kalman filter's.
      System.arraycopy(filtered, 0, points, h * width, filtered.length);
      points[h * width] = origin.x() + origin.reach() * made.x();
      points[h * width + 1] = origin.y() + origin.reach() * made.y();
      points[h * width + latest.length] = origin.reach() * made.radius().radius();
      expected = made.radius().expected() * site.horizons[h].seconds;
      if (weight > 0) {
        examples.get(h).add(new Example<>(track, age + site.steps[h], weight, made));
      }
    }
    return complete(new Prediction(latest, site.steps, points), expected, motion, weight, similar);
  }

  /** Adds what the outputs ask for. {@code error} is the expected one at the horizon, in metres. */
  private Prediction complete(
      Prediction byStep, double error, Motion motion, double weight, SimilarWalks similar) {
    Prediction made =
        futures == null
            ? byStep
            : futures.track.addTo(
                byStep,
                age,
                weight,
                motion.pixelsPerMetre(),
                given.covers(byStep.horizon()),
                () -> futures.situation(this, age, byStep, error, motion, similar));
    return site.pathCoverage == null
        ? made
        : site.pathCoverage.widen(made, track, age, weight, watchedPaths);
  }

  @Override
  public Optional<Prediction> forecast() {
    if (age == 0) {
      Motion unknown = motion();
      Arrivals.First first = site.arrivals.forecast(latest, unknown);
      return Optional.of(
          complete(first.prediction(), first.expectedError(), unknown, 0, first.similar()));
    }
    return Optional.of(prediction == null ? predict(motion(), 0, null) : prediction);
  }

  /** It uses only what a state holds, so a restart does not change it. */
  @Override
  public Optional<Prediction> forecastAfter(int missedSteps) {
    prediction = null;
    given = GivenPaths.NONE;
    return TrackForecaster.super.forecastAfter(missedSteps);
  }

  @Override
  public void submitExamples() {
    if (!hasNews) {
      return;
    }
    hasNews = false;
    filters.submitExamples();
    for (int h = 0; h < contexts.length; h++) {
      examples.get(h).submitTo(site.horizons[h].examples);
    }
    pastWalks.submitTo(site.pastWalks.examples);
    site.arrivals.take(arrival);
    if (futures != null) {
      futures.submitExamples();
    }
    if (site.pathCoverage != null) {
      site.pathCoverage.take(watchedPaths);
    }
    if (sighting != null) {
      site.neighbours.add(sighting);
    }
    if (visit != null) {
      site.flow.add(track, visit);
    }
    sighting = null;
    visit = null;
  }

  @Override
  public void transfer(State state) {
    age = state.whole("age", age);
    jumps = state.whole("jumps", jumps);
    exampleWithGiven =
        state.whole("example with given", state.isLoading() ? age : exampleWithGiven);
    exampleWithoutGiven =
        state.whole("example without given", state.isLoading() ? age : exampleWithoutGiven);
    gapAge = state.whole("gap age", gapAge);
    jumpAge = state.whole("jump age", jumpAge);
    state.group("arrival", group -> site.arrivals.transfer(arrival, group));
    contextAge = state.whole("context age", contextAge);
    latest = state.array("latest", latest);
    history.transfer(state);
    schedule.transfer(state);
    state.group("filters", filters::transfer);
    if (paths != null) {
      state.group("paths", paths::transfer);
    }
    site.pastWalks.transfer(pastWalks, state);
    if (futures != null) {
      futures.transfer(state);
    }
    if (site.pathCoverage != null) {
      site.pathCoverage.transfer(watchedPaths, state);
    }
    for (int i = 0; i < contexts.length; i++) {
      int h = i;
      state.group(
          "horizon " + site.steps[h],
          group -> {
            site.horizons[h].transfer(examples.get(h), group);
            contexts[h].transfer(group);
            misses[2 * h] = group.number("miss x", misses[2 * h]);
            misses[2 * h + 1] = group.number("miss y", misses[2 * h + 1]);
          });
    }
  }
}
