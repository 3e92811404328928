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

class SimilarWalksTest {
  private final PastWalks index = new PastWalks(new int[] {1, 2});

  /** Someone stood still until the first horizon, and had this mean velocity by the second. */
  private void pass(Axes axes, Motion person, double ahead, double aside) {
    double[] piece = index.start(person);
    piece[PastWalks.OUTCOMES + 2] = person.pixelsPerMetre() * axes.x(ahead, aside);
    piece[PastWalks.OUTCOMES + 3] = person.pixelsPerMetre() * axes.y(ahead, aside);
    index.endFrame(Axes.SCALE);
    index.add(piece, 0);
  }

  private Context recall(Motion me, int horizon) {
    Context[] contexts = {new Context(), new Context()};
    new SimilarWalks(index, me).describe(contexts);
    return contexts[horizon];
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.7, 2.5, 4.4})
  void aWalkerIsExpectedToGoOnAsThoseBeforeDid(double angle) {
    Axes axes = new Axes(angle);
    for (int i = 0; i < 40; i++) {
      pass(axes, axes.person(0.2, -0.1, 1.4, 0), 0.5, 1);
    }
    Motion me = axes.person(0, 0, 1.2, 0.1);
    Context later = recall(me, 1);
    double[] changed = {0.5 - 0.7 * 1.4 - 0.3 * 1.2, 1 - 0.3 * 0.1};
    assertArrayEquals(changed, axes.cue(later, Context.Cue.SIMILAR_NEAR), 0.01);
    assertArrayEquals(changed, axes.cue(later, Context.Cue.SIMILAR_WIDE), 0.01);
    assertArrayEquals(
        new double[] {0.5 - 1.2, 1 - 0.1}, axes.cue(later, Context.Cue.SIMILAR_VELOCITY), 0.01);
    assertArrayEquals(
        new double[] {-1.2, -0.1}, axes.cue(recall(me, 0), Context.Cue.SIMILAR_VELOCITY), 0.01);
    double support = 40 * Math.exp(-(0.05 + 6.25 * 0.05 + 19.5 / 256) / 6.25);
    assertEquals(support / (support + 4.5), later.support, 0.001);
    assertEquals(0, later.spread, 0.01);
  }

  @Test
  void aMinorityDoesNotMoveTheMedianButWidensItsSpread() {
    Axes axes = new Axes(1);
    Motion me = axes.person(0, 0, 1.2, 0);
    for (int i = 0; i < 45; i++) {
      pass(axes, me, 1.2, i % 3 == 0 ? -9 : 0.5);
    }
    Context found = recall(me, 1);
    assertArrayEquals(new double[] {0, 0.5}, axes.cue(found, Context.Cue.SIMILAR_VELOCITY), 0.1);
    assertTrue(found.spread > 0.04);
  }

  @Test
  void onlyThe48MostAlikeCountInWhateverOrderTheyCame() {
    Axes axes = new Axes(0);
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
    Context found = recall(axes.person(0, 0, 1.2, 0), 1);
    assertArrayEquals(new double[] {0, 1}, axes.cue(found, Context.Cue.SIMILAR_VELOCITY), 0.002);
    assertEquals(0, found.spread, 0.002);
  }

  @Test
  void piecesAreFoundAgainAfterTheScaleChangesAndTheOldestMakeRoom() {
    PastWalks pieces = new PastWalks(new int[] {1});
    Motion me = new Axes(0).person(0, 0, 1.2, 0);
    for (int i = 0; i < 300; i++) {
      pieces.add(new double[] {me.x(), me.y(), 30, 0, i, 0}, 0);
    }
    pieces.rescale(10);
    double[] kept = pieces.near(me).get(0).numbers;
    assertEquals(44, kept[PastWalks.OUTCOMES]);
    assertEquals(299, kept[255 * pieces.width + PastWalks.OUTCOMES]);
    for (int i = 0; i < 200_000; i++) {
      pieces.add(new double[] {5000 + i % 2000 * 30, 0, 30, 0, 0, 0}, 0);
    }
    assertEquals(List.of(), pieces.near(me));
  }

  @Test
  void aNewRouteReplacesAnOldOne() {
    Axes axes = new Axes(2);
    Motion me = axes.person(0, 0, 1.2, 0);
    for (int i = 0; i < 280; i++) {
      pass(axes, me, 1.2, i < 232 ? -1 : 1);
    }
    assertArrayEquals(
        new double[] {0, 1}, axes.cue(recall(me, 1), Context.Cue.SIMILAR_VELOCITY), 0.002);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.78, 2.36, 4.4})
  void thoseWhoWereNearAreFoundAcrossCellsAndNobodyElse(double angle) {
    Axes axes = new Axes(angle);
    pass(axes, axes.person(0, 0, 1.2, 0.1), 0, 0);
    for (double[] offset : new double[][] {{1.4, 0}, {-1.4, 0}, {0, 1.4}, {0, -1.4}}) {
      assertTrue(recall(axes.person(offset[0], offset[1], 1.2, -0.1), 0).support > 0.1);
    }
    for (Motion unlike : List.of(axes.person(9, 0, 1.2, 0), axes.person(0, 0, -1.2, 0))) {
      assertEquals(0, recall(unlike, 0).support, 1e-12);
      assertArrayEquals(
          new double[2], axes.cue(recall(unlike, 0), Context.Cue.SIMILAR_VELOCITY), 1e-12);
    }
  }
}
