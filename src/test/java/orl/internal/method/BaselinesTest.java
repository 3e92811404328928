package orl.internal.method;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import orl.internal.engine.Problem;
import orl.internal.method.kalman.FilterBank;
import orl.internal.method.kalman.FilterContest;
import orl.internal.method.live.Follower;
import orl.internal.method.live.Lessons;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.Prediction;
import orl.internal.method.live.RollingSource;
import orl.internal.method.live.SceneAids;
import orl.internal.method.live.SceneScale;
import orl.internal.method.paper.OrlSettings;
import orl.internal.motion.SceneMap;
import orl.internal.stream.LiveScene;
import orl.internal.stream.TrackRules;

/** The baselines, on walks whose best forecast is known. */
class BaselinesTest {
  private static final int RATE = 10;
  private static final int HORIZON = 20;

  /**
   * The mean error over the last half of 40 walks, each of which starts when the last has ended.
   */
  private static double error(String method, Function<Random, double[][]> walks) {
    LiveSettings settings =
        new LiveSettings(OrlSettings.PAPER.withHorizon(HORIZON), RATE, 1, 10, 0.9, 1);
    LiveScene scene =
        new LiveScene(
            MethodCatalog.named(method, LiveMethod.class),
            settings,
            SceneAids.NONE,
            new TrackRules(0, 50, 100, true));
    Prediction prediction = new Prediction(settings);
    Random random = new Random(1);
    DoubleSummaryStatistics errors = new DoubleSummaryStatistics();
    for (int person = 0; person < 40; person++) {
      double[][] walk = walks.apply(random);
      for (int t = 0; t < walk.length; t++) {
        scene.observe("p" + person, (long) person * walk.length + t, walk[t], Long.MAX_VALUE);
        if (scene.forecast(prediction) && person >= 20 && t + HORIZON < walk.length) {
          errors.accept(
              Math.hypot(
                  prediction.position(HORIZON)[0] - walk[t + HORIZON][0],
                  prediction.position(HORIZON)[1] - walk[t + HORIZON][1]));
        }
      }
    }
    assertEquals(20 * 70, errors.getCount());
    return errors.getAverage();
  }

  private static double[][] walk(IntFunction<double[]> at) {
    return IntStream.range(0, 100).mapToObj(at).toArray(double[][]::new);
  }

  @ParameterizedTest
  @ValueSource(strings = {"kalman", "constant-velocity"})
  void aStraightWalkIsForecastExactly(String method) {
    assertEquals(0, error(method, random -> walk(t -> new double[] {3 * t, 100 - 2 * t})), 1e-3);
  }

  @Test
  void kalmanSmoothsANoisyTrackerAlmostToTheNoiseItself() {
    Function<Random, double[][]> noisy =
        random -> walk(t -> new double[] {3 * t + random.nextGaussian(), random.nextGaussian()});
    assertTrue(error("kalman", noisy) < 0.6 * error("constant-velocity", noisy));
    assertTrue(error("kalman", noisy) < 2.5, error("kalman", noisy) + " px");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 5})
  void oneWildPositionDoesNotChooseKalmansFilter(int wildWalk) {
    AtomicInteger count = new AtomicInteger();
    Function<Random, double[][]> noisy =
        random -> walk(t -> new double[] {3 * t + random.nextGaussian(), random.nextGaussian()});
    double spoiled =
        error(
            "kalman",
            noisy.andThen(
                walk -> {
                  walk[0][0] += count.getAndIncrement() == wildWalk ? 1e5 : 0;
                  return walk;
                }));
    assertEquals(error("kalman", noisy), spoiled, 0.1);
  }

  @Test
  void kalmanDampsWherePeopleSlowDownAndIsQuickWhereTheyTurn() {
    Function<Random, double[][]> slowing =
        random -> walk(t -> new double[] {-100 * Math.exp(-t / 30.0), 0});
    assertTrue(error("kalman", slowing) < 0.1 * error("constant-velocity", slowing));
    Function<Random, double[][]> circling =
        random -> walk(t -> new double[] {100 * Math.cos(t / 30.0), 100 * Math.sin(t / 30.0)});
    assertTrue(error("kalman", circling) < 0.75 * error("constant-velocity", circling));
  }

  @Test
  void kalmanChangesItsFilterOnceTheSiteHasChanged() {
    LiveSettings settings =
        new LiveSettings(OrlSettings.PAPER.withHorizon(HORIZON), RATE, 1, 10, 0.9, 1);
    FilterContest contest = FilterContest.forHorizons(settings)[0];
    FilterBank bank = new FilterBank(1, RATE);
    IntStream.range(0, 200).forEach(t -> bank.update(new double[] {t}, true));
    double[] forecast = new double[1];
    // People go on at 10 px a second for long, and then they stop for half as long.
    for (int lesson = 0; lesson < 6000; lesson++) {
      Lessons open = new Lessons();
      open.add(contest.enter("a", 0, 20, bank));
      open.settle(HORIZON, new double[] {lesson < 4000 ? 222 : 212}, true, contest.settled());
      contest.endFrame();
      contest.forecast(bank, forecast);
      assertTrue(lesson != 4100 || forecast[0] > 218.9, "a short spell changes nothing");
    }
    assertEquals(199 + 30 * (1 - Math.exp(-2.0 / 3)), forecast[0], 0.01);
  }

  @Test
  void givenPassesAForecastOnAndIsSilentWithoutOne() {
    LiveSettings settings = new LiveSettings(OrlSettings.PAPER.withHorizon(2), RATE, 1, 1, 0.9, 2);
    RollingSource source =
        (track, madeAt, steps, out) -> {
          out[0] = 100.0 * (double) madeAt + steps;
          return madeAt != 6;
        };
    Follower walk =
        new Given()
            .start(
                settings,
                new SceneAids(
                    Optional.empty(), SceneMap.NONE, Optional.empty(), Optional.of(source)),
                new SceneScale(true))
            .follow("a", 2);
    Prediction prediction = new Prediction(settings);
    walk.extend(5, new double[] {0, 7}, true);
    assertTrue(walk.forecast(prediction));
    assertArrayEquals(new double[] {501, 7}, Arrays.copyOf(prediction.position(1), 2));
    assertArrayEquals(new double[] {502, 7}, Arrays.copyOf(prediction.position(2), 2));
    walk.extend(6, new double[] {0, 7}, true);
    assertFalse(walk.forecast(prediction));
  }

  private static double[] bestOffline(Problem problem, long scored) {
    return MethodCatalog.named("best-offline", EpisodeMethod.class)
        .forecast(
            new EpisodeBatch(
                List.of(problem),
                List.of(BitSet.valueOf(new long[] {scored})),
                OrlSettings.PAPER.withHorizon(1),
                null))
        .get(0)
        .positions()[0];
  }

  @Test
  void bestOfflineHasTheLeastSquaredError() {
    // The first expert is nearer on average, and nearer zero, and was right a step earlier.
    double[][] advice = {{10, 0, 20, 22, 26.5, 32}};
    Problem problem = new Problem(new double[][] {{10, 20, 30}}, advice, 2);
    assertArrayEquals(new double[] {22, 32}, bestOffline(problem, 0b11));
  }

  @Test
  void bestOfflineJudgesByTheScoredStepsAlone() {
    // The first expert is right but for step 2, and the second always a little off.
    Problem problem =
        new Problem(
            new double[][] {{0, 1, 2, 3}}, new double[][] {{0, 9, 1, 1.5, 50, 2.5, 3, 3.5}}, 2);
    assertArrayEquals(new double[] {1.5, 2.5, 3.5}, bestOffline(problem, 0b111));
    assertArrayEquals(new double[] {1, 50, 3}, bestOffline(problem, 0b101));
  }
}
