package orl.internal.evaluate;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import orl.internal.experts.StoredPaths;
import orl.internal.score.ErrorTally;
import orl.internal.support.BadInputException;
import orl.internal.support.Decimals;
import orl.internal.support.Spread;

/**
 * Checks that a file's forecasts belong to the windows that they would be scored on. A file that is
 * off by one step otherwise gets each window the forecast of the next, which has seen more.
 */
public final class Alignment {
  private static final int STEPS = Protocol.PREDICTED;

  /** With fewer windows than this, the positions say too little about a shift. */
  private static final int FEWEST_FOR_SHIFT = 20;

  private final Predictions predictions;
  private final Path path;

  public Alignment(Predictions predictions) {
    this.predictions = predictions;
    path = predictions.file().path();
  }

  /**
   * The windows that the file covers. It may leave out whole tracks, and nothing less.
   *
   * @param allowMissing whether it may also leave out single windows, unless that looks like a
   *     shift
   */
  public Benchmark covered(Benchmark benchmark, boolean allowMissing) {
    Map<List<String>, List<Benchmark.Entry>> tracks =
        benchmark.entries().stream()
            .collect(
                Collectors.groupingBy(
                    entry -> List.of(entry.scene().video.name(), entry.track()),
                    LinkedHashMap::new,
                    Collectors.toList()));
    List<Benchmark.Entry> missing = new ArrayList<>();
    for (List<Benchmark.Entry> own : tracks.values()) {
      own.forEach(entry -> forecastOf(entry).ifPresent(stored -> checkWhole(entry, stored)));
      List<Benchmark.Entry> lacking =
          own.stream().filter(entry -> forecastOf(entry).isEmpty()).toList();
      if (!lacking.isEmpty() && !madeAt(own.get(0)).isEmpty()) {
        checkNotShifted(own, lacking.get(0));
        missing.addAll(lacking);
      }
    }
    if (!missing.isEmpty() && !allowMissing) {
      boolean lone = missing.stream().allMatch(entry -> entry.scene().isLone(entry.window()));
      throw lacks(
          missing.get(0),
          Decimals.format(
                  "In all, %s of the tracks that it covers %s no forecast. ",
                  Decimals.count(missing.size(), "window"), missing.size() == 1 ? "has" : "have")
              + (lone
                  ? "Nobody else is in any of them, so the model's loader probably drops such"
                      + " windows; give --drop-lone-windows"
                  : "Its frames may be off by a step, or the model skips some windows; if it does"
                      + " so on purpose, give --allow-missing"));
    }
    Benchmark covered = benchmark.filter(entry -> forecastOf(entry).isPresent());
    if (covered.size() == 0) {
      throw lacks(
          benchmark.entries().get(0),
          "It has none for any other window either; check its scenes, tracks and frames");
    }

    return covered;
  }

  private Optional<StoredPaths> forecastOf(Benchmark.Entry entry) {
    return predictions
        .file()
        .ofScene(entry.scene().video.name())
        .madeAt(entry.track(), entry.frame());
  }

  /** The frames at which forecasts of the entry's track were made. */
  private List<Long> madeAt(Benchmark.Entry entry) {
    return predictions
        .file()
        .ofScene(entry.scene().video.name())
        .tracks()
        .getOrDefault(entry.track(), List.of())
        .stream()
        .map(StoredPaths::madeAt)
        .toList();
  }

  private BadInputException lacks(Benchmark.Entry entry, String cause) {
    long step = entry.scene().frameStep();
    return new BadInputException(
        Decimals.format(
            "%s has no forecast for %s: that needs frames %d to %d, made at frame %d. %s",
            path,
            entry.describe(),
            entry.frame() + step,
            entry.frame() + STEPS * step,
            entry.frame(),
            cause));
  }

  /** Every expert that is there must have given each of the window's frames itself. */
  private void checkWhole(Benchmark.Entry entry, StoredPaths stored) {
    long frameStep = entry.scene().frameStep();
    IntFunction<int[]> lacking =
        expert ->
            IntStream.rangeClosed(1, STEPS)
                .filter(step -> !stored.has(expert, entry.frame() + step * frameStep, frameStep))
                .toArray();
    List<int[]> byExpert = IntStream.range(0, stored.experts()).mapToObj(lacking).toList();
    for (int[] absent : byExpert) {
      if (absent.length > 0
          && (absent.length < STEPS || byExpert.stream().allMatch(other -> other.length > 0))) {
        throw new BadInputException(
            Decimals.format(
                "%s covers only part of %s: it lacks frame %d, which is step %d of %d, %d frames"
                    + " apart. %s",
                path,
                entry.describe(),
                entry.frame() + absent[0] * frameStep,
                absent[0],
                STEPS,
                frameStep,
                absent[absent.length - 1] == STEPS && absent[0] > 1
                    ? "It ends early: perhaps it is one step short, or counts the last observed"
                        + " position as its first step"
                    : absent.length == 1 && absent[0] == 1
                        ? "Perhaps made_at is the frame before the last observed one"
                        : "A forecast must give every step itself; none is interpolated"));
      }
    }
  }

  /** Refuses a track whose forecasts were made just where its windows end, less a fixed offset. */
  private void checkNotShifted(List<Benchmark.Entry> own, Benchmark.Entry lacking) {
    List<Long> made = madeAt(lacking).stream().distinct().toList();
    List<Long> wanted = own.stream().map(Benchmark.Entry::frame).distinct().sorted().toList();
    long offset = made.get(0) - wanted.get(0);
    if (made.equals(wanted.stream().map(frame -> frame + offset).toList())) {
      throw lacks(
          lacking,
          Decimals.format(
              "All of that track's forecasts are %s too %s. %s",
              Decimals.count(Math.abs(offset), "frame"),
              offset < 0 ? "early" : "late",
              offset == -lacking.scene().frameStep()
                  ? "Perhaps the file is one step short, and starts at the last observed position:"
                      + " 12 positions must be the 12 predicted ones"
                  : "Perhaps it is off by a window: made_at must be the last observed frame, and"
                      + " the predicted frames follow it"));
    }
  }

  /**
   * Frames can be right while the numbers are not. This measures how far the first predicted step
   * goes along the walk, beside the first two true steps. A model's noise averages out of that.
   */
  public void checkPositions(Benchmark covered, boolean allowLead, Consumer<String> notes) {
    int dimension = covered.data().dimension();
    ErrorTally errors = new ErrorTally();
    ErrorTally moves = new ErrorTally();
    double predicted = 0;
    double oneStep = 0;
    double twoSteps = 0;
    for (int i : Spread.of(covered.size(), 2000).toArray()) {
      Benchmark.Entry entry = covered.entries().get(i);
      IntFunction<double[]> truth = step -> entry.scene().path(entry.window(), step, step);
      double[] first = Arrays.copyOf(predictions.of(entry).withMean().single(), dimension);
      double[] origin = truth.apply(0);
      double[] later = truth.apply(STEPS / 2);
      predicted += along(origin, later, first);
      oneStep += along(origin, later, truth.apply(1));
      twoSteps += along(origin, later, truth.apply(2));
      errors.add(WindowScores.distances(first, truth.apply(1), dimension)[0], 1);
      moves.add(WindowScores.distances(origin, truth.apply(1), dimension)[0], 1);
    }
    if (covered.size() < FEWEST_FOR_SHIFT || !(oneStep > 0 && twoSteps > 1.5 * oneStep)) {
      return;
    }
    if (errors.mean() > 5 * moves.mean()) {
      notes.accept(
          "WARNING: the first predicted positions are over five steps from the true ones. Check"
              + " that they are positions in the scene and not offsets, in the data's unit and the"
              + " windows' order.");
    } else if (predicted > (oneStep + twoSteps) / 2) {
      String lead =
          Decimals.format(
              "the first predicted positions lie %.1f steps ahead on average, and not 1.",
              predicted / oneStep);
      if (!allowLead) {
        throw new BadInputException(
            path
                + ": "
                + lead
                + " It is probably off by a window, so that each window has the forecast of the"
                + " next, which has seen more. If the model really leads so, give --allow-lead");
      }
      notes.accept("WARNING: " + lead);
    } else if (predicted < 0.4 * oneStep) {
      notes.accept(
          "WARNING: the first predicted positions hardly leave the last observed ones. Unless the"
              + " model stands still, the file is a step behind.");
    }
  }

  /**
   * How far a point lies from {@code origin} towards {@code later}, times the distance of those.
   */
  private static double along(double[] origin, double[] later, double[] point) {
    return (point[0] - origin[0]) * (later[0] - origin[0])
        + (point[1] - origin[1]) * (later[1] - origin[1]);
  }
}
