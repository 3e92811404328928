package orl.internal.report.page;

import com.samskivert.mustache.Mustache;
import java.awt.image.BufferedImage;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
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

  /** The line styles that the template has. */
  private static final int MOST_DRAWN = 3;

  final Captions captions;
  final String size;
  final String tooFew;
  final String regret;
  final BarChart methods;
  final BarChart hindsight;
  final BarChart ablations;
  final BarChart trainedOn;
  final SceneView scene;
  final List<LineChart> charts = new ArrayList<>();
  final LineChart inEpisode;
  final List<WalkView> walks;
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
    size = captions.size(headline);
    tooFew = captions.tooFew(headline).orElse("");
    regret = captions.regret().orElse("");
    Predicate<MethodInfo> fair =
        method -> !method.hindsight() && method.role() != Method.Role.ABLATION;
    methods = BarChart.of(headline, fair, captions);
    hindsight = BarChart.of(headline, MethodInfo::hindsight, captions);
    ablations = BarChart.of(headline, method -> method.role() == Method.Role.ABLATION, captions);
    trainedOn =
        results.groups().size() > 1
            ? BarChart.of(results.groups().get(Results.TRAINED_ON), fair, captions)
            : null;

    Map<String, Optional<BufferedImage>> photos =
        Stream.concat(
                digest.map(SceneDigest::photo).stream(),
                details.values().stream().map(EpisodeDetail::photo))
            .distinct()
            .toList()
            .parallelStream()
            .collect(Collectors.toMap(file -> file, Photos::readIfThere));
    scene = digest.map(d -> new SceneView(d, photos.get(d.photo()), run.units())).orElse(null);
    List<String> drawn =
        Stream.of(run.lead(), Kalman.NAME, Given.NAME, Orl.NAME, "constant-velocity")
            .filter(run::has)
            .limit(MOST_DRAWN)
            .toList();
    TimeCharts time = new TimeCharts(results, drawn);
    digest.flatMap(time::byHorizon).ifPresent(charts::add);
    charts.addAll(time.atSite());
    inEpisode = time.inEpisode().orElse(null);
    walks =
        List.copyOf(details.keySet()).parallelStream()
            .map(
                title -> {
                  EpisodeDetail detail = details.get(title);
                  return new WalkView(title, detail, photos.get(detail.photo()), drawn, run);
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
        .withLoader(name -> new StringReader(Resources.text("report/" + name + ".html")))
        .compile(Resources.text("report/page.html"))
        .execute(new ReportPage(results, digest, details));
  }

  /** The page's policy lets this one script run, and no other. */
  String scriptHash() {
    return Base64.getEncoder()
        .encodeToString(Hashes.sha256().digest(script.getBytes(StandardCharsets.UTF_8)));
  }
}
