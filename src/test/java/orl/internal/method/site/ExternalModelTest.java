package orl.internal.method.site;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.EnumSet;
import java.util.Optional;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.PathSource;
import orl.internal.method.live.PathWindow;
import orl.internal.method.paper.OrlSettings;

/** How someone else's paths and forecasts are weighed and corrected. */
class ExternalModelTest {
  private static final CorrectedBlend.Forecast OURS = new CorrectedBlend.Forecast(0, 0, null, null);

  /** From the model's forecast with its last miss, and the walker, to the truth. */
  static Stream<BiFunction<double[], Motion, double[]>> biases() {
    return Stream.of(
        (v, me) -> new double[] {v[0] + 0.4, v[1] - 0.3},
        (v, me) -> new double[] {0.8 * v[0] - 0.3 * v[1], 0.8 * v[1] + 0.3 * v[0]},
        (v, me) -> new double[] {1.3 * v[0] + 0.3 * v[1], 0.7 * v[1] + 0.3 * v[0]},
        (v, me) -> new double[] {v[0] + 0.5 * v[2], v[1] + 0.5 * v[3]},
        (v, me) ->
            new double[] {
              v[0] + 0.2 * Math.sin(me.y() / 250), v[1] + 0.2 * Math.cos(me.x() / 250)
            });
  }

  @ParameterizedTest
  @MethodSource("biases")
  void aShiftATurnAStretchALastingMissAndABiasByPlaceAreLearnedAway(
      BiFunction<double[], Motion, double[]> bias) {
    CorrectedBlend blend = ExternalModel.newBlend(1, EnumSet.allOf(Part.class));
    Random random = new Random(1);
    for (int example = 0; example < 1000; example++) {
      Motion me = new Axes(0).person(random.nextDouble(60), random.nextDouble(60), 0, 0);
      double[] theirs = random.doubles(4, -1, 1).toArray();
      double[] truth = bias.apply(theirs, me);
      CorrectedBlend.Forecast made =
          new ExternalModel(OURS, theirs[0], theirs[1], theirs[2], theirs[3], me).forecast(blend);
      if (example > 980) {
        assertArrayEquals(truth, new double[] {made.x(), made.y()}, 0.03);
      }
      blend.learn(made, truth[0], truth[1], 1);
      blend.update();
    }
  }

  @Test
  void pathsAreWeighedByHowWellTheirStepsHaveMatchedAndGoOnBeyondTheirEnd() {
    LiveSettings settings = new LiveSettings(OrlSettings.PAPER.withHorizon(4), 1, 1, 1, 0.9, 1);
    // The first path has the walk's steps from another place, and the second is 5 px a step off.
    PathSource.Paths paths =
        new PathSource.Paths() {
          @Override
          public double[][] at(int step, double[] latest) {
            return new double[][] {{10 * step + 50, 7}, {13 * step, 4 * step}};
          }

          @Override
          public int reach() {
            return 4;
          }
        };
    PathSource source =
        new PathSource() {
          @Override
          public Optional<Paths> start(String track, long frame, double[][] past, double scale) {
            return Optional.of(paths);
          }

          @Override
          public int past() {
            return 1;
          }
        };
    PathBlend blend = new PathBlend(new PathWindow("a", 2, source, settings, Axes.SCALE), settings);
    Origin origin = new Origin(0, 0, 4);
    Motion me = new Axes(0).person(0, 0, 0, 0);
    for (int step = -1; step <= 2; step++) {
      assertFalse(step <= 0 && blend.forecast(4, origin, OURS, me) != null);
      blend.extend(step, new double[] {10 * step, 0}, true);
    }
    ExternalModel found = blend.forecast(4, origin, OURS, me);
    double[] out = {found.x(), found.y(), found.missX(), found.missY()};
    double second = 1 / (1 + Math.exp(2 * (0.8 * 5 + 5) / 25));
    assertArrayEquals(
        new double[] {
          10 + 3 * second,
          4 * second,
          (-50 * (1 - second) - 6 * second) / 4,
          (-7 * (1 - second) - 8 * second) / 4
        },
        out,
        1e-9);
  }
}
