package orl.internal.method;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import orl.internal.engine.Engine;
import orl.internal.engine.Learning;
import orl.internal.engine.Outcome;
import orl.internal.engine.Problem;
import orl.internal.engine.Task;
import orl.internal.engine.Weighting;
import orl.internal.experts.Episode;
import orl.internal.experts.PathPrefetcher.Item;
import orl.internal.method.paper.OrlSettings;
import orl.internal.motion.SceneMap;
import orl.internal.support.StageTimer;
import orl.internal.support.Workers;

/** Runs every method on a batch of episodes. All online learning goes through the engine. */
public record Methods(
    Engine engine,
    Workers workers,
    OrlSettings orl,
    Plus plus,
    double stepsPerSecond,
    boolean ablation,
    StageTimer clock) {

  /** Every item must have a step to score. */
  public List<Forecasts> run(List<Item> items, SceneMap map) {
    int k = orl.horizon();
    List<Integer> each = IntStream.range(0, items.size()).boxed().toList();
    List<Problem> problems = workers.map(items, (worker, item) -> item.problem());
    List<double[][]> walks = items.stream().map(item -> withHistory(item.episode())).toList();
    List<Outcome> learned = solve(problems, orl.task(true));
    List<Outcome> offline =
        solve(
            problems,
            new Task(k, Optional.empty(), List.of(orl.weighting(), Plus.PATH_WEIGHTS), true));
    Map<Method, List<double[][]>> all = new EnumMap<>(Method.class);
    all.put(Method.ORL, forecasts(learned, 0));
    all.put(
        Method.ONLINE,
        forecasts(
            solve(
                problems.stream().map(p -> Problem.unadvised(p.truth())).toList(), orl.task(true)),
            0));
    all.put(Method.OFFLINE_EXPERTS, forecasts(offline, 0));
    all.put(
        Method.BEST_OFFLINE,
        each.stream().map(i -> bestPath(problems.get(i), offline.get(i))).toList());
    all.put(
        Method.CONSTANT_VELOCITY,
        each.stream().map(i -> constantVelocity(walks.get(i), problems.get(i).steps())).toList());

    List<double[][]> paths = forecasts(offline, 1);
    Optional<Learning> learning = Optional.of(plus.learning());
    Weighting weights = plus.weighting(true);
    List<PlusProblem> posed = pose(walks, problems, paths, map);
    all.put(Method.ORL_PLUS, blend(posed, learning, weights));
    if (ablation) {
      Weighting fixed = new Weighting(0, 1, 0, weights.prior(), false);
      all.put(Method.PLUS_NO_CORRECTION, blend(posed, Optional.empty(), weights));
      all.put(Method.PLUS_FIXED_WEIGHTS, blend(posed, learning, fixed));
      all.put(Method.PLUS_NO_ONLINE_LEARNING, blend(posed, Optional.empty(), fixed));
      all.put(
          Method.PLUS_NO_PATHS,
          blend(pose(walks, problems, null, map), learning, plus.weighting(false)));
      all.put(
          Method.PLUS_NO_SCENE,
          blend(pose(walks, problems, paths, SceneMap.NONE), learning, weights));
    }
    List<Forecasts> results = new ArrayList<>();
    for (int i : each) {
      double[] losses = learned.get(i).expertLoss();
      double[][][] positions =
          all.values().stream().map(list -> list.get(i)).toArray(double[][][]::new);
      double[] radii = posed.get(i).radii(plus, positions[Method.ORL_PLUS.index()]);
      results.add(
          new Forecasts(k, problems.get(i).truth(), positions, radii, losses[least(losses)]));
    }
    return results;
  }

  private double[][] withHistory(Episode episode) {
    int before = Math.max(plus.history(), ConstantVelocity.window(stepsPerSecond));
    return episode
        .walk()
        .positions(Math.max(0, episode.start() - before), episode.start() + episode.steps());
  }

  private List<PlusProblem> pose(
      List<double[][]> walks, List<Problem> problems, List<double[][]> paths, SceneMap map) {
    List<Integer> each = IntStream.range(0, walks.size()).boxed().toList();
    return clock.time(
        "motion_head",
        () ->
            workers.map(
                each,
                (worker, i) ->
                    PlusProblem.of(
                        plus,
                        plus.head(map),
                        walks.get(i),
                        problems.get(i).truth(),
                        paths == null ? null : paths.get(i))));
  }

  private List<double[][]> blend(
      List<PlusProblem> posed, Optional<Learning> learning, Weighting weighting) {
    Task task = new Task(orl.horizon(), learning, List.of(weighting), true);
    return forecasts(solve(posed.stream().map(PlusProblem::problem).toList(), task), 0);
  }

  private List<Outcome> solve(List<Problem> problems, Task task) {
    return problems.isEmpty() ? List.of() : clock.time("engine", () -> engine.run(problems, task));
  }

  private static List<double[][]> forecasts(List<Outcome> outcomes, int blend) {
    return outcomes.stream().map(outcome -> outcome.blends().get(blend).forecasts()).toList();
  }

  private double[][] bestPath(Problem problem, Outcome uncorrected) {
    int best = least(uncorrected.expertLoss());
    double[][] path = new double[problem.dimension()][problem.steps() - orl.horizon()];
    for (int d = 0; d < path.length; d++) {
      for (int t = orl.horizon(); t < problem.steps(); t++) {
        path[d][t - orl.horizon()] = problem.advice()[d][t * problem.experts() + best];
      }
    }
    return path;
  }

  private double[][] constantVelocity(double[][] walk, int steps) {
    double[][] path = new double[walk.length][steps - orl.horizon()];
    for (int d = 0; d < path.length; d++) {
      for (int t = 0; t < path[d].length; t++) {
        path[d][t] =
            ConstantVelocity.forecast(
                walk[d], walk[d].length - steps + t, orl.horizon(), stepsPerSecond);
      }
    }
    return path;
  }

  private static int least(double[] values) {
    return IntStream.range(0, values.length)
        .reduce((a, b) -> values[b] < values[a] ? b : a)
        .orElseThrow();
  }
}
