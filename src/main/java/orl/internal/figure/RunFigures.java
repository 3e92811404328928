package orl.internal.figure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import orl.internal.score.Comparison;
import orl.internal.score.CoverageGroups;
import orl.internal.score.ErrorOverTime;
import orl.internal.score.ErrorTally;
import orl.internal.score.Estimate;
import orl.internal.score.FutureTally;
import orl.internal.score.MethodInfo;
import orl.internal.score.Results;
import orl.internal.score.RunDescription;
import orl.internal.score.SceneDigest;
import orl.internal.support.Decimals;

/**
 * The report's charts of a whole run.
 *
 * @param methods those that get a line; the first is the run's lead method
 */
public record RunFigures(Results results, List<MethodInfo> methods) {
  /** A bin of time is joined to the next until it has this share of all steps. */
  private static final double LEAST_SHARE = 0.02;

  /** A method that is this many times worse than the lead method runs off the bar chart. */
  private static final double LONGEST_BAR = 3;

  private static final int ENOUGH_FOR_COVERAGE = 1000;

  private static final int FEWEST_IN_A_BIN = 50;

  private RunDescription run() {
    return results.run();
  }

  private String errorLabel() {
    return "mean error (" + run().units().name() + ")";
  }

  /** The mean errors of the {@code shown} methods, best first; empty if there are none. */
  public Optional<Figure> bars(
      String title, String caption, Comparison comparison, Predicate<MethodInfo> shown) {
    List<Comparison.Row> rows =
        comparison.rows().stream()
            .filter(row -> shown.test(row.method()))
            .sorted(Comparator.comparingDouble(row -> -row.ade().value()))
            .toList();
    double limit = LONGEST_BAR * comparison.rows().get(0).ade().value();
    double full =
        1e-9
            + comparison.rows().stream()
                .map(Comparison.Row::ade)
                .filter(ade -> ade.value() <= limit)
                .mapToDouble(ade -> ade.interval().isEmpty() ? ade.value() : ade.interval().get(1))
                .max()
                .orElseThrow();
    List<String> names = rows.stream().map(row -> row.method().name()).toList();
    Chart chart =
        new Chart(
            Chart.WIDTH,
            Axis.between(errorLabel(), 0, 1.35 * full),
            Axis.categories("", names, Integer.MAX_VALUE),
            width -> 24 * rows.size());
    for (int i = 0; i < rows.size(); i++) {
      Estimate ade = rows.get(i).ade();
      boolean lead = names.get(i).equals(run().lead());
      Pen pen = Pen.fill(lead ? Pen.series(0).colour() : 0xB9C0C7);
      chart.box(
          0, i - 0.36, ade.value(), i + 0.36, ade.value() > full ? pen.withOpacity(0.4) : pen);
      if (!ade.interval().isEmpty() && ade.interval().get(1) <= full) {
        chart.box(
            ade.interval().get(0), i - 0.04, ade.interval().get(1), i + 0.04, Pen.fill(Pen.BLACK));
      }
      chart.text(Decimals.error(ade.value()), 1.33 * full, i, 1, Pen.BLACK, lead);
    }
    return rows.isEmpty() ? Optional.empty() : Optional.of(chart.figure(title, caption));
  }

  public Optional<Figure> byHorizon(SceneDigest digest) {
    int[] steps = digest.byHorizon().steps();
    List<Series> lines = new ArrayList<>();
    digest
        .byHorizon()
        .errors()
        .forEach(
            (method, errors) ->
                lines.add(
                    Series.of(
                        method,
                        Pen.series(lines.size()),
                        Series.upTo(steps.length + 1),
                        i -> i == 0 ? 0 : steps[i - 1] / run().stepsPerSecond(),
                        i -> i == 0 ? 0 : run().units().length(errors[i - 1]))));
    String caption =
        "On a sample from the start of "
            + digest.scene()
            + ", from each track's second position, with nothing learned beforehand.";
    return lines.isEmpty()
        ? Optional.empty()
        : Optional.of(
            Chart.lines("seconds ahead", y -> Axis.linear(errorLabel(), 0, y), lines)
                .figure("Error by horizon", caption));
  }

  /** Error, gain and coverage by the time at the site; none for shards that did not record them. */
  public List<Figure> atSite(String coverageCaption) {
    Map<String, List<ErrorTally>> bins = results.tally().overTime().atSite();
    List<ErrorTally> lead = bins.get(run().lead());
    List<int[]> spans = spans(lead);
    if (spans.isEmpty()) {
      return List.of();
    }
    double total = run().plan().siteSeconds();
    double unit = total > 3 * 3600 ? 3600 : total > 300 ? 60 : 1;
    String axis =
        (unit == 1 ? "seconds" : unit == 60 ? "minutes" : "hours") + " since the scene's first row";
    BiFunction<Integer, Integer, ErrorTally> pooled =
        (method, span) ->
            ErrorTally.sum(
                Arrays.stream(spans.get(span)).mapToObj(bins.get(methods.get(method).name())::get));
    IntToDoubleFunction time =
        span ->
            Arrays.stream(spans.get(span))
                    .mapToDouble(
                        bin -> lead.get(bin).count() * ErrorOverTime.secondsAtSite(bin, run()))
                    .sum()
                / pooled.apply(0, span).count()
                / unit;
    int[] all = Series.upTo(spans.size());
    List<Series> errors =
        IntStream.range(0, methods.size())
            .mapToObj(
                m ->
                    Series.of(
                        methods.get(m).label(),
                        Pen.series(m),
                        all,
                        time,
                        span -> run().units().length(pooled.apply(m, span).mean())))
            .toList();
    List<Figure> figures = new ArrayList<>();
    figures.add(
        Chart.lines(axis, y -> Axis.linear(errorLabel(), 0, y), errors)
            .figure(
                "Error by time at the site",
                "All scenes together, each from its own start. The crowd changes too, so compare"
                    + " the lines."));
    if (methods.size() > 1) {
      double[] own = errors.get(0).y();
      double[] other = errors.get(1).y();
      Series gain =
          Series.of(
              "",
              Pen.series(0),
              all,
              time,
              i -> 100 * (other[i] - own[i]) / Math.max(other[i], 1e-9));
      figures.add(
          Chart.lines(axis, y -> Axis.linear("error saved (%)", 0, y), List.of(gain))
              .figure(
                  "The gain by time at the site",
                  "How much less " + run().lead() + " is off than " + methods.get(1).name() + "."));
    }
    if (methods.get(0).radius()) {
      double asked = 100 * run().settings().coverage();
      List<Series> lines =
          List.of(
              Series.of(
                  "held", Pen.series(0), all, time, span -> 100 * pooled.apply(0, span).coverage()),
              Series.of(
                  run().settings().outputs().coversPath() ? "asked of whole paths" : "asked",
                  Pen.series(1),
                  all,
                  time,
                  span -> asked));
      figures.add(
          Chart.lines(
                  axis,
                  y -> Axis.linear("within the radius (%)", Math.max(0, asked - 10), y),
                  lines)
              .figure("Coverage against its target", coverageCaption));
    }
    return figures;
  }

  /** Best of K against K, and the reliability of the probabilities; none without futures. */
  public List<Figure> futures() {
    Map<String, FutureTally> tallies = new LinkedHashMap<>(results.headline().futures());
    tallies.keySet().retainAll(run().mainMethods().stream().map(MethodInfo::name).toList());
    if (tallies.isEmpty()) {
      return List.of();
    }
    List<Series> best = new ArrayList<>();
    List<Series> reliability = new ArrayList<>();
    tallies.forEach(
        (method, tally) -> {
          Pen pen = Pen.series(best.size());
          best.add(
              Series.of(
                  method,
                  pen,
                  IntStream.rangeClosed(1, tally.size()).toArray(),
                  k -> k,
                  k -> run().units().length(tally.minFde(k))));
          double fewest = Math.min(FEWEST_IN_A_BIN, tally.first().count() / 11);
          List<FutureTally.Calibration> bins =
              tally.reliability().stream().filter(bin -> bin.count() >= fewest).toList();
          reliability.add(
              Series.of(
                  method,
                  pen,
                  Series.upTo(bins.size()),
                  i -> 100 * bins.get(i).probability(),
                  i -> 100 * bins.get(i).winRate()));
        });
    List<Series> measured = List.copyOf(reliability);
    double most =
        measured.stream().flatMapToDouble(line -> Arrays.stream(line.x())).max().orElse(100);
    Pen reference = Pen.line(Pen.GREY, 1, 2, 3);
    reliability.add(Series.path("honest", reference, 0, 0, most, most));
    double single = results.headline().rows().get(0).ade().value();
    int count = tallies.values().iterator().next().size();
    best.add(Series.path(run().lead() + ", single forecast", reference, 1, single, count, single));
    Chart calibration =
        Chart.lines(
            "probability given (%)", y -> Axis.linear("was the nearest (%)", 0, y), reliability);
    measured.forEach(calibration::dots);
    return List.of(
        Chart.lines(
                "K",
                y -> Axis.linear("error at the horizon (" + run().units().name() + ")", 0, y),
                best)
            .figure(
                "Best of K",
                "The mean distance of the nearest end point among the K most probable futures."),
        calibration.figure(
            "Reliability of the probabilities",
            "Futures are grouped by their probability. On the dotted line, they lie nearest to the"
                + " true path as often as they claim."));
  }

  /** A dot for each group's coverage; empty if there are no groups. */
  public Optional<Figure> coverageByGroup() {
    List<CoverageGroups.Group> groups = new ArrayList<>(results.tally().coverage().groups(run()));
    if (groups.isEmpty()) {
      return Optional.empty();
    }
    Collections.reverse(groups);
    double asked = 100 * run().settings().coverage();
    double least =
        groups.stream().mapToDouble(group -> 100 * group.errors().coverage()).min().orElseThrow();
    Axis x = Axis.between("within the radius (%)", Math.min(asked - 10, least - 3), 102);
    Chart chart =
        new Chart(
            Chart.WIDTH,
            x,
            Axis.categories(
                "", groups.stream().map(CoverageGroups.Group::name).toList(), Integer.MAX_VALUE),
            width -> 20 * groups.size());
    chart.add(List.of(Series.path("", Pen.series(1), asked, -1, asked, groups.size())));
    for (int i = 0; i < groups.size(); i++) {
      ErrorTally errors = groups.get(i).errors();
      chart.dot(
          100 * errors.coverage(),
          i,
          4,
          Pen.line(Pen.series(0).colour(), errors.count() > ENOUGH_FOR_COVERAGE ? 0 : 1.2));
    }
    return Optional.of(
        chart.figure(
            "Coverage by group",
            "By the track's age, by its speed over the last second, and after a gap. The line is"
                + " the target"
                + (run().settings().outputs().coversPath()
                    ? " for whole paths, which single steps exceed"
                    : "")
                + ". A hollow dot has at most 1,000 forecasts."));
  }

  /** Runs of bins that each hold enough steps to be worth a point. */
  private static List<int[]> spans(List<ErrorTally> bins) {
    double least = Math.max(1, LEAST_SHARE * ErrorTally.sum(bins.stream()).count());
    List<int[]> spans = new ArrayList<>();
    for (int from = 0, to = 1; to <= bins.size(); to++) {
      if (ErrorTally.sum(bins.subList(from, to).stream()).count() >= least) {
        spans.add(IntStream.range(from, to).toArray());
        from = to;
      }
    }
    return spans;
  }

  /** Errors by the time since an episode's start, about which the paper makes a claim. */
  public Figure inEpisode() {
    Map<String, List<ErrorTally>> bins = results.tally().overTime().inEpisode();
    List<Series> lines = new ArrayList<>();
    for (MethodInfo method : run().mainMethods().stream().limit(5).toList()) {
      lines.add(
          Series.of(
              method.label(),
              Pen.series(lines.size()),
              ErrorOverTime.used(bins),
              bin -> ErrorOverTime.secondsInEpisode(bin, run()),
              bin -> run().units().length(bins.get(method.name()).get(bin).mean())));
    }
    return Chart.lines("seconds into the episode", y -> Axis.logarithmic(errorLabel(), y), lines)
        .figure(
            "The paper's transient",
            "The paper claims a better start than a purely online learner has. Late times average"
                + " over the longer walks only.");
  }
}
