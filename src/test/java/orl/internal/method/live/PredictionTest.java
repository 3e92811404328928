package orl.internal.method.live;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class PredictionTest {
  @Test
  void aWholePathAndItsRadiiRunStraightBetweenTheStepsThatAreKnown() {
    Prediction path =
        new Prediction(
            new double[] {10, 20}, new int[] {2, 6}, new double[] {14, 18, 3, 18, 26, 11});
    double[][] expected = {{12, 19, 1.5}, {14, 18, 3}, {15, 20, 5}, {16, 22, 7}, {17, 24, 9}};
    for (int step = 1; step <= expected.length; step++) {
      double[] found = {path.position(step)[0], path.position(step)[1], path.radius(step)};
      assertArrayEquals(expected[step - 1], found, 1e-12);
    }
    assertEquals(5, path.distance(1, new double[][] {{0, 15}, {0, 23}}), 1e-12);
  }
}
