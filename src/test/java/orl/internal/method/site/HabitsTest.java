package orl.internal.method.site;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import orl.internal.method.live.Lesson;

class HabitsTest {
  private final Habits habits = new Habits(2);

  /** Someone stood still until the first horizon, and had this mean velocity by the second. */
  private void pass(Compass axes, Motion person, double ahead, double aside) {
    double[] footprint = habits.footprint(person);
    footprint[Footprints.OUTCOMES + 2] = person.pixelsPerMetre * axes.x(ahead, aside);
    footprint[Footprints.OUTCOMES + 3] = person.pixelsPerMetre * axes.y(ahead, aside);
    habits.settled.add(new Lesson("a", 0, 1, footprint));
    habits.endFrame(Compass.SCALE);
  }

  private double[] recall(Motion me, int horizon) {
    Surroundings[] around = {new Surroundings(new double[0]), new Surroundings(new double[0])};
    habits.recall(me, around);
    return around[horizon].habits;
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.7, 2.5, 4.4})
  void aWalkerIsExpectedToGoOnAsThoseBeforeDid(double angle) {
    Compass axes = new Compass(angle);
    for (int i = 0; i < 40; i++) {
      pass(axes, axes.person(0.2, -0.1, 1.4, 0), 0.5, 1);
    }
    Motion me = axes.person(0, 0, 1.2, 0.1);
    double[] later = recall(me, 1);
    double[] changed = {0.5 - 0.7 * 1.4 - 0.3 * 1.2, 1 - 0.3 * 0.1};
    assertArrayEquals(changed, axes.hint(later, 0), 0.01);
    assertArrayEquals(changed, axes.hint(later, 1), 0.01);
    assertArrayEquals(new double[] {0.5 - 1.2, 1 - 0.1}, axes.hint(later, 2), 0.01);
    assertArrayEquals(new double[] {-1.2, -0.1}, axes.hint(recall(me, 0), 2), 0.01);
    double support = 40 * Math.exp(-(0.05 + 6.25 * 0.05 + 19.5 / 256) / 6.25);
    assertEquals(support / (support + 4.5), later[Habits.SUPPORT], 0.001);
    assertEquals(0, later[Habits.SPREAD], 0.01);
  }

  @Test
  void aMinorityDoesNotMoveTheHintButWidensItsSpread() {
    Compass axes = new Compass(1);
    Motion me = axes.person(0, 0, 1.2, 0);
    for (int i = 0; i < 45; i++) {
      pass(axes, me, 1.2, i % 3 == 0 ? -9 : 0.5);
    }
    double[] hints = recall(me, 1);
    assertArrayEquals(new double[] {0, 0.5}, axes.hint(hints, 2), 0.1);
    assertTrue(hints[Habits.SPREAD] > 0.04);
  }

  @Test
  void onlyThe48MostAlikeCountInWhateverOrderTheyCame() {
    Compass axes = new Compass(0);
    Random random = new Random(2);
    List<Integer> order = new ArrayList<>();
    for (int i = 0; i < 100; i++) {
      order.add(i);
    }
    Collections.shuffle(order, random);
    for (int i : order) {
      double unlike = i < 48 ? random.nextDouble(0.1) : random.nextDouble(0.35, 0.6);
      pass(axes, axes.person(0, 0, 1.2 + unlike, 0), 1.2, i < 48 ? 1 : -1);
    }
    double[] hints = recall(axes.person(0, 0, 1.2, 0), 1);
    assertArrayEquals(new double[] {0, 1}, axes.hint(hints, 2), 0.002);
    assertEquals(0, hints[Habits.SPREAD], 0.002);
  }

  @Test
  void footprintsAreFoundAgainAfterTheScaleChangesAndTheOldestMakeRoom() {
    Footprints footprints = new Footprints(1);
    Motion me = new Compass(0).person(0, 0, 1.2, 0);
    for (int i = 0; i < 300; i++) {
      footprints.add(new double[] {me.x, me.y, 30, 0, i, 0}, 0);
    }
    footprints.rescale(10);
    double[] kept = footprints.near(me).get(0).numbers;
    assertEquals(44, kept[Footprints.OUTCOMES]);
    assertEquals(299, kept[255 * footprints.width() + Footprints.OUTCOMES]);
    for (int i = 0; i < 200_000; i++) {
      footprints.add(new double[] {5000 + i % 2000 * 30, 0, 30, 0, 0, 0}, 0);
    }
    assertEquals(List.of(), footprints.near(me));
  }

  @Test
  void aNewRouteReplacesAnOldOne() {
    Compass axes = new Compass(2);
    Motion me = axes.person(0, 0, 1.2, 0);
    for (int i = 0; i < 280; i++) {
      pass(axes, me, 1.2, i < 232 ? -1 : 1);
    }
    assertArrayEquals(new double[] {0, 1}, axes.hint(recall(me, 1), 2), 0.002);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.78, 2.36, 4.4})
  void thoseWhoWereNearAreFoundAcrossCellsAndNobodyElse(double angle) {
    Compass axes = new Compass(angle);
    pass(axes, axes.person(0, 0, 1.2, 0.1), 0, 0);
    for (double[] offset : new double[][] {{1.4, 0}, {-1.4, 0}, {0, 1.4}, {0, -1.4}}) {
      assertTrue(recall(axes.person(offset[0], offset[1], 1.2, -0.1), 0)[Habits.SUPPORT] > 0.1);
    }
    assertArrayEquals(new double[Habits.NUMBERS], recall(axes.person(9, 0, 1.2, 0), 0), 1e-12);
    assertArrayEquals(new double[Habits.NUMBERS], recall(axes.person(0, 0, -1.2, 0), 0), 1e-12);
  }
}
