package orl.internal.method.site;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CrowdTest {
  private static final double[] NOTHING = new double[2 * Crowd.HINTS];

  private static double[] sway(Motion me, String track, long frame, Motion... others) {
    Crowd crowd = new Crowd(Compass.SETTINGS);
    for (int i = 0; i < others.length; i++) {
      crowd.add("other" + i, 100, others[i]);
    }
    crowd.endFrame();
    double[] hints = {9, 9, 9, 9};
    crowd.sway(track, frame, me, hints);
    return hints;
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.7, 2.5, 4.4})
  void aCompanionAndAForerunnerPullTowardsTheirVelocitiesByHowAlikeTheyAre(double angle) {
    Compass axes = new Compass(angle);
    // Seen 0.2 s ago, and by now 1 m ahead and 0.5 m aside.
    Motion other = axes.person(1 - 0.2 * 1.3, 0.5 - 0.2 * 0.15, 1.3, 0.15);
    double[] hints = sway(axes.person(0, 0, 1.2, 0), "me", 112, other);
    double faster = 0.1 * 0.1 + 0.15 * 0.15;
    double companion = Math.pow(1 - (1.25 / 4 + 16 * faster) / 8, 8);
    double forerunner = Math.pow(1 - ((1.4 * 1.4 + 0.25) / 4 + faster) / 8, 8);
    double[] pulls = {2 * companion / (0.5 + companion), forerunner / (0.5 + forerunner)};
    for (int i = 0; i < pulls.length; i++) {
      assertArrayEquals(new double[] {0.1 * pulls[i], 0.15 * pulls[i]}, axes.hint(hints, i), 1e-9);
    }
  }

  @Test
  void neitherOneselfNorThePresentNorTheStaleNorTheDistantCount() {
    Compass axes = new Compass(0);
    Motion me = axes.person(0, 0, 1.2, 0);
    Motion near = axes.person(1, 0, 1.3, 0);
    assertTrue(sway(me, "me", 124, near)[0] > 0);
    assertArrayEquals(NOTHING, sway(me, "other0", 124, near), 0);
    assertArrayEquals(NOTHING, sway(me, "me", 100, near), 0);
    assertArrayEquals(NOTHING, sway(me, "me", 126, near), 0);
    for (double[] far : new double[][] {{6.5, 0}, {-6.5, 0}, {2, -6.1}}) {
      Motion other = axes.person(far[0], far[1], 1.3, 0);
      assertArrayEquals(NOTHING, sway(me, "me", 102, other), 0);
      assertArrayEquals(sway(me, "me", 102, near), sway(me, "me", 102, other, near, other), 0);
    }
  }

  @Test
  void aPersonCountsOnceAndOthersStayForAWhile() {
    Compass axes = new Compass(0);
    Motion me = axes.person(0, 0, 1.2, 0);
    Crowd crowd = new Crowd(Compass.SETTINGS);
    crowd.add("turns", 98, axes.person(1, 0, 1.2, 0.2));
    crowd.add("fast", 98, axes.person(1, 0, 1.4, 0));
    crowd.endFrame();
    crowd.add("turns", 100, axes.person(1, 0, 1.2, 0));
    crowd.endFrame();
    double[] hints = new double[NOTHING.length];
    crowd.sway("me", 102, me, hints);
    assertTrue(hints[0] > 0.05);
    assertEquals(0, hints[1], 1e-12);
  }
}
