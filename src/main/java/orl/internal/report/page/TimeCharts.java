package orl.internal.report.page;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import orl.internal.method.Orl;
import orl.internal.report.Captions;
import orl.internal.score.ErrorOverTime;
import orl.internal.score.ErrorTally;
import orl.internal.score.Results;
import orl.internal.score.RunDescription;
import orl.internal.score.SceneDigest;

/** The report's charts of error and coverage against time and horizon. */
record TimeCharts(Results results, List<String> methods) {
  /** A bin is joined to the next until it has this share of all steps. */
  private static final double LEAST_SHARE = 0.02;

  private RunDescription run() {
    return results.run();
  }

  private String errorLabel() {
    return "mean error (" + run().units().name() + ")";
  }

  Optional<LineChart> byHorizon(SceneDigest digest) {
    SceneDigest.ByHorizon errors = digest.byHorizon();
    double[] seconds =
        IntStream.concat(IntStream.of(0), Arrays.stream(errors.steps()))
            .mapToDouble(step -> step / run().stepsPerSecond())
            .toArray();
    List<LineChart.Series> series =
        errors.errors().entrySet().stream()
            .map(
                method ->
                    new LineChart.Series(
                        method.getKey(),
                        seconds,
                        DoubleStream.concat(
                                DoubleStream.of(0),
                                Arrays.stream(method.getValue()).map(run().units()::length))
                            .toArray()))
            .toList();
    return series.isEmpty()
        ? Optional.empty()
        : Optional.of(
            LineChart.of(
                "Error by horizon",
                "On a sample from the start of "
                    + digest.scene()
                    + ", from each track's second position, with nothing learned beforehand.",
                "seconds ahead",
                errorLabel(),
                0,
                series));
  }

  /** Error and coverage by the time at the site; none for shards that did not record them. */
  List<LineChart> atSite() {
    Map<String, List<ErrorTally>> all = results.tally().overTime().atSite();
    List<ErrorTally> bins = all.get(run().lead());
    List<int[]> spans = spans(bins);
    if (spans.isEmpty()) {
      return List.of();
    }
    double total = run().plan().siteSeconds();
    double unit = total > 3 * 3600 ? 3600 : total > 300 ? 60 : 1;
    String axis =
        (unit == 1 ? "seconds" : unit == 60 ? "minutes" : "hours") + " since the scene's first row";
    double[] x =
        means(
            spans,
            bins,
            bin -> bins.get(bin).count() * ErrorOverTime.secondsAtSite(bin, run()) / unit);
    Function<String, double[]> error =
        method ->
            means(
                spans,
                bins,
                bin ->
                    run().units().length(all.get(method).get(bin).mean() * bins.get(bin).count()));
    List<LineChart> charts = new ArrayList<>();
    charts.add(
        LineChart.of(
            "Error by time at the site",
            "All scenes together, each from its own start. The crowd changes too, so compare the"
                + " lines.",
            axis,
            errorLabel(),
            0,
            methods.stream()
                .map(method -> new LineChart.Series(method, x, error.apply(method)))
                .toList()));
    double[] lead = error.apply(run().lead());
    double[] plain = error.apply(methods.get(1));
    charts.add(
        LineChart.of(
            "The gain by time at the site",
            "How much less " + run().lead() + " is off than " + methods.get(1) + ".",
            axis,
            "error saved (%)",
            0,
            List.of(
                new LineChart.Series(
                    run().lead(),
                    x,
                    IntStream.range(0, x.length)
                        .mapToDouble(i -> 100 * (plain[i] - lead[i]) / Math.max(plain[i], 1e-9))
                        .toArray()))));
    double asked = 100 * run().settings().coverage();
    charts.add(
        LineChart.of(
            "Coverage against its target",
            new Captions(results).coverage(results.overall()),
            axis,
            "within the radius (%)",
            Math.max(0, asked - 10),
            List.of(
                new LineChart.Series(
                    "held",
                    x,
                    means(
                        spans,
                        bins,
                        bin -> 100 * bins.get(bin).coverage() * bins.get(bin).count())),
                new LineChart.Series(
                    "asked", x, DoubleStream.generate(() -> asked).limit(x.length).toArray()))));
    return charts;
  }

  /** The paper's claim about the start of an episode; empty without orl. */
  Optional<LineChart> inEpisode() {
    Map<String, List<ErrorTally>> bins = results.tally().overTime().inEpisode();
    double[] x =
        Arrays.stream(ErrorOverTime.used(bins))
            .mapToDouble(bin -> ErrorOverTime.secondsInEpisode(bin, run()))
            .toArray();
    return !run().has(Orl.NAME)
        ? Optional.empty()
        : Optional.of(
            LineChart.of(
                "The paper's transient",
                "The paper claims a better start than a purely online learner has. Late times"
                    + " average over the longer walks only.",
                "seconds into the episode",
                "log10 of " + errorLabel(),
                Double.POSITIVE_INFINITY,
                run().mainMethods().stream()
                    .limit(5)
                    .map(
                        method ->
                            new LineChart.Series(
                                method.label(),
                                x,
                                Arrays.stream(ErrorOverTime.used(bins))
                                    .mapToDouble(
                                        bin ->
                                            Math.log10(
                                                Math.max(
                                                    1e-3,
                                                    run()
                                                        .units()
                                                        .length(
                                                            bins.get(method.name())
                                                                .get(bin)
                                                                .mean()))))
                                    .toArray()))
                    .toList()));
  }

  /** Runs of bins that each hold enough steps to be worth a point. */
  private static List<int[]> spans(List<ErrorTally> bins) {
    double least = LEAST_SHARE * ErrorTally.sum(bins.stream()).count();
    int[] used = ErrorOverTime.used(Map.of("", bins));
    List<int[]> spans = new ArrayList<>();
    double held = 0;
    for (int from = 0, to = 0; to < used.length; to++) {
      held += bins.get(used[to]).count();
      if (held >= least) {
        spans.add(Arrays.copyOfRange(used, from, to + 1));
        from = to + 1;
        held = 0;
      }
    }
    return spans;
  }

  private static double[] means(List<int[]> spans, List<ErrorTally> bins, IntToDoubleFunction sum) {
    return spans.stream()
        .mapToDouble(
            span ->
                Arrays.stream(span).mapToDouble(sum).sum()
                    / Arrays.stream(span).mapToDouble(bin -> bins.get(bin).count()).sum())
        .toArray();
  }
}
