package orl.internal.report;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import orl.internal.method.Forecasts;
import orl.internal.method.Method;
import orl.internal.method.paper.StepwiseOrl;
import orl.internal.score.EpisodeDetail;
import orl.internal.score.ErrorOverTime;
import orl.internal.score.RunDescription;

/** Figures of errors and weights against time. */
public final class ErrorFigures {
  private static final String TIME = "time since t = 0 (s)";
  private static final List<Method> DRAWN = Method.of(false);

  private ErrorFigures() {}

  /** The figures of one episode, by the stem of their file names. */
  public static Map<String, Figure> of(EpisodeDetail portrait, RunDescription setup) {
    Map<String, Figure> figures = new LinkedHashMap<>();
    figures.put("paths", SceneFigure.of(portrait, setup));
    figures.put("error", instantaneous(portrait.forecasts(), setup));
    figures.put("cumulative", cumulative(portrait.forecasts(), setup));
    // The engines keep no weights, so they are replayed, which holds all of an episode's learners.
    if (StepwiseOrl.bytes(
            setup.dimension(),
            portrait.paths().experts(),
            setup.horizon(),
            setup.settings().orl().learning())
        < Runtime.getRuntime().maxMemory() / 4) {
      figures.put("weights", weights(portrait, setup));
    }
    return figures;
  }

  static Figure overTime(ErrorOverTime overTime, RunDescription setup) {
    Curves curves = new Curves();
    for (Method method : DRAWN) {
      curves.add(
          label(method, setup),
          Style.of(method),
          Style.solid(2),
          overTime.used(),
          bin -> overTime.centre(bin, setup.horizon()) / setup.stepsPerSecond(),
          bin -> setup.units().length(overTime.ade(method, bin)));
    }
    return new Figure(
        Style.chart(
            title("Mean error against time", setup),
            curves.logPlot(TIME, "ADE (" + setup.units().name() + ")"),
            true),
        900);
  }

  private static Figure instantaneous(Forecasts forecasts, RunDescription setup) {
    Curves curves = errors(forecasts, setup, errors -> {});
    curves.add(
        "orl-plus radius",
        Style.of(Method.ORL_PLUS),
        Style.dashed(1.2),
        forecasts.radii().length,
        seconds(setup),
        i -> setup.units().length(forecasts.radii()[i]));
    return new Figure(
        Style.chart(
            title("Instantaneous error", setup),
            curves.logPlot(TIME, "distance (" + setup.units().name() + ")"),
            true),
        Figure.WIDTH);
  }

  private static Figure cumulative(Forecasts forecasts, RunDescription setup) {
    Curves curves = errors(forecasts, setup, errors -> Arrays.parallelPrefix(errors, Double::sum));
    return new Figure(
        Style.chart(
            title("Cumulative error", setup),
            curves.logPlot(TIME, "summed distance (" + setup.units().name() + ")"),
            true),
        Figure.WIDTH);
  }

  private static Curves errors(
      Forecasts forecasts, RunDescription setup, Consumer<double[]> transform) {
    Curves curves = new Curves();
    for (Method method : DRAWN) {
      double[] errors =
          IntStream.range(forecasts.horizon(), forecasts.steps())
              .mapToDouble(
                  t -> setup.units().length(Math.sqrt(forecasts.squaredError(method.index(), t))))
              .toArray();
      transform.accept(errors);
      curves.add(
          label(method, setup),
          Style.of(method),
          Style.solid(1.5),
          errors.length,
          seconds(setup),
          i -> errors[i]);
    }
    return curves;
  }

  private static IntToDoubleFunction seconds(RunDescription setup) {
    return scored -> (setup.horizon() + scored) / setup.stepsPerSecond();
  }

  /** The experts that carried the most weight get a colour and a name. */
  private static Figure weights(EpisodeDetail portrait, RunDescription setup) {
    double[][] weights = portrait.weights(setup.settings().orl());
    double[] totals = Arrays.stream(weights).mapToDouble(own -> Arrays.stream(own).sum()).toArray();
    List<Integer> order =
        IntStream.range(0, weights.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -totals[i]))
            .limit(SceneFigure.MOST_EXPERTS)
            .toList();
    Curves curves = new Curves();
    for (int rank = 0; rank < order.size(); rank++) {
      double[] own = weights[order.get(rank)];
      boolean leads = rank < Style.PALETTE.size() - 1;
      curves.add(
          leads ? "expert " + order.get(rank) : "",
          leads ? Style.PALETTE.get(rank) : Style.FAINT,
          Style.solid(leads ? 1.8 : 1),
          own.length,
          t -> t / setup.stepsPerSecond(),
          t -> own[t]);
    }
    var share = Style.linear("weight");
    share.setRange(-0.02, 1.02);
    return new Figure(
        Style.chart(
            title("Weights of " + label(Method.ORL, setup), setup),
            curves.plot(Style.linear(TIME), share),
            true),
        Figure.WIDTH);
  }

  static String label(Method method, RunDescription setup) {
    return method
        + (method.usesHindsight(setup.settings().orl().hindsight()) ? " (hindsight)" : "");
  }

  static String title(String title, RunDescription setup) {
    return title + (setup.simulated() ? " (simulated data)" : "");
  }
}
