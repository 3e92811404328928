package orl.internal.figure;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import orl.internal.engine.Problem;
import orl.internal.method.EpisodeForecast;
import orl.internal.method.Orl;
import orl.internal.method.paper.StepwiseOrl;
import orl.internal.score.EpisodeDetail;
import orl.internal.score.Forecasts;
import orl.internal.score.MethodInfo;
import orl.internal.score.RunDescription;

/** Figures of errors and weights against time. */
public final class EpisodeFigures {
  private static final String TIME = "time since t = 0 (s)";

  private EpisodeFigures() {}

  /** The figures of one episode, by the stem of their file names. */
  public static Map<String, Figure> of(EpisodeDetail detail, RunDescription run) {
    Map<String, Figure> figures = new LinkedHashMap<>();
    figures.put("paths", SceneFigure.of(detail, run));
    figures.put("error", instantaneous(detail.forecasts(), run));
    figures.put("cumulative", cumulative(detail.forecasts(), run));
    // The engines keep no weights, so they are replayed, which holds all of an episode's learners.
    if (run.has(Orl.NAME)
        && StepwiseOrl.bytes(run.data().dimension(), detail.paths().experts(), run.settings().orl())
            < Runtime.getRuntime().maxMemory() / 4) {
      figures.put("weights", weights(detail, run));
    }
    return figures;
  }

  private static Figure instantaneous(Forecasts forecasts, RunDescription run) {
    Curves curves = errors(forecasts, run, errors -> {});
    double[] radii = forecasts.byMethod().get(run.lead()).radii();
    curves.add(
        run.lead() + " radius",
        Style.of(run.lead(), run),
        Style.dashed(1.2),
        forecasts.scored().length,
        seconds(forecasts, run),
        i -> run.units().length(radii[forecasts.scored()[i]]));
    return new Figure(
        Style.chart(
            title("Instantaneous error", run),
            curves.logPlot(TIME, "distance (" + run.units().name() + ")"),
            true),
        Figure.WIDTH);
  }

  private static Figure cumulative(Forecasts forecasts, RunDescription run) {
    Curves curves = errors(forecasts, run, errors -> Arrays.parallelPrefix(errors, Double::sum));
    return new Figure(
        Style.chart(
            title("Cumulative error", run),
            curves.logPlot(TIME, "summed distance (" + run.units().name() + ")"),
            true),
        Figure.WIDTH);
  }

  private static Curves errors(
      Forecasts forecasts, RunDescription run, Consumer<double[]> transform) {
    Curves curves = new Curves();
    for (MethodInfo method : run.mainMethods()) {
      EpisodeForecast forecast = forecasts.byMethod().get(method.name());
      double[] errors =
          Arrays.stream(forecasts.scored())
              .mapToDouble(made -> run.units().length(forecasts.error(forecast, made)))
              .toArray();
      transform.accept(errors);
      curves.add(
          method.label(),
          Style.of(method.name(), run),
          Style.solid(1.5),
          errors.length,
          seconds(forecasts, run),
          i -> errors[i]);
    }
    return curves;
  }

  private static IntToDoubleFunction seconds(Forecasts forecasts, RunDescription run) {
    return i -> (run.horizon() + forecasts.scored()[i]) / run.stepsPerSecond();
  }

  /** The experts that carried the most weight get a colour and a name. */
  private static Figure weights(EpisodeDetail detail, RunDescription run) {
    double[][] weights =
        StepwiseOrl.weightsOver(
            new Problem(
                detail.forecasts().truth(),
                detail.paths().expand(detail.forecasts().steps()),
                detail.paths().experts()),
            run.settings().orl());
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
      boolean leads = rank < 5;
      curves.add(
          leads ? "expert " + order.get(rank) : "",
          leads ? Style.PALETTE.get(rank) : Style.FAINT,
          Style.solid(leads ? 1.8 : 1),
          own.length,
          t -> t / run.stepsPerSecond(),
          t -> own[t]);
    }
    var share = Style.linear("weight");
    share.setRange(-0.02, 1.02);
    return new Figure(
        Style.chart(
            title("Weights of orl" + (run.settings().orl().hindsight() ? " (hindsight)" : ""), run),
            curves.plot(Style.linear(TIME), share),
            true),
        Figure.WIDTH);
  }

  static String title(String title, RunDescription run) {
    return title + (run.data().simulated() ? " (simulated data)" : "");
  }
}
