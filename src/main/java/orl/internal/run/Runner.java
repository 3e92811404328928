package orl.internal.run;

import com.google.gson.JsonObject;
import de.siegmar.fastcsv.writer.CsvWriter;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import orl.internal.experts.Batch;
import orl.internal.experts.Episode;
import orl.internal.experts.PathPrefetcher.Item;
import orl.internal.experts.PathPrefetcher.Ready;
import orl.internal.io.Csv;
import orl.internal.method.Forecasts;
import orl.internal.method.Methods;
import orl.internal.method.paper.BestFixed;
import orl.internal.report.ForecastTable;
import orl.internal.score.EpisodeDetail;
import orl.internal.score.EpisodeScore;
import orl.internal.score.ErrorOverTime;
import orl.internal.score.Results;
import orl.internal.score.RunDescription;
import orl.internal.score.RunSettings;
import orl.internal.support.Progress;
import orl.internal.support.StageTimer;
import orl.internal.tracks.Video;
import orl.internal.tracks.Walk;

/**
 * Works through a run's batches. Each one is on disk before the next starts, so a run can resume.
 */
public record Runner(
    RunInputs inputs, RunDescription setup, Methods methods, OutputFolder out, Progress progress) {

  /** The results; empty for a shard that has nothing to score. */
  public Optional<Results> run(Optional<Shard> shard, Supplier<JsonObject> machine) {
    out.checkHolds(shard);
    String fingerprint = setup.fingerprint();
    List<Batch> mine =
        inputs.batches().stream()
            .filter(batch -> shard.map(s -> s.owns(batch.index())).orElse(true))
            .toList();
    Map<CheckpointFile, BatchResult> parts =
        new TreeMap<>(Comparator.comparingInt(CheckpointFile::index));
    List<Batch> waiting = new ArrayList<>();
    for (Batch batch : mine) {
      CheckpointFile file = CheckpointFile.in(out.path(), fingerprint, batch.index());
      file.read().ifPresentOrElse(part -> parts.put(file, part), () -> waiting.add(batch));
      if (!parts.containsKey(file) && Files.exists(file.path())) {
        progress.note("warning: " + file.path() + " is damaged, and is computed again");
      }
    }
    if (!parts.isEmpty()) {
      progress.note("resuming: " + parts.size() + " of " + mine.size() + " batches are done");
    }
    StageTimer clock = methods.clock();
    clock.add(
        "experts",
        inputs.forEach(
            waiting,
            progress,
            ready -> {
              CheckpointFile file =
                  CheckpointFile.in(out.path(), fingerprint, ready.batch().index());
              List<Item> items = ready.scorable(setup.horizon());
              List<Forecasts> forecasts = methods.run(items, ready.map());
              parts.put(file, clock.time("scoring", () -> keep(file, ready, items, forecasts)));
            }));
    Optional<Results> results =
        new ResultWriter(setup, parts, out, progress)
            .publish(shard.map(Shard::toString).orElse(""), machine.get(), clock);
    if (shard.isPresent()) {
      out.shard().write(new ShardFile(shard.get(), fingerprint, setup, clock.seconds()).text());
    } else {
      OutputFolder.tidy(parts.keySet().stream().map(CheckpointFile::path));
    }
    return results;
  }

  private BatchResult keep(
      CheckpointFile file, Ready ready, List<Item> items, List<Forecasts> forecasts) {
    Video video = ready.batch().video();
    RunSettings settings = setup.settings();
    List<EpisodeScore> scores =
        methods
            .workers()
            .map(
                IntStream.range(0, items.size()).boxed().toList(),
                (worker, i) ->
                    EpisodeScore.of(
                        video.name(),
                        items.get(i).episode(),
                        forecasts.get(i),
                        settings.regret()
                            ? BestFixed.loss(items.get(i).problem(), settings.orl())
                            : 0));
    ErrorOverTime overTime = ErrorOverTime.empty(setup);
    forecasts.forEach(overTime::add);
    List<EpisodeScore> ranked = EpisodeDetail.ranked(scores, setup.horizon());
    List<Integer> portrayed =
        ranked.isEmpty()
            ? List.of()
            : Stream.of(0, ranked.size() / 2, ranked.size() - 1)
                .map(rank -> scores.indexOf(ranked.get(rank)))
                .distinct()
                .toList();
    BatchResult part =
        new BatchResult(
            BatchResult.VERSION,
            file.fingerprint(),
            file.index(),
            scores,
            overTime,
            ready.items().size() - items.size(),
            scoredWalks(ready.batch()),
            portrayed);
    file.write(
        part,
        portrayed.stream()
            .map(
                i ->
                    EpisodeDetail.of(
                        scores.get(i),
                        video,
                        items.get(i),
                        forecasts.get(i),
                        setup.stepsPerSecond()))
            .toList(),
        zip -> {
          CsvWriter csv = Csv.writer(zip);
          ForecastTable table = new ForecastTable(csv, setup.units(), setup.dimension());
          for (int i = 0; settings.forecasts() && i < items.size(); i++) {
            table.write(
                video.name(), items.get(i).episode(), forecasts.get(i), settings.orl().hindsight());
          }
          csv.flush();
        });
    return part;
  }

  /** A walk counts in the batch that has its first scored episode. */
  private int scoredWalks(Batch batch) {
    Function<Batch, Stream<Walk>> scored =
        b -> b.episodes().stream().filter(e -> e.steps() > setup.horizon()).map(Episode::walk);
    Set<Walk> walks = scored.apply(batch).collect(Collectors.toCollection(HashSet::new));
    for (int i = batch.index() - 1;
        i >= 0 && inputs.batches().get(i).video().name().equals(batch.video().name());
        i--) {
      scored.apply(inputs.batches().get(i)).forEach(walks::remove);
    }
    return walks.size();
  }
}
