package orl.internal.method.site;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import orl.internal.experts.GivenPaths;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.Prediction;
import orl.internal.method.live.SceneInputs;
import orl.internal.method.live.TrackForecaster;
import orl.internal.method.paper.OrlSettings;

/** What a walk takes from the site and leaves there. Positions are in metres, at 10 Hz. */
class SiteTrackTest {
  private static final int HORIZON = 20;

  private static Site site(int horizons) {
    return new Site(
        new LiveSettings(OrlSettings.PAPER.withHorizon(HORIZON), 10, 1, 1, 0.9, horizons),
        SceneInputs.NONE,
        Axes.SCALE,
        EnumSet.allOf(Part.class));
  }

  /** The forecast at the walk's end. */
  private static double[] walk(Site site, int steps, IntFunction<double[]> at) {
    TrackForecaster walker = site.follow("a", 2);
    for (int t = 0; t < steps; t++) {
      site.endFrame();
      walker.extend(
          t,
          Arrays.stream(at.apply(t)).map(metres -> 25 * metres).toArray(),
          true,
          GivenPaths.NONE);
      walker.submitExamples();
    }
    Prediction prediction = walker.forecast().orElseThrow();
    return new double[] {
      prediction.position(HORIZON)[0] / 25, prediction.position(HORIZON)[1] / 25
    };
  }

  private static double[] straight(int t) {
    return new double[] {0.12 * t, -0.09 * t};
  }

  @ParameterizedTest
  @CsvSource({"2,-1.5,true", "-5,40,true", "1.75,-1.4,false"})
  void afterAJumpTheWalkGoesOnAsIfItHadAlwaysBeenThere(double x, double y, boolean isJump) {
    IntFunction<double[]> jumping =
        t -> new double[] {straight(t)[0] + (t < 40 ? 0 : x), straight(t)[1] + (t < 40 ? 0 : y)};
    for (int steps : isJump ? new int[] {42, 55} : new int[] {42}) {
      double[] forecast = walk(site(1), steps, jumping);
      double[] truth = jumping.apply(steps - 1 + HORIZON);
      double error = Math.hypot(forecast[0] - truth[0], forecast[1] - truth[1]);
      assertEquals(isJump, error < 0.1, "off by " + error);
    }
  }

  @Test
  void aWalkLeavesWhatItDidAtEachHorizonAndWhereItWent() {
    Site site = site(2);
    for (int person = 0; person < 10; person++) {
      walk(site, 80, SiteTrackTest::straight);
    }
    Motion me = Axes.steady(25 * straight(30)[0], 25 * straight(30)[1], 1.3, -0.7, 0, 0);
    Context[] contexts = {new Context(), new Context()};
    new SimilarWalks(site.pastWalks, me).describe(contexts);
    for (Context each : contexts) {
      assertArrayEquals(
          new double[] {-0.1, -0.2}, new Axes(0).cue(each, Context.Cue.SIMILAR_VELOCITY), 0.01);
    }
    site.flow.describe(me, 2, contexts[0]);
    assertTrue(contexts[0].y(Context.Cue.FLOW) < -0.1, "the flow turns it to the line");
    site.endFrame();
    site.neighbours.describe(
        "b",
        80,
        Axes.steady(25 * straight(79)[0], 25 * straight(79)[1], 1.3, -0.7, 0, 0),
        contexts);
    assertTrue(contexts[0].y(Context.Cue.LEADERS) < -0.01, "a leader turns it too");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void onlyATruthThatWasSeenTeachesTheRadius(boolean seen) {
    Site site = site(1);
    TrackForecaster walker = site.follow("a", 2);
    for (int t = 0; t <= HORIZON + 1; t++) {
      walker.extend(t, new double[] {3 * t, 0}, t < 2 || seen, GivenPaths.NONE);
      walker.submitExamples();
      site.endFrame();
    }
    assertEquals(seen, site.recent().orElseThrow().examples() > 0);
  }
}
