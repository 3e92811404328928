package orl.internal.run;

import java.io.BufferedWriter;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import orl.internal.experts.Batch;
import orl.internal.experts.Episode;
import orl.internal.experts.PathPrefetcher;
import orl.internal.method.Kalman;
import orl.internal.method.Method;
import orl.internal.method.Orl;
import orl.internal.method.OrlPlus;
import orl.internal.method.live.Prediction;
import orl.internal.method.paper.BestFixed;
import orl.internal.report.ForecastWriter;
import orl.internal.score.CoverageGroups;
import orl.internal.score.EpisodeDetail;
import orl.internal.score.EpisodeScore;
import orl.internal.score.ErrorOverTime;
import orl.internal.score.Forecasts;
import orl.internal.score.FutureTally;
import orl.internal.score.MethodInfo;
import orl.internal.score.RunDescription;
import orl.internal.score.SceneDigest;
import orl.internal.score.Tally;
import orl.internal.tracks.Video;
import orl.internal.tracks.Walk;

/** Scores a solved batch, and writes its checkpoint. */
final class BatchScorer {
  private final RunPlan plan;
  private final RunDescription run;
  private final MethodRunner methods;
  private final String featured;

  BatchScorer(RunPlan plan, RunDescription run, MethodRunner methods) {
    this.plan = plan;
    this.run = run;
    this.methods = methods;
    featured = plan.featured();
  }

  BatchResult keep(MethodRunner.Solved solved, CheckpointFile file) {
    Video video = solved.ready().batch().video();
    Tally tally = tally(solved);
    List<EpisodeScore> ranked = EpisodeDetail.ranked(tally.scores(), run);
    List<Integer> detailed =
        ranked.isEmpty()
            ? List.of()
            : Stream.of(ranked.size() / 2, ranked.size() - 1)
                .map(rank -> tally.scores().indexOf(ranked.get(rank)))
                .distinct()
                .toList();
    BatchResult result =
        new BatchResult(
            BatchResult.VERSION,
            file.fingerprint(),
            file.index(),
            tally,
            detailed,
            digest(solved.ready()));
    file.write(
        result,
        detailed.stream()
            .map(
                i ->
                    EpisodeDetail.of(
                            tally.scores().get(i),
                            video,
                            solved.items().get(i),
                            solved.forecasts().get(i))
                        .withFutures(
                            made -> leadFutures(video, solved.items().get(i).episode(), made)))
            .toList(),
        zip -> {
          Writer text =
              new BufferedWriter(new OutputStreamWriter(zip, StandardCharsets.UTF_8), 1 << 16);
          ForecastWriter out =
              new ForecastWriter(
                  text,
                  false,
                  run.data().dimension(),
                  run.settings().futures() != null,
                  run.data().forecastColumns());
          for (int i = 0; run.settings().keepsForecasts() && i < solved.items().size(); i++) {
            write(video, solved.items().get(i).episode(), solved.forecasts().get(i), out);
          }
          text.flush();
        });
    return result;
  }

  private Tally tally(MethodRunner.Solved solved) {
    Video video = solved.ready().batch().video();
    List<PathPrefetcher.Item> items = solved.items();
    List<EpisodeScore> scores =
        methods
            .workers()
            .map(
                IntStream.range(0, items.size()).boxed().toList(),
                (worker, i) ->
                    EpisodeScore.of(
                        video.name(),
                        items.get(i).episode(),
                        solved.forecasts().get(i),
                        run.settings().regret() && run.has(Orl.NAME)
                            ? BestFixed.loss(items.get(i).problem(), run.settings().orl())
                            : 0));
    ErrorOverTime overTime = ErrorOverTime.empty(run);
    CoverageGroups coverage = CoverageGroups.empty();
    long first = RunPlan.firstFrame(video);
    for (int i = 0; i < items.size(); i++) {
      Episode episode = items.get(i).episode();
      coverage.add(episode, solved.forecasts().get(i), run);
      methods
          .passOf(video, run.lead())
          .ifPresent(pass -> coverage.paths().add(pass.pathCoverage(episode)));
      overTime.add(
          solved.forecasts().get(i),
          (double) (episode.frame(0) - first) / video.conventions().fps(),
          run);
    }
    return new Tally(
        scores,
        overTime,
        solved.ready().items().size() - items.size(),
        scoredWalks(solved.ready().batch()),
        coverage,
        Map.of(
            video.name(),
            Tally.sum(
                methods
                    .workers()
                    .map(items, (worker, item) -> futures(video, item.episode()))
                    .stream())));
  }

  /** By method; none unless futures were asked for. */
  private Map<String, FutureTally> futures(Video video, Episode episode) {
    Map<String, FutureTally> byMethod = new LinkedHashMap<>();
    int count = run.settings().outputs().futures();
    for (Method method : plan.methods()) {
      if (count > 0 && method.givesFutures()) {
        LivePass pass = methods.passOf(video, method.name()).orElseThrow();
        FutureTally tally = new FutureTally(count);
        double[][] truth = episode.truth();
        IntPredicate seen = step -> !episode.walk().gaps().get(episode.start() + step);
        plan.scored(episode).stream()
            .forEach(made -> tally.add(pass.futures(episode, made), truth, made, seen));
        byMethod.put(method.name(), tally);
      }
    }
    return byMethod;
  }

  private List<Prediction.Future> leadFutures(Video video, Episode episode, int made) {
    return methods
        .passOf(video, run.lead())
        .map(pass -> pass.futures(episode, made))
        .orElse(List.of());
  }

  /**
   * A walk counts in the batch that has its first scored episode. A walk's episodes are in a row.
   */
  private int scoredWalks(Batch batch) {
    Set<Walk> walks = Collections.newSetFromMap(new IdentityHashMap<>());
    batch.episodes().stream()
        .filter(episode -> !plan.scored(episode).isEmpty())
        .forEach(episode -> walks.add(episode.walk()));
    Set<Walk> first = Collections.newSetFromMap(new IdentityHashMap<>());
    first.add(batch.episodes().get(0).walk());
    for (int i = batch.index() - 1; i >= 0; i--) {
      List<Episode> earlier = plan.inputs().batches().get(i).episodes();
      for (int e = earlier.size() - 1; e >= 0; e--) {
        if (!first.contains(earlier.get(e).walk())) {
          return walks.size();
        }
        if (!plan.scored(earlier.get(e)).isEmpty()) {
          walks.remove(earlier.get(e).walk());
          return walks.size();
        }
      }
    }
    return walks.size();
  }

  private SceneDigest digest(PathPrefetcher.Ready ready) {
    Video video = ready.batch().video();
    int index = ready.batch().index();
    if (!video.name().equals(featured)
        || (index > 0 && plan.inputs().batches().get(index - 1).video().name().equals(featured))) {
      return null;
    }
    if (methods.passOf(video, run.lead()).isEmpty()) {
      return SceneDigester.ofWalks(video);
    }
    List<Method> shown =
        plan.methods().stream()
            .filter(method -> List.of(run.lead(), Kalman.NAME).contains(method.name()))
            .toList();
    return new SceneDigester(
            plan,
            video,
            episode -> methods.gather(video, episode, shown, name -> null),
            (episode, made) -> leadFutures(video, episode, made))
        .digest(
            run.has(OrlPlus.NAME) && run.has(Kalman.NAME)
                ? ErrorByHorizon.measure(
                    plan, video, methods.pipeline().withMap(ready.map()), methods.workers())
                : SceneDigest.ByHorizon.NONE);
  }

  private void write(Video video, Episode episode, Forecasts forecasts, ForecastWriter out) {
    double[] position = new double[run.data().dimension()];
    out.start(video, episode.walk(), episode.start(), episode.start() + episode.steps());
    for (MethodInfo method : run.methods()) {
      out.name(video.name(), episode.track(), method.name(), method.hindsight());
      methods
          .passOf(video, method.name())
          .ifPresentOrElse(
              pass -> pass.write(episode, out),
              () -> {
                double[][] positions = forecasts.byMethod().get(method.name()).positions();
                for (int made : forecasts.scored()) {
                  Arrays.setAll(position, d -> positions[d][made]);
                  out.write(episode.frame(made), episode.frame(made + run.horizon()), position);
                }
              });
    }
  }
}
