package orl.internal.run;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.Stream;
import orl.internal.experts.Episode;
import orl.internal.io.Spool;
import orl.internal.method.EpisodeForecast;
import orl.internal.method.live.Prediction;
import orl.internal.report.ForecastWriter;
import orl.internal.stream.LiveScene;
import orl.internal.stream.VideoReplay;
import orl.internal.support.Limits;
import orl.internal.tracks.Video;
import orl.internal.tracks.Walk;

/**
 * One live method's pass through a video. It keeps the forecasts of the scored steps in a spool.
 */
final class LivePass {
  private final RunPlan plan;
  private final Spool spool;
  private final int dimension;
  private final Prediction prediction;

  /** A step's numbers: the position and the radius, for each step ahead that is kept. */
  private final int width;

  private final IdentityHashMap<Episode, Spool.Kept> kept = new IdentityHashMap<>();

  /** An episode whose walk is being played. */
  @SuppressWarnings("ArrayRecordComponent") // It is being filled.
  private record Open(Episode episode, BitSet scored, double[] numbers) {}

  LivePass(RunPlan plan, Video video, LiveScene scene, Spool spool) {
    this.plan = plan;
    this.spool = spool;
    dimension = video.conventions().dimension();
    prediction = new Prediction(plan.liveSettings(video));
    width = (dimension + 1) * (prediction.lastStep() + 1 - prediction.firstStep());
    IdentityHashMap<Walk, Deque<Episode>> byWalk = new IdentityHashMap<>();
    plan.episodesOf(video)
        .forEach(
            episode ->
                byWalk.computeIfAbsent(episode.walk(), walk -> new ArrayDeque<>(1)).add(episode));
    List<Deque<Episode>> waiting =
        video.walks().stream().map(walk -> byWalk.getOrDefault(walk, new ArrayDeque<>(0))).toList();
    List<List<Open>> open =
        Stream.<List<Open>>generate(ArrayList::new).limit(waiting.size()).toList();
    VideoReplay.play(
        video,
        scene,
        Long.MAX_VALUE,
        (walk, sample) -> {
          while (!waiting.get(walk).isEmpty() && waiting.get(walk).peek().start() <= sample) {
            start(waiting.get(walk).remove(), open.get(walk));
          }
          record(scene, open.get(walk), sample);
        });
  }

  private void start(Episode episode, List<Open> open) {
    BitSet scored = plan.scored(episode);
    if (!scored.isEmpty()) {
      long size = (long) (episode.steps() - plan.horizon()) * width;
      Limits.check(
          size < Integer.MAX_VALUE - 8,
          "the forecasts of one episode",
          "under 2 billion numbers",
          size);
      open.add(new Open(episode, scored, new double[(int) size]));
    }
  }

  /** Episodes from a file may overlap. */
  private void record(LiveScene scene, List<Open> open, int sample) {
    for (int i = open.size() - 1; i >= 0; i--) {
      Open each = open.get(i);
      int made = sample - each.episode().start();
      if (each.scored().get(made)) {
        if (!scene.forecast(prediction)) {
          throw new IllegalStateException(
              "no forecast for a scored step of track " + each.episode().track());
        }
        for (int step = prediction.firstStep(), at = made * width;
            step <= prediction.lastStep();
            step++, at += dimension + 1) {
          System.arraycopy(prediction.position(step), 0, each.numbers(), at, dimension);
          each.numbers()[at + dimension] = prediction.radius(step);
        }
      }
      if (made == each.scored().length() - 1) {
        kept.put(each.episode(), spool.keep(each.numbers()));
        open.remove(i);
      }
    }
  }

  /** The forecasts at the horizon, of an episode that has a scored step. */
  EpisodeForecast of(Episode episode, boolean withRadii) {
    double[] numbers = kept.get(episode).get();
    double[][] columns = new double[dimension + 1][numbers.length / width];
    for (int made = 0; made < columns[0].length; made++) {
      for (int d = 0; d <= dimension; d++) {
        columns[d][made] = numbers[(made + 1) * width - dimension - 1 + d];
      }
    }
    return new EpisodeForecast(
        Arrays.copyOf(columns, dimension), withRadii ? columns[dimension] : new double[0], 0);
  }

  /** Writes every step that was kept of every scored forecast. */
  void write(Episode episode, ForecastWriter out) {
    double[] numbers = kept.get(episode).get();
    plan.scored(episode).stream()
        .forEach(
            made -> {
              for (int step = prediction.firstStep(), at = made * width;
                  step <= prediction.lastStep();
                  step++, at += dimension + 1) {
                out.write(
                    episode.frame(made),
                    episode.frame(made + step),
                    Arrays.copyOfRange(numbers, at, at + dimension),
                    numbers[at + dimension]);
              }
            });
  }
}
