package orl.internal.method.site;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FlowMapTest {
  private static final Context.Cue VISITED = Context.Cue.VISITED;
  private static final Context.Cue STOP = Context.Cue.UNVISITED;
  private static final Context.Cue FLOW = Context.Cue.FLOW;

  private final FlowMap ground = new FlowMap();

  /** Marks a rectangle all over, as people who move at this velocity would. */
  private void tread(Axes axes, double[] ahead, double[] aside, double... velocity) {
    Random random = new Random(1);
    for (int i = 0; i < 30 * (ahead[1] - ahead[0]) * (aside[1] - aside[0]); i++) {
      ground.add(
          "a",
          axes.person(
              random.nextDouble(ahead[0], ahead[1]),
              random.nextDouble(aside[0], aside[1]),
              velocity[0],
              velocity[1]));
    }
    ground.endFrame(Axes.SCALE);
  }

  private double[] steer(Axes axes, Context.Cue cue) {
    return steer(axes, cue, 6);
  }

  private double[] steer(Axes axes, Context.Cue cue, double seconds) {
    Context context = new Context();
    ground.describe(axes.person(0, 0, 1.5, 0), seconds, context);
    return axes.cue(context, cue);
  }

  @Test
  void unvisitedGroundSaysNothing() {
    ground.endFrame(Axes.SCALE);
    for (Context.Cue cue : List.of(VISITED, STOP, FLOW)) {
      assertArrayEquals(new double[2], steer(new Axes(1), cue), 1e-6);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.3, 1.1, 2.5, 4.4})
  void aWalkerIsDrawnToVisitedGround(double angle) {
    Axes axes = new Axes(angle);
    tread(axes, new double[] {10, 13}, new double[] {-6.3, -3.9}, 0, 0);
    // The probes are 0.425 m/s apart, and only that one ahead and two aside finds any.
    assertArrayEquals(new double[] {2 * 0.425, -4 * 0.425}, steer(axes, VISITED), 0.35);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.3, 1.1, 2.5, 4.4})
  void aWalkerStopsShortOfWhereNobodyHasBeen(double angle) {
    Axes axes = new Axes(angle);
    tread(axes, new double[] {-2, 10.3}, new double[] {-2, 2}, 0, 0);
    // Half the way is open, and some 23 remembered marks make the walker's cell 80% visited.
    assertArrayEquals(new double[] {-1.5 * 0.5 * 0.8, 0}, steer(axes, STOP, 12), 0.05);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.3, 1.1, 2.5, 4.4})
  void aWalkerFollowsTheLineThatIsNearItsHeadingWhicheverWayPeopleWentOnIt(double angle) {
    Axes axes = new Axes(angle);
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
    Axes axes = new Axes(0);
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
