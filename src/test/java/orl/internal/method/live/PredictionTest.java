package orl.internal.method.live;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;
import orl.internal.method.paper.OrlSettings;

class PredictionTest {
  @Test
  void aWholePathAndItsRadiiRunStraightBetweenTheStepsThatAreSet() {
    Prediction path =
        new Prediction(new LiveSettings(OrlSettings.PAPER.withHorizon(6), 10, 1, 1, 0.9, 2));
    path.start(new double[] {10, 20});
    path.reach(2, new double[] {14, 18}, 3);
    path.reach(6, new double[] {18, 26}, 11);
    double[][] expected = {{12, 19, 1.5}, {14, 18, 3}, {15, 20, 5}, {16, 22, 7}, {17, 24, 9}};
    for (int step = 1; step <= expected.length; step++) {
      double[] found = {path.position(step)[0], path.position(step)[1], path.radius(step)};
      assertArrayEquals(expected[step - 1], found, 1e-12);
    }
    assertEquals(5, path.distance(1, new double[][] {{0, 15}, {0, 23}}), 1e-12);
  }
}
