package orl.internal.method;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import orl.internal.engine.Problem;
import orl.internal.experts.GivenPaths;
import orl.internal.live.LiveScene;
import orl.internal.live.Observation;
import orl.internal.live.Pipeline;
import orl.internal.live.TrackRules;
import orl.internal.method.kalman.FilterBank;
import orl.internal.method.kalman.FilterSelector;
import orl.internal.method.live.Example;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.Prediction;
import orl.internal.method.live.SceneInputs;
import orl.internal.method.live.SceneScale;
import orl.internal.method.live.TrackForecaster;
import orl.internal.method.paper.OrlSettings;
import orl.internal.tracks.SceneFiles;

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
        Pipeline.plain()
            .open(
                MethodCatalog.named(method, LiveMethod.class),
                settings,
                new TrackRules(0, 50, 100, 1, true),
                "",
                SceneFiles.NONE);
    Random random = new Random(1);
    DoubleSummaryStatistics errors = new DoubleSummaryStatistics();
    for (int person = 0; person < 40; person++) {
      double[][] walk = walks.apply(random);
      for (int t = 0; t < walk.length; t++) {
        Observation row = new Observation("p" + person, (long) person * walk.length + t, walk[t]);
        Prediction prediction =
            scene.observe(List.of(row), Long.MAX_VALUE).get(0).prediction().orElse(null);
        if (prediction != null && person >= 20 && t + HORIZON < walk.length) {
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
    FilterSelector selector = FilterSelector.forHorizons(settings)[0];
    FilterBank bank = new FilterBank(1, RATE);
    IntStream.range(0, 200).forEach(t -> bank.update(new double[] {t}, true));
    double[] estimates = new double[2 * FilterBank.FILTERS];
    Arrays.setAll(estimates, i -> i % 2 == 0 ? bank.position(i / 2, 0) : bank.velocity(i / 2, 0));
    double[] forecast = {};
    // People go on at 10 px a second for long, and then they stop for half as long.
    for (int example = 0; example < 6000; example++) {
      selector.examples.add(
          new Example<>("a", 0, 20, estimates)
              .settled(new double[] {example < 4000 ? 222 : 212}, true));
      selector.endFrame();
      forecast = selector.forecast(bank, 1);
      assertTrue(example != 4100 || forecast[0] > 218.9, "a short spell changes nothing");
    }
    assertEquals(199 + 30 * (1 - Math.exp(-2.0 / 3)), forecast[0], 0.01);
  }

  @Test
  void givenPassesAForecastOnAndIsSilentWithoutOne() {
    LiveSettings settings = new LiveSettings(OrlSettings.PAPER.withHorizon(2), RATE, 1, 1, 0.9, 2);
    TrackForecaster walk =
        new Given().start(settings, SceneInputs.NONE, new SceneScale(true)).follow("a", 2);
    walk.extend(
        5,
        new double[] {0, 7},
        true,
        GivenPaths.of(new double[][][] {{{500, 7}, {501, 7}}, {{502, 7}, {503, 7}}}, 1));
    Prediction prediction = walk.forecast().orElseThrow();
    assertArrayEquals(new double[] {501, 7}, Arrays.copyOf(prediction.position(1), 2));
    assertArrayEquals(new double[] {502, 7}, Arrays.copyOf(prediction.position(2), 2));
    walk.extend(6, new double[] {0, 7}, true, GivenPaths.NONE);
    assertFalse(walk.forecast().isPresent());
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
