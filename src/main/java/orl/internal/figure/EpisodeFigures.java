package orl.internal.figure;

import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import orl.internal.engine.Problem;
import orl.internal.method.EpisodeForecast;
import orl.internal.method.Orl;
import orl.internal.method.paper.StepwiseOrl;
import orl.internal.score.EpisodeDetail;
import orl.internal.score.EpisodeScore;
import orl.internal.score.MethodInfo;
import orl.internal.score.RunDescription;
import orl.internal.support.Decimals;
import orl.internal.support.Spread;

/**
 * The figures of one episode, for the report and for {@link EpisodePlot}.
 *
 * @param methods those to draw; each has the same pen in every figure
 */
public record EpisodeFigures(EpisodeDetail detail, RunDescription run, List<MethodInfo> methods) {
  static final String TIME = "time since t = 0 (s)";
  private static final int MOST_EXPERTS = 40;
  private static final int NAMED_EXPERTS = 5;
  private static final int EXPERT_POINTS = 30;
  private static final int CIRCLES = 6;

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
                m.label()
                    + ", mean "
                    + Decimals.error(run.units().length(detail.score().ade(m.name()))));
    return Chart.lines(TIME, y -> Axis.linear("error (" + run.units().name() + ")", 0, y), lines)
        .figure("Its errors", "");
  }

  /** A dotted line for each method that has a radius. */
  List<Series> radii() {
    return methods.stream()
        .filter(MethodInfo::radius)
        .map(
            m ->
                overTime(
                    m.name() + " radius",
                    Pen.line(pen(m).colour(), 0.8, 1, 2),
                    made -> forecast(m).radii()[made]))
        .toList();
  }

  List<Series> errors(Function<MethodInfo, String> name) {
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

  /**
   * The walk, the forecasts of the {@code shown} methods with some radii, and the offline paths.
   *
   * @param stride draws every n-th forecast only, each with a dot if n is over 1
   */
  public Figure paths(
      String title, Optional<BufferedImage> photo, Predicate<MethodInfo> shown, int stride) {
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
    // The view holds the walk, and the forecasts that stay within the walk's length of it.
    List<Series> inView = new ArrayList<>(lines);
    int[] drawn =
        Spread.of(scored.length, 1 + (scored.length + stride - 2) / stride)
            .map(i -> scored[i])
            .toArray();
    for (MethodInfo method : methods.stream().filter(shown).toList()) {
      lines.add(path(method.label(), pen(method), forecast(method).positions(), drawn));
      if (Arrays.stream(scored)
          .allMatch(
              made ->
                  detail.forecasts().error(forecast(method), made) <= detail.score().travelled())) {
        inView.add(lines.get(lines.size() - 1));
      }
    }
    List<Series> futures =
        detail.futures().stream()
            .map(future -> Series.path("", Pen.future(future.probability()), future.points()))
            .toList();
    inView.addAll(futures);
    List<Series> dotted = stride > 1 ? List.copyOf(lines.subList(2, lines.size())) : List.of();
    Chart chart = Chart.map(Chart.WIDTH, inView, photo, run.units());
    List<double[][]> steps =
        Spread.of(truth[0].length, EXPERT_POINTS).mapToObj(detail.paths()::at).toList();
    for (int i = 0;
        futures.isEmpty()
            && hasOfflinePaths()
            && i < Math.min(detail.paths().experts(), MOST_EXPERTS);
        i++) {
      int expert = i;
      lines.add(
          Series.of(
              "offline paths",
              Pen.line(0x777777, 0.5).withOpacity(0.6),
              Series.upTo(steps.size()),
              t -> steps.get(t)[expert][0],
              t -> steps.get(t)[expert][1]));
    }
    lines.addAll(Math.min(2, lines.size()), futures);
    chart.add(lines).dot(truth[0][0], truth[1][0], 3, Pen.fill(Pen.BLACK));
    dotted.forEach(chart::dots);
    for (Series future : futures) {
      int end = future.x().length - 1;
      chart.dot(
          future.x()[end],
          future.y()[end],
          0.6 + future.pen().width(),
          Pen.fill(future.pen().colour()).withOpacity(future.pen().opacity()));
    }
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
    if (!futures.isEmpty()) {
      chart.key("a future of 5%", Pen.future(0.05));
      chart.key("of 50%", Pen.future(0.5));
    }
    EpisodeScore.Id id = detail.score().id();
    return chart.figure(
        title,
        Decimals.format(
            "Scene %s, track %s, episode %d, from frame %d, at the dot.",
            id.scene(), id.track(), id.episode(), id.frame()));
  }

  boolean hasOfflinePaths() {
    return Stream.of(Orl.NAME, "offline-experts", "best-offline").anyMatch(run::has);
  }

  private static Series path(String name, Pen pen, double[][] positions, int[] steps) {
    return Series.of(name, pen, steps, t -> positions[0][t], t -> positions[1][t]);
  }

  /** orl's weights as {@code [expert][t]}; empty without orl, or if they need too much memory. */
  Optional<double[][]> weights() {
    // The engines keep no weights, so they are replayed, which holds all of an episode's learners.
    int experts = detail.paths().experts();
    if (methods.stream().noneMatch(method -> method.name().equals(Orl.NAME))
        || StepwiseOrl.bytes(run.data().dimension(), experts, run.settings().orl())
            > Runtime.getRuntime().maxMemory() / 4) {
      return Optional.empty();
    }
    double[][] advice = detail.paths().expand(detail.forecasts().steps());
    return Optional.of(
        StepwiseOrl.weightsOver(
            new Problem(detail.forecasts().truth(), advice, experts), run.settings().orl()));
  }

  /** The experts that carried the most weight get a colour and a name. */
  Figure weights(String title, double[][] weights) {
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
    return Chart.lines(TIME, y -> Axis.between("weight", -0.02, 1.02), lines).figure(title, "");
  }
}
