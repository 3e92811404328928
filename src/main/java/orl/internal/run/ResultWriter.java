package orl.internal.run;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import orl.internal.io.AtomicFile;
import orl.internal.io.OwnFile;
import orl.internal.report.EpisodeTable;
import orl.internal.report.ForecastWriter;
import orl.internal.report.SummaryJson;
import orl.internal.report.page.ReportPage;
import orl.internal.score.EpisodeDetail;
import orl.internal.score.EpisodeScore;
import orl.internal.score.Results;
import orl.internal.score.RunDescription;
import orl.internal.score.SceneDigest;
import orl.internal.score.Tally;
import orl.internal.sdd.Split;
import orl.internal.support.Progress;
import orl.internal.support.StageTimer;

/** Turns the results of a run's batches, in their order, into its files. */
record ResultWriter(
    RunDescription run,
    Map<CheckpointFile, BatchResult> parts,
    OutputFolder out,
    Progress progress) {
  /** The two scenes that the paper shows. */
  private static final List<String> PAPER_SCENES = List.of("hyang_0", "hyang_3");

  private static final int WORST_SHOWN = 3;

  /** Writes summary.json last, so that it stands for a complete set. */
  Optional<Results> publish(String shard, JsonObject machine, StageTimer timer) {
    Tally tally = Tally.sum(parts.values().stream().map(BatchResult::tally).toList(), run);
    if (tally.scores().isEmpty()) {
      warnIfLeft(out.summary());
      return Optional.empty();
    }
    Results results = timer.time("scoring", () -> Results.of(run, shard, tally));
    Optional<SceneDigest> digest =
        parts.values().stream().map(BatchResult::digest).filter(Objects::nonNull).findFirst();
    Map<EpisodeScore.Id, Supplier<EpisodeDetail>> kept = keptDetails();
    String page =
        timer.time("report", () -> ReportPage.of(results, digest, details(tally.scores(), kept)));

    Map<Path, AtomicFile.Content> files = new LinkedHashMap<>();
    if (run.settings().keepsForecasts()) {
      files.put(out.forecasts().claim().path(), this::copyForecasts);
    } else {
      warnIfLeft(out.forecasts());
    }
    files.put(out.tracks().claim().path(), file -> EpisodeTable.write(file, results));
    files.put(
        out.report().claim().path(), file -> file.write(page.getBytes(StandardCharsets.UTF_8)));
    files.put(
        out.summary().claim().path(),
        file -> {
          Map<String, Double> timings = timer.seconds();
          timings.put("total", (double) ManagementFactory.getRuntimeMXBean().getUptime() / 1000);
          SummaryJson.write(file, results, machine, timings);
        });
    AtomicFile.writeAll(files);
    return Optional.of(results.withPaperWalks(paperWalks(results, kept)));
  }

  private void warnIfLeft(OwnFile file) {
    if (file.isOurs()) {
      progress.note("warning: " + file.path() + " is from an earlier run, and is left as it is");
    }
  }

  private void copyForecasts(OutputStream file) throws IOException {
    boolean madeAt = parts.values().iterator().next().formatVersion() > 1;
    file.write(
        ForecastWriter.header(
                run.data().dimension(),
                madeAt,
                run.settings().futures() != null,
                run.data().forecastColumns())
            .getBytes(StandardCharsets.UTF_8));
    for (CheckpointFile part : parts.keySet()) {
      part.copyForecasts(file);
    }
  }

  /**
   * A typical walk of each of the paper's scenes. Where one is absent, the test video with the most
   * scored steps takes its place.
   */
  private List<EpisodeDetail> paperWalks(
      Results results, Map<EpisodeScore.Id, Supplier<EpisodeDetail>> kept) {
    Stream<String> others =
        results.videos().keySet().stream()
            .filter(Split.TEST::has)
            .sorted(Comparator.comparingLong(scene -> -results.videos().get(scene).steps()));
    return Stream.concat(PAPER_SCENES.stream(), others)
        .distinct()
        .flatMap(scene -> typicalOf(scene, results.tally().scores(), kept.keySet()).stream())
        .limit(PAPER_SCENES.size())
        .map(id -> kept.get(id).get())
        .toList();
  }

  private Optional<EpisodeScore.Id> typicalOf(
      String scene, List<EpisodeScore> scores, Set<EpisodeScore.Id> kept) {
    List<EpisodeScore> own =
        scores.stream().filter(score -> score.id().scene().equals(scene)).toList();
    return typical(EpisodeDetail.ranked(own, run), kept);
  }

  private Map<EpisodeScore.Id, Supplier<EpisodeDetail>> keptDetails() {
    Map<EpisodeScore.Id, Supplier<EpisodeDetail>> kept = new HashMap<>();
    parts.forEach(
        (file, part) ->
            part.detailed()
                .forEach(
                    place ->
                        kept.put(
                            part.tally().scores().get(place).id(),
                            () -> file.detail(place, part.formatVersion()))));
    return kept;
  }

  /** By heading, from those that the batches kept. A typical one is the nearest to the median. */
  private Map<String, EpisodeDetail> details(
      List<EpisodeScore> scores, Map<EpisodeScore.Id, Supplier<EpisodeDetail>> kept) {
    List<EpisodeScore> ranked = EpisodeDetail.ranked(scores, run);
    Map<EpisodeScore.Id, String> chosen = new LinkedHashMap<>();
    for (int rank = 1;
        rank <= Math.min(WORST_SHOWN, ranked.size() - 1)
            && kept.containsKey(ranked.get(ranked.size() - rank).id());
        rank++) {
      chosen.put(
          ranked.get(ranked.size() - rank).id(),
          List.of("The worst walk", "The second worst", "The third worst").get(rank - 1));
    }
    typical(ranked, kept.keySet()).ifPresent(id -> chosen.putIfAbsent(id, "A typical walk"));
    for (String scene : PAPER_SCENES) {
      typicalOf(scene, scores, kept.keySet())
          .ifPresent(
              id ->
                  chosen.merge(
                      id,
                      "Typical of the paper's scene " + scene,
                      (first, more) -> first + ". " + more));
    }
    Map<String, EpisodeDetail> details = new LinkedHashMap<>();
    chosen.forEach((id, title) -> details.put(title, kept.get(id).get()));
    return details;
  }

  private static Optional<EpisodeScore.Id> typical(
      List<EpisodeScore> ranked, Set<EpisodeScore.Id> kept) {
    return IntStream.range(0, ranked.size())
        .boxed()
        .filter(rank -> kept.contains(ranked.get(rank).id()))
        .min(Comparator.comparingInt(rank -> Math.abs(rank - ranked.size() / 2)))
        .map(rank -> ranked.get(rank).id());
  }
}
