package orl.internal.sweep;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import orl.internal.engine.Engine;
import orl.internal.engine.Outcome.Blend;
import orl.internal.engine.Problem;
import orl.internal.engine.Task;
import orl.internal.experts.Batch;
import orl.internal.experts.Episode;
import orl.internal.experts.PathPrefetcher;
import orl.internal.experts.PathPrefetcher.Item;
import orl.internal.method.paper.OrlSettings;
import orl.internal.run.RunInputs;
import orl.internal.support.BadInputException;
import orl.internal.support.Limits;
import orl.internal.support.Progress;

/** orl's errors at every point of a grid, on training and on test scenes. */
public final class Sweep {
  /** Errors in pixels, summed. */
  public record Errors(double distance, double squared, long steps) {
    static final Errors NONE = new Errors(0, 0, 0);

    Errors plus(Errors other) {
      return new Errors(distance + other.distance, squared + other.squared, steps + other.steps);
    }

    /** NaN without a step. */
    public double ade() {
      return distance / (double) steps;
    }

    public double mse() {
      return squared / (double) steps;
    }
  }

  private static final long MOST_FORECAST_VALUES = 1 << 22;

  private final Grid grid;
  private final Map<Part, Map<OrlSettings, Errors>> totals = new HashMap<>();

  /** Runs it. Each batch's experts are computed once, for all points. */
  public Sweep(
      RunInputs inputs, Grid grid, Predicate<String> isTest, Engine engine, Progress progress) {
    this.grid = grid;
    int longest =
        Batch.mostSteps(
            inputs.batches().stream().filter(batch -> !isTest.test(batch.video().name())).toList());
    if (longest == 0) {
      throw new BadInputException(
          "a sweep chooses on training scenes, and this data has none with a walk that is long"
              + " enough; add some, or name the test scenes with --test");
    }
    for (double horizon : grid.values(Axis.HORIZON)) {
      Limits.check(
          horizon < longest,
          "--horizon",
          "under " + longest + " steps, the longest training episode",
          (int) horizon);
    }
    List<List<OrlSettings>> families = grid.families();
    // A GPU runs families side by side, so with many of them a few episodes fill it.
    long learners = engine.preferredLearners() / families.size();
    int shortest = Collections.min(grid.values(Axis.HORIZON)).intValue();
    inputs.forEachGroup(
        inputs.batches(),
        learners,
        shortest,
        progress,
        group -> add(group, families, isTest, engine));
  }

  /** Parts are summed apart, so that the order of each sum does not depend on the grouping. */
  private record Part(boolean test, boolean gapped) {}

  /** An episode, and the totals that it counts towards. */
  private record Entry(Episode episode, Problem problem, Map<OrlSettings, Errors> totals) {}

  private void add(
      List<PathPrefetcher.Ready> group,
      List<List<OrlSettings>> families,
      Predicate<String> isTest,
      Engine engine) {
    List<Entry> whole = new ArrayList<>();
    List<Entry> gapped = new ArrayList<>();
    for (PathPrefetcher.Ready ready : group) {
      for (Item item : ready.items()) {
        Episode episode = item.episode();
        boolean allSeen = episode.scored(0).cardinality() == episode.steps();
        Part part = new Part(isTest.test(ready.batch().video().name()), !allSeen);
        (allSeen ? whole : gapped)
            .add(
                new Entry(
                    episode,
                    item.problem(),
                    totals.computeIfAbsent(part, absent -> new HashMap<>())));
      }
    }
    // An engine's sums count every step, so episodes with gaps are scored from their forecasts.
    add(whole, false, families, engine);
    long values = 0;
    for (int from = 0, to = 0; to < gapped.size(); ) {
      values += forecastValues(gapped.get(to++), families.get(0).size());
      if (values >= MOST_FORECAST_VALUES || to == gapped.size()) {
        add(gapped.subList(from, to), true, families, engine);
        from = to;
        values = 0;
      }
    }
  }

  private static long forecastValues(Entry entry, int blends) {
    return (long) entry.problem().steps() * entry.problem().dimension() * blends;
  }

  private static void add(
      List<Entry> entries, boolean gapped, List<List<OrlSettings>> families, Engine engine) {
    List<Task> tasks = families.stream().map(family -> task(family, gapped)).toList();
    engine.runAll(
        entries.stream().map(Entry::problem).toList(),
        tasks,
        (outcomes, f) -> {
          List<OrlSettings> family = families.get(f);
          for (int i = 0; i < entries.size(); i++) {
            for (int j = 0; j < family.size(); j++) {
              Errors errors = errors(entries.get(i), tasks.get(f), outcomes.get(i).blends().get(j));
              entries.get(i).totals().merge(family.get(j), errors, Errors::plus);
            }
          }
        });
  }

  private static Task task(List<OrlSettings> family, boolean keepForecasts) {
    OrlSettings first = family.get(0);
    return new Task(
        first.horizon(),
        Optional.of(first.learning()),
        family.stream().map(OrlSettings::weighting).toList(),
        keepForecasts);
  }

  private static Errors errors(Entry entry, Task task, Blend blend) {
    if (!task.keepForecasts()) {
      return new Errors(blend.distance(), blend.squared(), task.scoredSteps(entry.problem()));
    }
    Errors errors = Errors.NONE;
    for (int made : entry.episode().scored(task.horizon()).stream().toArray()) {
      double squared = 0;
      for (int d = 0; d < blend.forecasts().length; d++) {
        double miss =
            blend.forecasts()[d][made] - entry.problem().truth()[d][made + task.horizon()];
        squared += miss * miss;
      }
      errors = errors.plus(new Errors(Math.sqrt(squared), squared, 1));
    }
    return errors;
  }

  public Grid grid() {
    return grid;
  }

  public Errors train(OrlSettings point) {
    return total(false, point);
  }

  public Errors test(OrlSettings point) {
    return total(true, point);
  }

  private Errors total(boolean test, OrlSettings point) {
    return Stream.of(false, true)
        .map(
            gapped ->
                totals
                    .getOrDefault(new Part(test, gapped), Map.of())
                    .getOrDefault(point, Errors.NONE))
        .reduce(Errors.NONE, Errors::plus);
  }

  /**
   * For each horizon, the point with the least training ADE. Horizons are different tasks, and do
   * not compete.
   */
  public List<OrlSettings> chosen() {
    return grid.values(Axis.HORIZON).stream()
        .map(
            k ->
                grid.points().stream()
                    .filter(point -> point.horizon() == k)
                    .min(Comparator.comparingDouble(point -> train(point).ade()))
                    .orElseThrow())
        .toList();
  }
}
