package orl.internal.method.live;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

class SceneScaleTest {
  /** Most stand, some walk at this speed, and a few jump. */
  private static double watch(SceneScale scale, int frames, double speed) {
    for (int frame = 0; frame < frames; frame++) {
      for (int person = 0; person < 20; person++) {
        scale.add(person < 12 ? speed / 50 : person < 19 ? speed : 100 * speed, false);
      }
      scale.endFrame();
    }
    return scale.pixelsPerMetre();
  }

  @Test
  void itFollowsThoseWhoWalkAndMovesOnlyWhenItIsFarOff() {
    SceneScale scale = new SceneScale(false);
    assertFalse(scale.isSettled());
    assertEquals(10, scale.pixelsPerMetre(13), 1e-9);
    assertEquals(100, watch(scale, 1, 130), 1e-9);
    assertEquals(100, scale.pixelsPerMetre(13), 1e-9);
    assertTrue(scale.describe("hall").orElseThrow().matches("hall: .* 100 px .* --scale 0.250 .*"));
    assertEquals(100, watch(scale, 300, 150), 1e-9);
    assertEquals(100, watch(scale, 300, 115), 1e-9);
    assertEquals(200, watch(scale, 300, 260), 1e-9);
    assertEquals(50, watch(scale, 300, 65), 1e-9);
  }

  @Test
  void aKnownScaleIsLeftAlone() {
    SceneScale scale = new SceneScale(true);
    assertEquals(25, watch(scale, 10, 130));
    assertTrue(scale.describe("").isEmpty());
  }
}
