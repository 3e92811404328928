package orl.internal.motion;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import orl.internal.model.PythonSide;

/** What is trained in Python must be what runs in Java, at every frame rate. */
class PythonParityTest {
  private static Expected python;
  private static MotionHead head;

  private static final class Expected {
    float[] walkable;
    Case[] cases;
  }

  private static final class Case {
    double rate;
    int horizon;
    boolean scene;
    double[] x;
    double[] y;
    double[] scales;
    double[] forecastX;
    double[] forecastY;
  }

  @BeforeAll
  static void runPython(@TempDir Path folder) throws IOException, InterruptedException {
    python = PythonSide.expected("motion", folder, Expected.class);
    head = MotionHead.read(Files.readAllBytes(folder.resolve("motion.bin")), "motion.bin");
    assertEquals(6, python.cases.length);
  }

  @Test
  void theForecastAndTheScaleMatch() {
    SceneMap map = SceneMap.of(50, 40, python.walkable);
    double[] point = new double[2];
    for (Case walk : python.cases) {
      Predictor predictor =
          head.predictor(walk.scene ? map : SceneMap.NONE, walk.rate, walk.horizon, false);
      for (int now = 0; now < walk.x.length; now++) {
        String where = "sample " + now + " at " + walk.rate + " fps";
        double scale = predictor.predict(walk.x, walk.y, now, point);
        assertArrayEquals(
            new double[] {walk.forecastX[now], walk.forecastY[now]}, point, 2e-3, where);
        assertEquals(walk.scales[now], scale, 1e-4 * scale, where);
      }
    }
  }
}
