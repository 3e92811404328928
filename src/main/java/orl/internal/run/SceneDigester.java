package orl.internal.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import orl.internal.experts.Episode;
import orl.internal.method.EpisodeForecast;
import orl.internal.method.Kalman;
import orl.internal.method.live.Prediction;
import orl.internal.score.DrawnFuture;
import orl.internal.score.EpisodeDetail;
import orl.internal.score.ErrorTally;
import orl.internal.score.Forecasts;
import orl.internal.score.SceneDigest;
import orl.internal.support.Spread;
import orl.internal.tracks.Video;
import orl.internal.tracks.Walk;

/** Reduces a scene's forecasts to what the report shows of it. */
final class SceneDigester {
  private static final int MOST_WALKS = 150;
  private static final int WALK_POINTS = 40;
  private static final int CELLS_ACROSS = 20;
  private static final double REPLAY_SECONDS = 30;
  private static final double SHOT_SECONDS = 0.2;
  private static final int MOST_IN_A_SHOT = 60;

  /** The futures in a shot, shared among its people. This keeps the page under a few megabytes. */
  private static final int FUTURES_IN_A_SHOT = 160;

  /** One cell's sums. */
  private static final class Sums {
    final ErrorTally errors = new ErrorTally();

    /** By quarter of the compass: the count, then the plain and the learned move in x and y. */
    final double[][] moves = new double[4][5];
  }

  /** One forecast in a shot of the replay. */
  @SuppressWarnings("ArrayRecordComponent") // Never written to.
  private record Person(Episode episode, int made, double[] numbers) {}

  private final RunPlan plan;
  private final Video video;
  private final List<Episode> episodes;
  private final Function<Episode, Forecasts> forecasts;
  private final BiFunction<Episode, Integer, List<Prediction.Future>> futures;

  /**
   * {@code forecasts} has those of the methods that pass through the scene, of which the first is
   * shown.
   */
  SceneDigester(
      RunPlan plan,
      Video video,
      Function<Episode, Forecasts> forecasts,
      BiFunction<Episode, Integer, List<Prediction.Future>> futures) {
    this.futures = futures;
    this.plan = plan;
    this.video = video;
    this.forecasts = forecasts;
    episodes =
        plan.episodesOf(video).stream().filter(episode -> !plan.scored(episode).isEmpty()).toList();
  }

  /** The walks alone, for a lead method that does not pass through the whole scene at once. */
  static SceneDigest ofWalks(Video video) {
    return new SceneDigest(
        video.name(),
        EpisodeDetail.photoOf(video),
        walks(video),
        new SceneDigest.Replay(0, 0, List.of(), List.of()),
        new SceneDigest.Grid(1, List.of()),
        SceneDigest.ByHorizon.NONE);
  }

  private static List<double[]> walks(Video video) {
    return Spread.of(video.walks().size(), MOST_WALKS)
        .mapToObj(video.walks()::get)
        .map(SceneDigester::outline)
        .toList();
  }

  SceneDigest digest(SceneDigest.ByHorizon byHorizon) {
    List<double[]> walks = walks(video);
    double extent = 1e-6;
    for (int d = 0; d < 2; d++) {
      int axis = d;
      DoubleSummaryStatistics range =
          walks.stream()
              .flatMapToDouble(
                  xy -> IntStream.range(0, xy.length / 2).mapToDouble(i -> xy[2 * i + axis]))
              .summaryStatistics();
      extent = Math.max(extent, range.getMax() - range.getMin());
    }
    return new SceneDigest(
        video.name(),
        EpisodeDetail.photoOf(video),
        walks,
        replay(),
        grid(extent / CELLS_ACROSS),
        byHorizon);
  }

  private static double[] outline(Walk walk) {
    return Spread.of(walk.length(), WALK_POINTS)
        .mapToObj(sample -> walk.positions(sample, sample + 1))
        .flatMapToDouble(at -> DoubleStream.of(at[0][0], at[1][0]))
        .toArray();
  }

  private SceneDigest.Grid grid(double side) {
    Map<List<Long>, Sums> cells = new LinkedHashMap<>();
    int stride = (int) Math.max(1, Math.round(SHOT_SECONDS * video.conventions().stepsPerSecond()));
    for (Episode episode : episodes) {
      Forecasts all = forecasts.apply(episode);
      EpisodeForecast learned = all.first();
      double[][] plain = all.byMethod().getOrDefault(Kalman.NAME, learned).positions();
      for (int i = 0; i < all.scored().length; i += stride) {
        int made = all.scored()[i];
        double x = all.truth()[0][made];
        double y = all.truth()[1][made];
        List<Long> key = List.of((long) Math.floor(x / side), (long) Math.floor(y / side));
        if (cells.size() < 4 * CELLS_ACROSS * CELLS_ACROSS || cells.containsKey(key)) {
          Sums sums = cells.computeIfAbsent(key, k -> new Sums());
          all.addTo(sums.errors, learned, made);
          double[] move = {
            1,
            plain[0][made] - x,
            plain[1][made] - y,
            learned.positions()[0][made] - x,
            learned.positions()[1][made] - y
          };
          double[] quarter =
              sums.moves[(move[1] + move[2] > 0 ? 1 : 0) + (move[1] - move[2] > 0 ? 2 : 0)];
          Arrays.setAll(quarter, j -> quarter[j] + move[j]);
        }
      }
    }
    List<SceneDigest.Cell> found = new ArrayList<>();
    cells.forEach(
        (key, sums) -> {
          double[] most =
              Collections.max(List.of(sums.moves), Comparator.comparingDouble(move -> move[0]));
          found.add(
              new SceneDigest.Cell(
                  (double) key.get(0) * side,
                  (double) key.get(1) * side,
                  (int) sums.errors.count(),
                  sums.errors.mean(),
                  new double[] {most[1] / most[0], most[2] / most[0]},
                  new double[] {most[3] / most[0], most[4] / most[0]}));
        });
    return new SceneDigest.Grid(side, found);
  }

  private SceneDigest.Replay replay() {
    double rate = video.conventions().stepsPerSecond();
    long steps = Math.max(1, Math.round(SHOT_SECONDS * rate));
    long frames = steps * video.conventions().frameStep();
    int count = (int) Math.ceil(REPLAY_SECONDS * rate / (double) steps);
    long first = busiest(frames * count);
    List<List<Person>> shots = Stream.<List<Person>>generate(ArrayList::new).limit(count).toList();
    for (Episode episode : episodes) {
      if (episode.frame(episode.steps()) > first && episode.frame(0) < first + frames * count) {
        Forecasts all = forecasts.apply(episode);
        EpisodeForecast lead = all.first();
        long last = -1;
        for (int made : all.scored()) {
          long shot = Math.floorDiv(episode.frame(made) - first, frames);
          if (shot > last && shot < count && shots.get((int) shot).size() < MOST_IN_A_SHOT) {
            last = shot;
            shots
                .get((int) shot)
                .add(
                    new Person(
                        episode,
                        made,
                        new double[] {
                          all.truth()[0][made],
                          all.truth()[1][made],
                          lead.positions()[0][made],
                          lead.positions()[1][made],
                          lead.radii().length == 0 ? 0 : lead.radii()[made],
                          all.truth()[0][made + all.horizon()],
                          all.truth()[1][made + all.horizon()]
                        }));
          }
        }
      }
    }
    List<List<Person>> used = shots.stream().filter(shot -> !shot.isEmpty()).toList();
    return new SceneDigest.Replay(
        first,
        (double) steps / rate,
        used.stream()
            .map(
                shot ->
                    shot.stream().map(Person::numbers).flatMapToDouble(Arrays::stream).toArray())
            .toList(),
        used.stream().map(this::futuresOf).toList());
  }

  private List<DrawnFuture> futuresOf(List<Person> shot) {
    return shot.stream()
        .flatMap(
            person ->
                futures.apply(person.episode(), person.made()).stream()
                    .limit(FUTURES_IN_A_SHOT / shot.size()))
        .map(future -> DrawnFuture.of(future, 3))
        .toList();
  }

  /**
   * The first frame of the stretch of this length in which people cover the most ground, to a tenth
   * of it.
   */
  private long busiest(long frames) {
    long slot = Math.max(1, frames / 10);
    NavigableMap<Long, double[]> counts = new TreeMap<>();
    for (Episode episode : episodes) {
      double[][] truth = episode.truth();
      int k = plan.horizon();
      plan.scored(episode).stream()
          .forEach(
              made ->
                  counts
                          .computeIfAbsent(
                              Math.floorDiv(episode.frame(made), slot), key -> new double[1])[0] +=
                      Math.abs(truth[0][made + k] - truth[0][made])
                          + Math.abs(truth[1][made + k] - truth[1][made]));
    }
    return slot
        * Collections.max(
            counts.keySet(),
            Comparator.comparingDouble(
                start ->
                    counts.subMap(start, start + frames / slot).values().stream()
                        .mapToDouble(count -> count[0])
                        .sum()));
  }
}
