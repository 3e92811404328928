package orl.internal.run;

import java.nio.DoubleBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import orl.internal.experts.Episode;
import orl.internal.io.Spool;
import orl.internal.live.LiveScene;
import orl.internal.live.VideoReplay;
import orl.internal.method.EpisodeForecast;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.Prediction;
import orl.internal.report.ForecastWriter;
import orl.internal.score.ErrorTally;
import orl.internal.support.Limits;
import orl.internal.tracks.Video;
import orl.internal.tracks.Walk;

/**
 * One live method's pass through a video. It keeps the forecasts of the scored steps in a spool.
 */
final class LivePass implements VideoReplay.Listener {
  private final RunPlan plan;
  private final Spool spool;
  private final int dimension;
  private final LiveSettings settings;

  /** A step's numbers: the position and the radius, for each step ahead that is kept. */
  private final int width;

  private final IdentityHashMap<Episode, Spool.Kept> kept = new IdentityHashMap<>();

  // By walk.
  private final List<Deque<Episode>> waiting;
  private final List<List<Open>> open;

  /** By episode and the step at which they were made; see {@link #pack}. */
  private final IdentityHashMap<Episode, Spool.Kept[]> futures = new IdentityHashMap<>();

  private final IdentityHashMap<Episode, ErrorTally> pathCoverage = new IdentityHashMap<>();

  /** An episode whose walk is being played. */
  @SuppressWarnings("ArrayRecordComponent") // It is being filled.
  private record Open(Episode episode, BitSet scored, double[] numbers) {}

  LivePass(RunPlan plan, Video video, LiveScene scene, Spool spool) {
    this.plan = plan;
    this.spool = spool;
    dimension = video.conventions().dimension();
    settings = plan.liveSettings(video);
    width = (dimension + 1) * (settings.horizon() + 1 - settings.firstStep());
    IdentityHashMap<Walk, Deque<Episode>> byWalk = new IdentityHashMap<>();
    plan.episodesOf(video)
        .forEach(
            episode ->
                byWalk.computeIfAbsent(episode.walk(), walk -> new ArrayDeque<>(1)).add(episode));
    waiting =
        video.walks().stream().map(walk -> byWalk.getOrDefault(walk, new ArrayDeque<>(0))).toList();
    open = Stream.<List<Open>>generate(ArrayList::new).limit(waiting.size()).toList();
    VideoReplay.play(video, scene, Long.MAX_VALUE, this);
    if (open.stream().anyMatch(left -> !left.isEmpty())) {
      throw new IllegalStateException("a scored step of " + video.name() + " has no forecast");
    }
  }

  @Override
  public boolean wants(int walk, int sample) {
    while (!waiting.get(walk).isEmpty() && waiting.get(walk).peek().start() <= sample) {
      start(waiting.get(walk).remove(), open.get(walk));
    }
    for (Open each : open.get(walk)) {
      if (each.scored().get(sample - each.episode().start())) {
        return true;
      }
    }
    return false;
  }

  private void start(Episode episode, List<Open> own) {
    BitSet scored = plan.scored(episode);
    if (!scored.isEmpty()) {
      long size = (long) (episode.steps() - plan.horizon()) * width;
      Limits.check(
          size < Integer.MAX_VALUE - 8,
          "the forecasts of one episode",
          "under 2 billion numbers",
          size);
      own.add(new Open(episode, scored, new double[(int) size]));
    }
  }

  /** Episodes from a file may overlap. */
  @Override
  public void take(int walk, int sample, Prediction prediction) {
    List<Open> own = open.get(walk);
    for (int i = own.size() - 1; i >= 0; i--) {
      Open each = own.get(i);
      int made = sample - each.episode().start();
      for (int at = 0; at < width && each.scored().get(made); at++) {
        each.numbers()[made * width + at] =
            prediction.coordinate(
                settings.firstStep() + at / (dimension + 1), at % (dimension + 1));
      }
      if (!prediction.futures().isEmpty() && each.scored().get(made)) {
        futures
                .computeIfAbsent(each.episode(), episode -> new Spool.Kept[each.scored().length()])[
                made] =
            spool.keep(pack(prediction.futures()));
      }
      if (each.scored().get(made)
          && (settings.outputs().coversPath() || settings.outputs().wholePath())) {
        pathCoverage
            .computeIfAbsent(each.episode(), episode -> new ErrorTally())
            .addWithRadius(worstRatio(prediction, each.episode().walk(), sample), 1);
      }
      if (made == each.scored().length() - 1) {
        kept.put(each.episode(), spool.keep(each.numbers()));
        own.remove(i);
      }
    }
  }

  /**
   * The largest ratio of error to radius along a forecast's path, at most 2. Gaps are passed over.
   */
  private static double worstRatio(Prediction prediction, Walk walk, int sample) {
    double[][] truth = walk.positions(sample, sample + prediction.horizon() + 1);
    double worst = 0;
    for (int step = 1; step <= prediction.horizon(); step++) {
      if (!walk.gaps().get(sample + step)) {
        worst =
            Math.max(
                worst, prediction.distance(step, truth) / Math.max(prediction.radius(step), 1e-12));
      }
    }
    return Math.min(worst, 2);
  }

  /** How often whole paths stayed inside their radii; empty unless those were asked for. */
  ErrorTally pathCoverage(Episode episode) {
    return pathCoverage.getOrDefault(episode, new ErrorTally());
  }

  /** For each future: its probability, its number of steps, those, and its points. */
  private static double[] pack(List<Prediction.Future> all) {
    DoubleBuffer numbers =
        DoubleBuffer.allocate(
            all.stream()
                .mapToInt(
                    future -> 2 + future.path().steps().length + future.path().points().length)
                .sum());
    for (Prediction.Future future : all) {
      numbers.put(future.probability()).put(future.path().steps().length);
      for (int step : future.path().steps()) {
        numbers.put(step);
      }
      numbers.put(future.path().points());
    }
    return numbers.array();
  }

  /**
   * The futures that were made at a scored step, the most probable first; none if there are none.
   */
  List<Prediction.Future> futures(Episode episode, int made) {
    Spool.Kept[] own = futures.get(episode);
    if (own == null || own[made] == null) {
      return List.of();
    }
    int sample = episode.start() + made;
    double[] origin =
        Arrays.stream(episode.walk().positions(sample, sample + 1))
            .mapToDouble(values -> values[0])
            .toArray();
    List<Prediction.Future> all = new ArrayList<>();
    for (DoubleBuffer numbers = DoubleBuffer.wrap(own[made].get()); numbers.hasRemaining(); ) {
      double probability = numbers.get();
      int[] steps = new int[(int) numbers.get()];
      Arrays.setAll(steps, i -> (int) numbers.get());
      double[] points = new double[steps.length * (dimension + 1)];
      numbers.get(points);
      all.add(new Prediction.Future(probability, new Prediction(origin, steps, points)));
    }
    return all;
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
    int[] steps = IntStream.rangeClosed(settings.firstStep(), settings.horizon()).toArray();
    plan.scored(episode).stream()
        .forEach(
            made -> {
              double[] points = Arrays.copyOfRange(numbers, made * width, (made + 1) * width);
              out.write(
                  episode.frame(made),
                  settings,
                  new Prediction(new double[dimension], steps, points, futures(episode, made)));
            });
  }
}
