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
import orl.internal.method.live.Follower;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.Prediction;
import orl.internal.method.live.SceneAids;
import orl.internal.method.paper.OrlSettings;

/** What a walk takes from the site and leaves there. Positions are in metres, at 10 Hz. */
class WalkerTest {
  private static final int HORIZON = 20;

  private static Site site(int horizons) {
    return new Site(
        new LiveSettings(OrlSettings.PAPER.withHorizon(HORIZON), 10, 1, 1, 0.9, horizons),
        SceneAids.NONE,
        Compass.SCALE,
        EnumSet.allOf(Part.class));
  }

  /** The forecast at the walk's end. */
  private static double[] walk(Site site, int steps, IntFunction<double[]> at) {
    Follower walker = site.follow("a", 2);
    for (int t = 0; t < steps; t++) {
      site.endFrame();
      walker.extend(t, Arrays.stream(at.apply(t)).map(metres -> 25 * metres).toArray(), true);
    }
    Prediction prediction = new Prediction(site.settings);
    walker.forecast(prediction);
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
      walk(site, 80, WalkerTest::straight);
    }
    Motion me = new Motion(site.settings);
    me.pixelsPerMetre = 25;
    me.x = 25 * straight(30)[0];
    me.y = 25 * straight(30)[1];
    me.velocityX = 1.3;
    me.velocityY = -0.7;
    Surroundings[] around = {new Surroundings(new double[0]), new Surroundings(new double[0])};
    site.habits.recall(me, around);
    for (Surroundings each : around) {
      assertArrayEquals(new double[] {-0.1, -0.2}, Arrays.copyOfRange(each.habits, 4, 6), 0.01);
    }
    site.ground.steer(me, 2, around[0].ground);
    assertTrue(around[0].ground[5] < -0.1, "the flow turns it to the line");
    me.x = 25 * straight(79)[0];
    me.y = 25 * straight(79)[1];
    site.endFrame();
    double[] crowd = new double[2 * Crowd.HINTS];
    site.crowd.sway("b", 80, me, crowd);
    assertTrue(crowd[3] < -0.01, "a forerunner turns it too");
  }
}
