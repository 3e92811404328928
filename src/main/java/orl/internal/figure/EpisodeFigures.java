package orl.internal.figure;

import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import orl.internal.engine.Problem;
import orl.internal.io.Photos;
import orl.internal.method.EpisodeForecast;
import orl.internal.method.Kalman;
import orl.internal.method.Method;
import orl.internal.method.Orl;
import orl.internal.method.paper.StepwiseOrl;
import orl.internal.score.EpisodeDetail;
import orl.internal.score.EpisodeScore;
import orl.internal.score.MethodInfo;
import orl.internal.score.RunDescription;
import orl.internal.support.Decimals;
import orl.internal.support.Spread;

/**
 * The figures of one episode, for the report and for {@code plot}.
 *
 * @param methods those to draw; each has the same pen in every figure
 */
public record EpisodeFigures(EpisodeDetail detail, RunDescription run, List<MethodInfo> methods) {
  private static final String TIME = "time since t = 0 (s)";
  private static final int MOST_EXPERTS = 40;
  private static final int NAMED_EXPERTS = 5;
  private static final int EXPERT_POINTS = 30;
  private static final int CIRCLES = 6;

  /** All that {@code plot} draws, by the ends of their file names. */
  public Map<String, Figure> all() {
    Map<String, Figure> figures = new LinkedHashMap<>();
    figures.put(
        "paths",
        paths(
            title("Paths"),
            Photos.readIfThere(detail.photo()),
            method -> method.role() == Method.Role.CONTENDER || method.name().equals(Kalman.NAME)));
    List<Series> errors = errors(MethodInfo::label);
    for (MethodInfo method : methods) {
      if (method.radius()) {
        double[] radii = forecast(method).radii();
        errors.add(
            overTime(
                method.name() + " radius",
                Pen.line(pen(method).colour(), 0.8, 1, 2),
                made -> radii[made]));
      }
    }
    figures.put("error", logChart("Instantaneous error", "distance", errors));
    List<Series> sums = errors(MethodInfo::label);
    sums.forEach(line -> Arrays.parallelPrefix(line.y(), Double::sum));
    figures.put("cumulative", logChart("Cumulative error", "summed distance", sums));
    // The engines keep no weights, so they are replayed, which holds all of an episode's learners.
    if (run.has(Orl.NAME)
        && StepwiseOrl.bytes(run.data().dimension(), detail.paths().experts(), run.settings().orl())
            < Runtime.getRuntime().maxMemory() / 4) {
      figures.put("weights", weights());
    }
    return figures;
  }

  private String title(String title) {
    return title + (run.data().simulated() ? " (simulated data)" : "");
  }

  private Pen pen(MethodInfo method) {
    return Pen.series(methods.indexOf(method));
  }

  private EpisodeForecast forecast(MethodInfo method) {
    return detail.forecasts().byMethod().get(method.name());
  }

  /** The errors on a linear axis, with each method's mean in the legend. */
  public Figure errors() {
    List<Series> lines =
        errors(
            m ->
                m.name()
                    + ", mean "
                    + Decimals.error(run.units().length(detail.score().ade(m.name()))));
    return Chart.lines(TIME, y -> Axis.linear("error (" + run.units().name() + ")", 0, y), lines)
        .figure("Its errors", "");
  }

  private List<Series> errors(Function<MethodInfo, String> name) {
    return methods.stream()
        .map(
            m ->
                overTime(
                    name.apply(m), pen(m), made -> detail.forecasts().error(forecast(m), made)))
        .collect(Collectors.toCollection(ArrayList::new));
  }

  /** A length in pixels for each scored forecast, against the time that was forecast. */
  private Series overTime(String name, Pen pen, IntToDoubleFunction pixels) {
    return Series.of(
        name,
        pen,
        detail.forecasts().scored(),
        made -> (made + run.horizon()) / run.stepsPerSecond(),
        made -> run.units().length(pixels.applyAsDouble(made)));
  }

  private Figure logChart(String title, String measure, List<Series> lines) {
    return Chart.lines(
            TIME, y -> Axis.logarithmic(measure + " (" + run.units().name() + ")", y), lines)
        .figure(title(title), "");
  }

  /**
   * The walk, the forecasts of the {@code shown} methods with some radii, and the offline paths.
   */
  public Figure paths(String title, Optional<BufferedImage> photo, Predicate<MethodInfo> shown) {
    double[][] truth = detail.forecasts().truth();
    int[] scored = detail.forecasts().scored();
    List<Series> lines = new ArrayList<>();
    lines.add(path("walk", Pen.line(Pen.BLACK, 1.3), truth, Series.upTo(truth[0].length)));
    lines.add(
        path(
            "past",
            Pen.line(Pen.BLACK, 1.3, 3, 3),
            detail.past(),
            Series.upTo(detail.past()[0].length)));
    methods.stream()
        .filter(shown)
        .forEach(m -> lines.add(path(m.label(), pen(m), forecast(m).positions(), scored)));
    Chart chart =
        Chart.map(Chart.WIDTH, lines.subList(0, Math.min(3, lines.size())), photo, run.units());
    List<double[][]> steps =
        Spread.of(truth[0].length, EXPERT_POINTS).mapToObj(detail.paths()::at).toList();
    for (int i = 0;
        run.has(Orl.NAME) && i < Math.min(detail.paths().experts(), MOST_EXPERTS);
        i++) {
      int expert = i;
      lines.add(
          Series.of(
              "offline paths",
              Pen.line(0x777777, 0.5),
              Series.upTo(steps.size()),
              t -> steps.get(t)[expert][0],
              t -> steps.get(t)[expert][1]));
    }
    chart.add(lines).dot(truth[0][0], truth[1][0], 3, Pen.fill(Pen.BLACK));
    for (MethodInfo method : methods.stream().filter(shown).filter(MethodInfo::radius).toList()) {
      double[][] centres = forecast(method).positions();
      Pen thin = Pen.line(pen(method).colour(), 0.6);
      Spread.of(scored.length, CIRCLES)
          .map(i -> scored[i])
          .forEach(
              made ->
                  chart.dot(
                      centres[0][made],
                      centres[1][made],
                      chart.length(forecast(method).radii()[made]),
                      thin));
      chart.key("radius", thin);
    }
    EpisodeScore.Id id = detail.score().id();
    return chart.figure(
        title,
        Decimals.format(
            "Scene %s, track %s, episode %d, from frame %d, at the dot.",
            id.scene(), id.track(), id.episode(), id.frame()));
  }

  private static Series path(String name, Pen pen, double[][] positions, int[] steps) {
    return Series.of(name, pen, steps, t -> positions[0][t], t -> positions[1][t]);
  }

  /** The experts that carried the most weight get a colour and a name. */
  private Figure weights() {
    int steps = detail.forecasts().steps();
    Problem problem =
        new Problem(
            detail.forecasts().truth(), detail.paths().expand(steps), detail.paths().experts());
    double[][] weights = StepwiseOrl.weightsOver(problem, run.settings().orl());
    double[] totals = Arrays.stream(weights).mapToDouble(own -> Arrays.stream(own).sum()).toArray();
    List<Series> lines = new ArrayList<>();
    IntStream.range(0, weights.length)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -totals[i]))
        .limit(MOST_EXPERTS)
        .forEach(
            i -> {
              boolean named = lines.size() < NAMED_EXPERTS;
              lines.add(
                  Series.of(
                      named ? "expert " + i : "",
                      named ? Pen.series(lines.size()) : Pen.line(0xB8B8B8, 0.8),
                      Series.upTo(weights[i].length),
                      t -> t / run.stepsPerSecond(),
                      t -> weights[i][t]));
            });
    return Chart.lines(TIME, y -> Axis.between("weight", -0.02, 1.02), lines)
        .figure(
            title("Weights of orl" + (run.settings().orl().hindsight() ? " (hindsight)" : "")), "");
  }
}
