package orl.internal.method.futures;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import orl.internal.method.learn.Plane;
import orl.internal.method.live.Examples;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.State;

/** Makes K futures for any walk of one scene, and learns from how they turned out. */
public final class FutureModel {
  /** What may be learned. */
  public record Learns(boolean errors, boolean corrections, boolean weights) {}

  private static final ThreadLocal<Samples> SAMPLES = ThreadLocal.withInitial(Samples::new);

  // The fan: its number of paths, their total weight, and their mean length in expected errors.
  private static final int FAN_SIZE = 160;
  private static final double FAN_WEIGHT = 40;
  private static final double FAN_LENGTH = 0.85;

  /** Errors grow with the time ahead to this power. */
  private static final double GROWTH = 1.3;

  /** The total weight of another model's paths, before anything is learned. */
  private static final Map<Source, Double> EXTERNAL_WEIGHTS =
      Map.of(Source.OFFLINE_PATHS, 90.0, Source.ROLLING_PATHS, 60.0);

  // Each of those paths becomes so many samples, which are spread by a small copy of the fan.
  private static final int COPIES = 3;
  private static final double SPREAD = 0.3;

  final int[] steps;
  final Examples<Futures> examples = new Examples<>();
  private final int count;
  private final int width;
  private final int halfway;
  private final double seconds;
  private final Learns learns;
  private final double[] fan;
  private final ErrorMemory memory;
  private final Probabilities probabilities = new Probabilities();
  private final Map<Source, PathCorrector> correctors = new EnumMap<>(Source.class);

  public FutureModel(LiveSettings settings, Learns learns) {
    this.learns = learns;
    count = settings.outputs().futures();
    steps = settings.learnedHorizons();
    width = 2 * steps.length;
    halfway = 2 * (int) Arrays.stream(steps).filter(step -> 2 * step < settings.horizon()).count();
    seconds = settings.horizon() / settings.stepsPerSecond();
    memory = new ErrorMemory(width);
    for (Source source : EXTERNAL_WEIGHTS.keySet()) {
      correctors.put(source, new PathCorrector(steps, settings.overlap(settings.horizon())));
    }
    // The ends lie on a golden-angle spiral, at exponentially distributed distances.
    fan = new double[FAN_SIZE * width];
    for (int at = 0; at < fan.length; at += 2) {
      int i = at / width;
      double length =
          -FAN_LENGTH
              * StrictMath.log(1 - (i + 0.5) / FAN_SIZE)
              * StrictMath.pow((double) steps[at % width / 2] / settings.horizon(), GROWTH);
      fan[at] = length * StrictMath.cos(2.39996 * i);
      fan[at + 1] = length * StrictMath.sin(2.39996 * i);
    }
  }

  /** It changes nothing. {@code start} is that of {@link Futures}. */
  Futures forecast(double[] start, Situation now) {
    double[] path = now.path();
    double length = Plane.length(path[width - 2], path[width - 1]);
    double speed = length / seconds;
    double size = now.expectedError();
    double[] frame =
        length > 1e-9
            ? new double[] {size * path[width - 2] / length, size * path[width - 1] / length}
            : new double[] {size, 0};
    double[] key = ErrorMemory.key(speed, now);
    Samples samples = SAMPLES.get();
    samples.clear(width, halfway);
    for (int i = 0; i < FAN_SIZE; i++) {
      samples.add(Source.FAN, FAN_WEIGHT / FAN_SIZE, fan, i * width, 1);
    }
    memory.sample(key, samples);
    List<Proposals> external = new ArrayList<>(0);
    for (Proposals raw : now.proposals()) {
      PathCorrector corrector = correctors.get(raw.source());
      if (corrector == null) {
        double[] deviations = deviations(raw.paths(), path, frame);
        for (int i = 0; i < raw.weights().length; i++) {
          samples.add(raw.source(), raw.weights()[i], deviations, i * width, 1);
        }
      } else {
        addSpread(corrector.correct(raw, path), path, frame, samples);
        external.add(raw);
      }
    }
    Samples.Clusters clusters =
        samples.cluster(
            count,
            probabilities.factors(
                samples.shareBeyond(Source.SIMILAR_WALKS, Probabilities.FAR * seconds / size)));
    double[] offsets = new double[count];
    Arrays.setAll(
        offsets,
        k ->
            size
                / seconds
                * Plane.length(
                    clusters.centres()[(k + 1) * width - 2],
                    clusters.centres()[(k + 1) * width - 1]));
    double disagreement = probabilities.disagreement(clusters.masses(), offsets);
    return new Futures(
        start,
        path,
        frame,
        key,
        clusters.centres(),
        clusters.masses(),
        disagreement,
        probabilities.of(clusters.masses(), disagreement),
        external,
        new double[width]);
  }

  private void addSpread(Proposals corrected, double[] single, double[] frame, Samples out) {
    double[] deviations = deviations(corrected.paths(), single, frame);
    double[] copies = new double[COPIES * deviations.length];
    for (int copy = 0; copy < COPIES * corrected.weights().length; copy++) {
      for (int j = 0; j < width; j++) {
        copies[copy * width + j] =
            deviations[copy / COPIES * width + j] + SPREAD * fan[(60 + copy % 60) * width + j];
      }
      out.add(
          corrected.source(),
          corrected.weights()[copy / COPIES] * EXTERNAL_WEIGHTS.get(corrected.source()) / COPIES,
          copies,
          copy * width,
          1);
    }
  }

  /** Some paths less the single forecast, in the walker's frame. */
  private double[] deviations(double[] paths, double[] single, double[] frame) {
    double[] deviations = new double[paths.length];
    for (int from = 0; from < paths.length; from += width) {
      for (int j = 0; j < width; j++) {
        deviations[from + j] = paths[from + j] - single[j];
      }
    }
    double square = frame[0] * frame[0] + frame[1] * frame[1];
    return PathSums.multiply(deviations, frame[0] / square, -frame[1] / square);
  }

  public void endFrame() {
    examples.drain().forEach(example -> learn(example.forecast(), example.weight()));
    correctors.values().forEach(PathCorrector::update);
  }

  private void learn(Futures made, double weight) {
    double[] error = deviations(made.truth(), made.path(), made.frame());
    if (learns.errors()) {
      memory.add(
          Plane.length(made.path()[width - 2], made.path()[width - 1]) / seconds,
          made.key(),
          error,
          weight);
    }
    if (learns.weights()) {
      probabilities.learn(
          made.masses(),
          made.disagreement(),
          PathSums.nearest(made.deviations(), made.probabilities(), error, steps),
          weight);
    }
    double size = Plane.length(made.frame()[0], made.frame()[1]);
    for (Proposals raw : made.external()) {
      correctors
          .get(raw.source())
          .learn(
              raw, made.path(), size, made.truth(), weight, learns.corrections(), learns.weights());
    }
  }

  /** What is learned holds for any K, but only at the same horizon. */
  public void transfer(State scene) {
    scene.group(
        "futures " + steps[steps.length - 1],
        state -> {
          memory.transfer(state);
          probabilities.transfer(state);
          correctors.forEach(
              (source, corrector) -> state.group(source.name(), corrector::transfer));
          transfer(examples, state);
        });
  }

  void transfer(Examples<Futures> queue, State state) {
    queue.transfer(state, "example", Futures.BLANK, this::transfer);
  }

  /** Futures of another K load as null. */
  Futures transfer(Futures futures, State state) {
    Futures kept = futures.transfer(state);
    return kept.probabilities().length == count && kept.masses().length == count * Samples.SOURCES
        ? kept
        : null;
  }
}
