package orl.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import orl.internal.io.Resources;
import orl.internal.method.Method;
import orl.internal.score.Comparison;
import orl.internal.score.EpisodeDetail;
import orl.internal.score.EpisodeScore;
import orl.internal.score.Results;
import orl.internal.score.RunDescription;
import orl.internal.sdd.Split;
import orl.internal.support.Decimals;
import orl.internal.support.Progress;

/** report.html: one file without scripts that needs no network. */
public final class Report {
  public static final String SIGNATURE = "<meta name=\"generator\" content=\"orl\">";
  private static final int MOST_VIDEOS = 2000;

  private final Html html = new Html();
  private final Results results;
  private final RunDescription setup;
  private final String unit;

  private Report(Results results) {
    this.results = results;
    setup = results.setup();
    unit = " (" + setup.units().name() + ")";
  }

  /** {@code portraits} are by their headings. */
  public static String of(
      Results results, Map<String, EpisodeDetail> portraits, Progress progress) {
    Report report = new Report(results);
    report.tables();
    Figure.whyNotDrawable()
        .ifPresentOrElse(
            reason -> {
              progress.note("warning: the report has no figures: " + reason);
              report.html.element("p class=\"caveat\"", "No figures: " + reason + ".");
            },
            () -> report.figures(portraits));
    report.videos();
    report.provenance();
    return Resources.text("report.html")
        .replace("<main></main>", "<main>\n" + report.html + "</main>");
  }

  private void tables() {
    html.element("h1", "Online Residual Learning: results");
    results.caveats().forEach(caveat -> html.element("p class=\"caveat\"", caveat));
    html.element(
        "p",
        results.describeSettings()
            + ". ADE is the mean distance over all scored steps; MSE, the mean squared distance, is"
            + " what the paper calls ADE. Intervals hold 95% of "
            + Comparison.RESAMPLES
            + " bootstrap draws of whole pedestrians.");
    if (results.groups().size() != 1) {
      comparison("Overall", results.overall());
    }
    results.groups().forEach((group, comparison) -> comparison(Results.title(group), comparison));
    html.element("p", "Over all episodes, " + results.describeRegret());
  }

  private void comparison(String title, Comparison comparison) {
    html.element("h2", title);
    html.element("p", Results.size(comparison) + ". " + results.describeCoverage(comparison));
    html.table(
        List.of(
            "method", "ADE" + unit, "interval", "MSE (" + setup.units().name() + "²)", "interval"),
        comparison.rows().stream()
            .map(
                row ->
                    List.of(
                        ErrorFigures.label(row.method(), setup),
                        Decimals.error(row.ade().value()),
                        row.ade().range(),
                        Decimals.error(row.mse().value()),
                        row.mse().range()))
            .toList());
    html.element("h3", "Paired differences in ADE (negative: the first method is better)");
    html.table(
        List.of("methods", "difference" + unit, "interval", "difference (%)", "interval"),
        comparison.differences().stream()
            .map(
                d ->
                    List.of(
                        ErrorFigures.label(d.method(), setup)
                            + " − "
                            + ErrorFigures.label(d.baseline(), setup),
                        Decimals.error(d.ade().value()),
                        d.ade().range(),
                        Decimals.error(d.percent().value()),
                        d.percent().range()))
            .toList());
  }

  private void figures(Map<String, EpisodeDetail> portraits) {
    html.element("h2", "The transient");
    html.element(
        "p",
        "The paper claims a better start than a purely online learner has, and online owes most of"
            + " its error to starting from nothing. Late times average over the longer walks"
            + " only.");
    html.figure(ErrorFigures.overTime(results.overTime(), setup));
    html.element("h2", "Pedestrians");
    html.element(
        "p",
        "Ranked by the ADE of orl, among the episodes that have two horizons to score and get"
            + " somewhere, if any do. orl plot draws any other.");
    portraits.forEach(
        (title, portrait) -> {
          EpisodeScore score = portrait.score();
          html.element("h3", title);
          html.element(
              "p",
              Decimals.format(
                  "Scene %s, track %s, episode %d, from frame %d. ADE%s: %s.",
                  score.scene(),
                  score.track(),
                  score.episode(),
                  score.frame(),
                  unit,
                  Method.of(false).stream()
                      .map(m -> m + " " + Decimals.error(setup.units().length(score.ade(m))))
                      .collect(Collectors.joining(", "))));
          html.within(
              "div class=\"figures\"",
              () -> ErrorFigures.of(portrait, setup).values().forEach(html::figure));
        });
  }

  private void videos() {
    html.element("h2", "ADE" + unit + " by video");
    List<String> header = new ArrayList<>(List.of("video", "pedestrians"));
    Method.of(false).forEach(method -> header.add(ErrorFigures.label(method, setup)));
    List<List<String>> rows = new ArrayList<>();
    results.videos().entrySet().stream()
        .limit(MOST_VIDEOS)
        .forEach(
            video -> {
              List<String> row =
                  new ArrayList<>(
                      List.of(
                          video.getKey() + (setup.trainedOn().contains(video.getKey()) ? " †" : ""),
                          Integer.toString(video.getValue().pedestrians())));
              video.getValue().rows().stream()
                  .limit(header.size() - 2)
                  .forEach(
                      own -> row.add(Decimals.error(own.ade().value()) + "\n" + own.ade().range()));
              rows.add(row);
            });
    html.table(header, rows);
    html.element(
        "p",
        (setup.trainedOn().isEmpty() ? "" : "† The model was trained or tuned on this video. ")
            + "summary.json has every video, with MSE and paired differences.");
  }

  private void provenance() {
    html.element("h2", "How this was computed");
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("orl", setup.version()));
    rows.add(List.of("back end", setup.backend() + ", " + setup.precision()));
    rows.add(
        List.of(
            "data",
            Decimals.count(setup.inputs().size(), "file")
                + ", "
                + Decimals.brief(setup.stepsPerSecond())
                + " Hz, unit "
                + setup.units()));
    rows.add(
        List.of(
            "experts",
            setup.experts().get("count")
                + " from a "
                + setup.experts().get("source").getAsString()
                + ", SHA-256 "
                + setup.experts().get("sha256").getAsString()));
    rows.add(List.of("seed", Long.toString(setup.settings().seed())));
    setup.dropped().entrySet().stream()
        .limit(50)
        .forEach(
            drop ->
                rows.add(
                    List.of(
                        "dropped rows: " + drop.getKey(),
                        Decimals.format("%,d", drop.getValue()))));
    html.table(List.of("item", "value"), rows);
    if (!setup.simulated() && setup.scenes().stream().anyMatch(Split::isSdd)) {
      html.element(
          "p",
          "Stanford Drone Dataset: Robicquet, Sadeghian, Alahi and Savarese, ECCV 2016; CC BY-NC-SA"
              + " 3.0. Most of its rows at 30 fps are interpolated between key frames, which"
              + " flatters every online method at short horizons.");
    }
  }
}
