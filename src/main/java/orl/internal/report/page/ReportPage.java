package orl.internal.report.page;

import com.samskivert.mustache.DefaultCollector;
import com.samskivert.mustache.Mustache;
import java.awt.image.BufferedImage;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import orl.internal.figure.EpisodeFigures;
import orl.internal.figure.Figure;
import orl.internal.figure.RunFigures;
import orl.internal.figure.SceneFigures;
import orl.internal.io.Hashes;
import orl.internal.io.Photos;
import orl.internal.io.Resources;
import orl.internal.method.Given;
import orl.internal.method.Kalman;
import orl.internal.method.Method;
import orl.internal.method.Orl;
import orl.internal.report.Captions;
import orl.internal.score.Comparison;
import orl.internal.score.EpisodeDetail;
import orl.internal.score.MethodInfo;
import orl.internal.score.Results;
import orl.internal.score.RunDescription;
import orl.internal.score.SceneDigest;
import orl.internal.sdd.Split;

/** report.html: one file that needs no network. The template reads this object's members. */
public final class ReportPage {
  public static final String SIGNATURE = "<meta name=\"generator\" content=\"orl\">";

  private static final int MOST_DRAWN = 3;

  final Captions captions;
  final Optional<String> regret;
  final List<Figure> bars = new ArrayList<>();
  final Optional<Figure> trainedOn;
  final Optional<Figure> ablations;
  final Optional<SceneFigures> scene;
  final List<Figure> charts = new ArrayList<>();
  final List<Figure> futures;
  final List<String> futuresText;
  final Optional<Figure> inEpisode;
  final List<Figure> walks;
  final Tables.Table worst;
  final Tables tables;
  final boolean creditsSdd;
  final String script = Resources.text("report/replay.js");
  final String style = Resources.text("report/page.css");

  private ReportPage(
      Results results, Optional<SceneDigest> digest, Map<String, EpisodeDetail> details) {
    RunDescription run = results.run();
    captions = new Captions(results);
    Comparison headline = results.headline();
    regret = captions.regret();
    List<MethodInfo> drawn =
        Stream.concat(
                Stream.of(
                    run.lead(),
                    Kalman.NAME,
                    Given.NAME,
                    Orl.NAME,
                    "constant-velocity",
                    "offline-experts",
                    "best-offline"),
                run.mainMethods().stream().map(MethodInfo::name))
            .distinct()
            .flatMap(name -> run.methods().stream().filter(method -> method.name().equals(name)))
            .limit(MOST_DRAWN)
            .toList();
    RunFigures figures = new RunFigures(results, drawn);
    Predicate<MethodInfo> fair =
        method -> !method.hindsight() && method.role() != Method.Role.ABLATION;
    String size =
        captions.size(headline)
            + ". "
            + captions.tooFew(headline).orElse("Lines are 95% intervals.");
    figures
        .bars("Mean error, " + captions.horizon() + " ahead", size, headline, fair)
        .ifPresent(bars::add);
    figures
        .bars("With hindsight, so not usable live", "", headline, MethodInfo::hindsight)
        .ifPresent(bars::add);
    ablations =
        figures.bars(
            "With a part taken away",
            "",
            headline,
            method -> method.role() == Method.Role.ABLATION);
    trainedOn =
        results.groups().size() > 1
            ? figures.bars("Mean error", "", results.groups().get(Results.TRAINED_ON), fair)
            : Optional.empty();

    Map<String, Optional<BufferedImage>> photos =
        Stream.concat(
                digest.map(SceneDigest::photo).stream(),
                details.values().stream().map(EpisodeDetail::photo))
            .distinct()
            .toList()
            .parallelStream()
            .collect(Collectors.toMap(file -> file, Photos::readIfThere));
    scene = digest.map(d -> new SceneFigures(d, photos.get(d.photo()), run));
    digest.flatMap(figures::byHorizon).ifPresent(charts::add);
    charts.addAll(
        figures.atSite(
            captions.coverage(results.overall())
                + captions.pathCoverage().map(text -> " " + text).orElse("")));
    figures.coverageByGroup().ifPresent(charts::add);
    futures = figures.futures();
    futuresText = captions.futures(headline);
    inEpisode = regret.map(text -> figures.inEpisode());
    walks =
        List.copyOf(details.entrySet()).parallelStream()
            .flatMap(
                entry -> {
                  EpisodeFigures walk = new EpisodeFigures(entry.getValue(), run, drawn);
                  return Stream.of(
                      walk.paths(
                          entry.getKey(),
                          photos.get(entry.getValue().photo()),
                          method -> entry.getValue().futures().isEmpty(),
                          1),
                      walk.errors());
                })
            .toList();
    tables = new Tables(results);
    worst = tables.worst(drawn);
    creditsSdd = !run.data().simulated() && run.data().scenes().stream().anyMatch(Split::isSdd);
  }

  /** {@code details} are by their headings. */
  public static String of(
      Results results, Optional<SceneDigest> digest, Map<String, EpisodeDetail> details) {
    return Mustache.compiler()
        .emptyStringIsFalse(true)
        .withCollector(
            new DefaultCollector() {
              @Override
              public Iterator<?> toIterator(Object value) {
                return value instanceof Optional<?> optional
                    ? optional.stream().iterator()
                    : super.toIterator(value);
              }
            })
        .withLoader(name -> new StringReader(Resources.text("report/" + name + ".html")))
        .compile(Resources.text("report/page.html"))
        .execute(new ReportPage(results, digest, details));
  }

  boolean hasFutures() {
    return !futures.isEmpty();
  }

  /** The page's policy lets this one script run, and no other. */
  String scriptHash() {
    return Base64.getEncoder()
        .encodeToString(Hashes.sha256().digest(script.getBytes(StandardCharsets.UTF_8)));
  }
}
