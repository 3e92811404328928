package orl.internal.method.site;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GroundTest {
  private static final int TRODDEN = 0;
  private static final int STOP = 1;
  private static final int FLOW = 2;

  private final Ground ground = new Ground();

  /** Marks a rectangle all over, as people who move at this velocity would. */
  private void tread(Compass axes, double[] ahead, double[] aside, double... velocity) {
    Random random = new Random(1);
    for (int i = 0; i < 30 * (ahead[1] - ahead[0]) * (aside[1] - aside[0]); i++) {
      ground.mark(
          "a",
          axes.person(
              random.nextDouble(ahead[0], ahead[1]),
              random.nextDouble(aside[0], aside[1]),
              velocity[0],
              velocity[1]));
    }
    ground.endFrame(Compass.SCALE);
  }

  private double[] steer(Compass axes, int hint) {
    return steer(axes, hint, 6);
  }

  private double[] steer(Compass axes, int hint, double seconds) {
    double[] hints = new double[2 * Ground.HINTS];
    ground.steer(axes.person(0, 0, 1.5, 0), seconds, hints);
    return axes.hint(hints, hint);
  }

  @Test
  void untroddenGroundSaysNothing() {
    ground.endFrame(Compass.SCALE);
    for (int hint = 0; hint < Ground.HINTS; hint++) {
      assertArrayEquals(new double[2], steer(new Compass(1), hint), 1e-6);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.3, 1.1, 2.5, 4.4})
  void aWalkerIsDrawnToTroddenGround(double angle) {
    Compass axes = new Compass(angle);
    tread(axes, new double[] {10, 13}, new double[] {-6.3, -3.9}, 0, 0);
    // The probes are 0.425 m/s apart, and only that one ahead and two aside finds any.
    assertArrayEquals(new double[] {2 * 0.425, -4 * 0.425}, steer(axes, TRODDEN), 0.35);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.3, 1.1, 2.5, 4.4})
  void aWalkerStopsShortOfWhereNobodyHasBeen(double angle) {
    Compass axes = new Compass(angle);
    tread(axes, new double[] {-2, 10.3}, new double[] {-2, 2}, 0, 0);
    // Half the way is open, and some 23 remembered marks make the walker's cell 80% trodden.
    assertArrayEquals(new double[] {-1.5 * 0.5 * 0.8, 0}, steer(axes, STOP, 12), 0.05);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.3, 1.1, 2.5, 4.4})
  void aWalkerFollowsTheLineThatIsNearItsHeadingWhicheverWayPeopleWentOnIt(double angle) {
    Compass axes = new Compass(angle);
    double[] all = {-2, 10};
    tread(axes, all, all, -Math.cos(0.4), -Math.sin(0.4));
    double[] along = {1.5 * Math.cos(0.4) - 1.5, 1.5 * Math.sin(0.4)};
    assertArrayEquals(along, steer(axes, FLOW), 0.02);
    tread(axes, all, all, -Math.sin(0.3), Math.cos(0.3));
    assertArrayEquals(along, steer(axes, FLOW), 0.03);
    assertArrayEquals(new double[2], steer(axes, STOP), 0);
  }

  @Test
  void groundThatIsNoLongerUsedIsForgotten() {
    Compass axes = new Compass(0);
    tread(axes, new double[] {-0.5, 0.5}, new double[] {-0.5, 0.5}, 0, 0);
    double before = steer(axes, STOP)[0];
    for (int day = 0; day < 9; day++) {
      assertTrue(day > 6 || steer(axes, STOP)[0] < 0);
      tread(axes, new double[] {30, 40}, new double[] {0, 34}, 0, 0);
      tread(axes, new double[] {30, 40}, new double[] {0, 34}, 0, 0);
    }
    assertTrue(before < -1);
    assertEquals(0, steer(axes, STOP)[0], 0);
  }
}
