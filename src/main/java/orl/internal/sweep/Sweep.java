package orl.internal.sweep;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import orl.internal.engine.Engine;
import orl.internal.engine.Outcome;
import orl.internal.engine.Outcome.Blend;
import orl.internal.engine.Problem;
import orl.internal.engine.Task;
import orl.internal.experts.Batch;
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

  private final Grid grid;
  private final Map<OrlSettings, Errors> train = new HashMap<>();
  private final Map<OrlSettings, Errors> test = new HashMap<>();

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
    inputs.forEach(
        inputs.batches(),
        progress,
        ready -> {
          Map<OrlSettings, Errors> totals =
              isTest.test(ready.batch().video().name()) ? test : train;
          List<Problem> all = ready.items().stream().map(Item::problem).toList();
          families.forEach(family -> add(family, all, engine, totals));
        });
  }

  private static void add(
      List<OrlSettings> family, List<Problem> all, Engine engine, Map<OrlSettings, Errors> totals) {
    OrlSettings first = family.get(0);
    List<Problem> problems =
        all.stream().filter(problem -> problem.steps() > first.horizon()).toList();
    if (problems.isEmpty()) {
      return;
    }
    Task task =
        new Task(
            first.horizon(),
            Optional.of(first.learning()),
            family.stream().map(OrlSettings::weighting).toList(),
            false);
    List<Outcome> outcomes = engine.run(problems, task);
    for (int i = 0; i < problems.size(); i++) {
      for (int j = 0; j < family.size(); j++) {
        Blend blend = outcomes.get(i).blends().get(j);
        totals.merge(
            family.get(j),
            new Errors(blend.distance(), blend.squared(), task.scoredSteps(problems.get(i))),
            Errors::plus);
      }
    }
  }

  public Grid grid() {
    return grid;
  }

  public Errors train(OrlSettings point) {
    return train.getOrDefault(point, Errors.NONE);
  }

  public Errors test(OrlSettings point) {
    return test.getOrDefault(point, Errors.NONE);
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
