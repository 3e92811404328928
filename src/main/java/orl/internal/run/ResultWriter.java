package orl.internal.run;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import orl.internal.io.AtomicFile;
import orl.internal.io.OwnFile;
import orl.internal.report.EpisodeTable;
import orl.internal.report.ForecastTable;
import orl.internal.report.Report;
import orl.internal.report.SummaryJson;
import orl.internal.score.EpisodeDetail;
import orl.internal.score.EpisodeScore;
import orl.internal.score.ErrorOverTime;
import orl.internal.score.Results;
import orl.internal.score.RunDescription;
import orl.internal.support.Progress;
import orl.internal.support.StageTimer;

/** Turns a run's parts, in the order of their batches, into its files. */
record ResultWriter(
    RunDescription setup,
    Map<CheckpointFile, BatchResult> parts,
    OutputFolder out,
    Progress progress) {
  /** The two scenes that the paper shows. */
  private static final List<String> PAPER_SCENES = List.of("hyang_0", "hyang_3");

  /** Writes summary.json last, so that it stands for a complete set. */
  Optional<Results> publish(String shard, JsonObject machine, StageTimer clock) {
    List<EpisodeScore> scores =
        parts.values().stream().flatMap(part -> part.scores().stream()).toList();
    if (scores.isEmpty()) {
      warnIfLeft(out.summary());
      return Optional.empty();
    }
    ErrorOverTime overTime = ErrorOverTime.empty(setup);
    parts.values().forEach(part -> overTime.add(part.overTime()));
    Results results =
        clock.time(
            "scoring",
            () ->
                Results.of(
                    setup,
                    shard,
                    scores,
                    overTime,
                    parts.values().stream().mapToInt(BatchResult::shortEpisodes).sum(),
                    parts.values().stream().mapToInt(BatchResult::scoredWalks).sum()));
    String page = clock.time("report", () -> Report.of(results, portraits(scores), progress));
    Map<Path, AtomicFile.Content> files = new LinkedHashMap<>();
    if (setup.settings().forecasts()) {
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
          Map<String, Double> timings = clock.seconds();
          timings.put("total", (double) ManagementFactory.getRuntimeMXBean().getUptime() / 1000);
          SummaryJson.write(file, results, machine, timings);
        });
    AtomicFile.writeAll(files);
    return Optional.of(results);
  }

  private void warnIfLeft(OwnFile file) {
    if (file.isOurs()) {
      progress.note("warning: " + file.path() + " is from an earlier run, and is left as it is");
    }
  }

  private void copyForecasts(OutputStream file) throws IOException {
    file.write(ForecastTable.header(setup.dimension()).getBytes(StandardCharsets.UTF_8));
    for (CheckpointFile part : parts.keySet()) {
      part.copyForecasts(file);
    }
  }

  /**
   * Each batch kept its best, middle and worst episode; a typical one is the nearest to the median.
   */
  private Map<String, EpisodeDetail> portraits(List<EpisodeScore> scores) {
    Map<EpisodeScore, Supplier<EpisodeDetail>> kept = new LinkedHashMap<>();
    parts.forEach(
        (file, part) ->
            part.portrayed()
                .forEach(place -> kept.put(part.scores().get(place), () -> file.portrait(place))));
    List<EpisodeScore> ranked = EpisodeDetail.ranked(scores, setup.horizon());
    Map<String, EpisodeScore> chosen = new LinkedHashMap<>();
    chosen.put("A typical pedestrian", typical(ranked, kept.keySet()));
    chosen.put("The best for orl", ranked.get(0));
    chosen.put("The worst for orl", ranked.get(ranked.size() - 1));
    for (String scene : PAPER_SCENES) {
      List<EpisodeScore> own =
          scores.stream().filter(score -> score.scene().equals(scene)).toList();
      if (!own.isEmpty()) {
        chosen.put(
            "Typical of the paper's scene " + scene,
            typical(EpisodeDetail.ranked(own, setup.horizon()), kept.keySet()));
      }
    }
    Map<String, EpisodeDetail> portraits = new LinkedHashMap<>();
    chosen.forEach(
        (title, score) ->
            Optional.ofNullable(kept.get(score))
                .ifPresent(portrait -> portraits.put(title, portrait.get())));
    return portraits;
  }

  private static EpisodeScore typical(List<EpisodeScore> ranked, Set<EpisodeScore> kept) {
    return IntStream.range(0, ranked.size())
        .boxed()
        .filter(rank -> kept.contains(ranked.get(rank)))
        .min(Comparator.comparingInt(rank -> Math.abs(rank - ranked.size() / 2)))
        .map(ranked::get)
        .orElseThrow();
  }
}
