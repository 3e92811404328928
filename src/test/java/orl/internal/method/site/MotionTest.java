package orl.internal.method.site;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import orl.internal.method.kalman.FilterBank;
import orl.internal.method.live.History;

class MotionTest {
  /** Someone who started at 1 m/s, and has drifted aside by 0.2 m/s more each second. */
  private static Motion after(Axes axes, int steps) {
    History history = new History(2, 84);
    FilterBank bank = new FilterBank(2, 30);
    for (int step = 0; step <= steps; step++) {
      double t = step / 30.0;
      double[] at = {25 * axes.x(t, 0.1 * t * t) + 7, 25 * axes.y(t, 0.1 * t * t) - 3};
      history.add(at);
      bank.update(at, true);
    }
    return Motion.of(history, bank, 0, Axes.SCALE, Axes.SETTINGS);
  }

  private static Vectors features(Motion motion, double kalmanX, double kalmanY) {
    return SiteFeatures.list(Optional.empty())
        .of(new SiteFeatures(motion, new Context(), new Vectors(1).add(kalmanX, kalmanY)));
  }

  @Test
  void velocitiesAreThoseOfTheirWindowsInMetres() {
    Motion motion = after(new Axes(0), 150);
    assertArrayEquals(
        new double[] {1, 1}, new double[] {motion.velocityX(), motion.velocityY()}, 0.02);
    assertArrayEquals(
        new double[] {1, 0.9, 1, 0.72},
        new double[] {
          motion.lastSecondX(),
          motion.lastSecondY(),
          motion.velocitiesX()[Motion.DRIFT],
          motion.velocitiesY()[Motion.DRIFT]
        },
        1e-9);
    assertArrayEquals(
        new double[] {0.7, 0.7}, new double[] {motion.headingX(), motion.headingY()}, 0.01);
    assertEquals(0.14, motion.unsteadiness(), 0.02);
    assertEquals(0, motion.standing(), 1e-3);
    assertEquals(0, motion.youth(), 0.01);
    assertEquals(Math.exp(-0.5), after(new Axes(0), 30).youth(), 0.02);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.7, 2.5})
  void featuresTurnWithTheWalk(double angle) {
    Axes axes = new Axes(angle);
    Vectors plain = features(after(new Axes(0), 40), 0.9, 0.2);
    Vectors turned = features(after(axes, 40), axes.x(0.9, 0.2), axes.y(0.9, 0.2));
    assertEquals(0.25, plain.x[0], 0.01);
    for (int i = 0; i < plain.x.length; i++) {
      assertEquals(axes.x(plain.x[i], plain.y[i]), turned.x[i], 1e-9);
      assertEquals(axes.y(plain.x[i], plain.y[i]), turned.y[i], 1e-9);
    }
  }
}
