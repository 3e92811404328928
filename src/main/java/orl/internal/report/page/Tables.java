package orl.internal.report.page;

import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import orl.internal.report.Captions;
import orl.internal.score.Comparison;
import orl.internal.score.CoverageGroups;
import orl.internal.score.DataDescription;
import orl.internal.score.EpisodeDetail;
import orl.internal.score.EpisodeScore;
import orl.internal.score.ErrorTally;
import orl.internal.score.Estimate;
import orl.internal.score.MethodInfo;
import orl.internal.score.Results;
import orl.internal.score.RunDescription;
import orl.internal.support.Decimals;

/** The report's tables, as text. */
record Tables(Results results) {
  private static final int MOST_VIDEOS = 2000;
  private static final int MOST_LINES = 40;
  private static final int WORST = 8;

  /** {@code words} tells whether its cells are text, and not figures. */
  record Table(
      String title, String note, List<String> header, List<List<String>> rows, boolean words) {}

  private RunDescription run() {
    return results.run();
  }

  private String unit() {
    return " (" + run().units().name() + ")";
  }

  /** Each group's errors and paired differences, and the errors by scene. */
  List<Table> all() {
    Map<String, Comparison> groups = new LinkedHashMap<>();
    results.groups().forEach((group, comparison) -> groups.put(Captions.title(group), comparison));
    if (groups.size() != 1) {
      groups.put("All scenes", results.overall());
    }
    List<Table> tables = new ArrayList<>();
    groups.forEach(
        (title, comparison) -> {
          tables.add(
              new Table(
                  title,
                  new Captions(results).size(comparison),
                  List.of(
                      "method",
                      "ADE" + unit(),
                      "interval",
                      "MSE (" + run().units().name() + "²)",
                      "interval"),
                  comparison.rows().stream()
                      .map(row -> cells(row.method().label(), row.ade(), row.mse()))
                      .toList(),
                  false));
          if (!comparison.differences().isEmpty()) {
            tables.add(
                new Table(
                    title + ": paired differences in ADE",
                    "Negative where the first method is better.",
                    List.of(
                        "methods", "difference" + unit(), "interval", "difference (%)", "interval"),
                    comparison.differences().stream()
                        .map(
                            d ->
                                cells(
                                    d.method().label() + " − " + d.baseline().label(),
                                    d.ade(),
                                    d.percent()))
                        .toList(),
                    false));
          }
        });
    List<CoverageGroups.Group> covered = results.tally().coverage().groups(run());
    if (!covered.isEmpty()) {
      tables.add(
          new Table(
              "Coverage of " + run().lead() + " by group",
              "",
              List.of(
                  "group",
                  "forecasts",
                  "within the radius (%)",
                  "mean radius" + unit(),
                  "ADE" + unit()),
              covered.stream().map(this::cells).toList(),
              false));
    }
    tables.add(byScene());
    return tables;
  }

  private List<String> cells(CoverageGroups.Group group) {
    ErrorTally errors = group.errors();
    return List.of(
        group.name(),
        Decimals.format("%,.0f", errors.count()),
        Decimals.format("%.1f", 100 * errors.coverage()),
        Decimals.error(run().units().length(errors.meanRadius())),
        Decimals.error(run().units().length(errors.mean())));
  }

  private static List<String> cells(String name, Estimate first, Estimate second) {
    return List.of(
        name,
        Decimals.error(first.value()),
        first.range(),
        Decimals.error(second.value()),
        second.range());
  }

  private Table byScene() {
    List<MethodInfo> methods = run().mainMethods();
    List<String> trainedOn = run().models().trainedOn();
    return new Table(
        "ADE" + unit() + " by scene",
        (trainedOn.isEmpty() ? "" : "† The model was trained or tuned on this video. ")
            + "summary.json has every scene, with intervals and MSE.",
        Stream.concat(Stream.of("scene", "tracks"), methods.stream().map(MethodInfo::label))
            .toList(),
        results.videos().entrySet().stream()
            .limit(MOST_VIDEOS)
            .map(
                video ->
                    Stream.concat(
                            Stream.of(
                                video.getKey() + (trainedOn.contains(video.getKey()) ? " †" : ""),
                                Integer.toString(video.getValue().people())),
                            video.getValue().rows().stream()
                                .limit(methods.size())
                                .map(row -> Decimals.error(row.ade().value())))
                        .toList())
            .toList(),
        false);
  }

  Table worst(List<MethodInfo> methods) {
    List<EpisodeScore> ranked =
        new ArrayList<>(EpisodeDetail.ranked(results.tally().scores(), run()));
    Collections.reverse(ranked);
    return new Table(
        "Mean error" + unit() + " on the worst walks",
        "Among those that have two horizons to score and get somewhere, if any do. orl plot draws"
            + " any of them.",
        Stream.concat(Stream.of("scene", "track", "frame"), methods.stream().map(MethodInfo::label))
            .toList(),
        ranked.stream()
            .limit(WORST)
            .map(
                score ->
                    Stream.concat(
                            Stream.of(
                                score.id().scene(),
                                score.id().track(),
                                Long.toString(score.id().frame())),
                            methods.stream()
                                .map(
                                    method ->
                                        Decimals.error(
                                            run().units().length(score.ade(method.name())))))
                        .toList())
            .toList(),
        false);
  }

  /** What was read, skipped and bridged, a line each. */
  List<String> reading() {
    DataDescription data = run().data();
    DataDescription.Reading reading = data.reading();
    List<String> lines = new ArrayList<>();
    lines.add(
        "Read "
            + Decimals.count(reading.walks(), "walk")
            + " in "
            + Decimals.count(data.scenes().size(), "scene")
            + " from "
            + Decimals.count(data.inputs().size(), "file")
            + ", at "
            + Decimals.brief(data.stepsPerSecond())
            + " samples a second, in "
            + data.units()
            + ".");
    new Captions(results).unscored().ifPresent(lines::add);
    lines.add(
        reading.dropped().isEmpty()
            ? "No row was left out."
            : reading.dropped().entrySet().stream()
                .limit(MOST_LINES)
                .map(drop -> Decimals.format("%,d %s", drop.getValue(), drop.getKey()))
                .collect(Collectors.joining(", ", "Rows left out: ", ".")));
    lines.add(
        reading.bridged() == 0
            ? "No gap was bridged."
            : Decimals.count(reading.bridged(), "missed sample")
                + " were bridged, and not scored.");
    reading.notes().stream()
        .filter(note -> !note.startsWith("dropped rows"))
        .limit(MOST_LINES)
        .forEach(lines::add);
    return lines;
  }

  Table provenance() {
    RunDescription.Models models = run().models();
    JsonObject experts = models.experts();
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("orl", run().software().version()));
    rows.add(List.of("back end", run().software().backend() + ", " + run().software().precision()));
    rows.add(List.of("settings", new Captions(results).settings()));
    rows.add(
        List.of(
            "experts",
            experts.get("source").getAsString()
                + (experts.has("sha256")
                    ? ", SHA-256 " + experts.get("sha256").getAsString()
                    : "")));
    rows.add(
        List.of(
            "motion head",
            models.motionHead().isEmpty() ? "none" : "SHA-256 " + models.motionHead()));
    rows.add(
        List.of("loaded state", models.state().isEmpty() ? "none" : "SHA-256 " + models.state()));
    rows.add(List.of("seed", Long.toString(run().settings().seed())));
    run().data().inputs().stream()
        .limit(MOST_LINES)
        .forEach(input -> rows.add(List.of(input.path(), "SHA-256 " + input.sha256())));
    return new Table("Provenance", "", List.of("item", "value"), rows, true);
  }
}
