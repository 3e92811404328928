package orl.internal.method.site;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NeighboursTest {
  private static final double[] NOTHING = new double[4];

  /** The x and y of the companions' pull, and of the leaders'. */
  private static double[] pulls(Neighbours crowd, String track, long frame, Motion me) {
    Context found = new Context();
    crowd.describe(track, frame, me, new Context[] {found});
    return Stream.of(Context.Cue.COMPANIONS, Context.Cue.LEADERS)
        .flatMapToDouble(cue -> DoubleStream.of(found.x(cue), found.y(cue)))
        .toArray();
  }

  private static double[] pull(Motion me, String track, long frame, Motion... others) {
    Neighbours crowd = new Neighbours(Axes.SETTINGS);
    for (int i = 0; i < others.length; i++) {
      crowd.add(Neighbours.Sighting.of("other" + i, 100, others[i]));
    }
    crowd.endFrame();
    return pulls(crowd, track, frame, me);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.7, 2.5, 4.4})
  void aCompanionAndALeaderPullTowardsTheirVelocitiesByHowAlikeTheyAre(double angle) {
    Axes axes = new Axes(angle);
    // Seen 0.2 s ago, and by now 1 m ahead and 0.5 m aside.
    Motion other = axes.person(1 - 0.2 * 1.3, 0.5 - 0.2 * 0.15, 1.3, 0.15);
    double[] found = pull(axes.person(0, 0, 1.2, 0), "me", 112, other);
    double faster = 0.1 * 0.1 + 0.15 * 0.15;
    double companion = Math.pow(1 - (1.25 / 4 + 16 * faster) / 8, 8);
    double leader = Math.pow(1 - ((1.4 * 1.4 + 0.25) / 4 + faster) / 8, 8);
    double[] pulls = {2 * companion / (0.5 + companion), leader / (0.5 + leader)};
    for (int i = 0; i < pulls.length; i++) {
      assertArrayEquals(
          new double[] {axes.x(0.1, 0.15) * pulls[i], axes.y(0.1, 0.15) * pulls[i]},
          Arrays.copyOfRange(found, 2 * i, 2 * i + 2),
          1e-9);
    }
  }

  @Test
  void neitherOneselfNorThePresentNorTheStaleNorTheDistantCount() {
    Axes axes = new Axes(0);
    Motion me = axes.person(0, 0, 1.2, 0);
    Motion near = axes.person(1, 0, 1.3, 0);
    assertTrue(pull(me, "me", 124, near)[0] > 0);
    assertArrayEquals(NOTHING, pull(me, "other0", 124, near), 0);
    assertArrayEquals(NOTHING, pull(me, "me", 100, near), 0);
    assertArrayEquals(NOTHING, pull(me, "me", 126, near), 0);
    for (double[] far : new double[][] {{6.5, 0}, {-6.5, 0}, {2, -6.1}}) {
      Motion other = axes.person(far[0], far[1], 1.3, 0);
      assertArrayEquals(NOTHING, pull(me, "me", 102, other), 0);
      assertArrayEquals(pull(me, "me", 102, near), pull(me, "me", 102, other, near, other), 0);
    }
  }

  @Test
  void aPersonCountsOnceAndOthersStayForAWhile() {
    Axes axes = new Axes(0);
    Motion me = axes.person(0, 0, 1.2, 0);
    Neighbours crowd = new Neighbours(Axes.SETTINGS);
    crowd.add(Neighbours.Sighting.of("turns", 98, axes.person(1, 0, 1.2, 0.2)));
    crowd.add(Neighbours.Sighting.of("fast", 98, axes.person(1, 0, 1.4, 0)));
    crowd.endFrame();
    crowd.add(Neighbours.Sighting.of("turns", 100, axes.person(1, 0, 1.2, 0)));
    crowd.endFrame();
    double[] found = pulls(crowd, "me", 102, me);
    assertTrue(found[0] > 0.05);
    assertEquals(0, found[1], 1e-12);
  }
}
