package orl.internal.motion;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import orl.internal.support.BadInputException;

/** The shipped motion head on simulated walks. */
class MotionHeadTest {
  private static byte[] content;
  private static MotionHead head;

  @BeforeAll
  static void load() throws IOException {
    content = Files.readAllBytes(Path.of("models", "sdd", "motion.bin"));
    head = MotionHead.read(content, "motion.bin");
  }

  @ParameterizedTest
  @ValueSource(doubles = {30, 29.97, 2.5, 1, 0.1})
  void readsNeitherTheFutureNorMoreThanItsHistory(double rate) {
    Random random = new Random(0);
    double[] x = random.doubles(400, 100, 200).toArray();
    double[] y = random.doubles(400, 100, 200).toArray();
    int history = (int) Math.ceil(head.historySeconds() * rate);
    Predictor used = head.predictor(corner(), rate, 3, true);
    for (int now : new int[] {300, 0, 1, 2, 17}) {
      int first = Math.max(0, now - history);
      double[] kept =
          forecast(
              head.predictor(corner(), rate, 3, true),
              Arrays.copyOfRange(x, first, now + 1),
              Arrays.copyOfRange(y, first, now + 1),
              now - first);
      assertTrue(Arrays.stream(kept).allMatch(Double::isFinite));
      assertArrayEquals(kept, forecast(used, x, y, now));
    }
  }

  @ParameterizedTest
  @CsvSource({"30, 60, 200", "30, 60, 15", "2.5, 12, 7", "1, 2, 4", "1, 2, 1", "120, 240, 900"})
  void aSteadyWalkerIsExpectedToKeepGoing(double rate, int horizon, int now) {
    double[] x = line(500, 24 / rate, now + horizon);
    double[] y = line(900, -18 / rate, now + horizon);
    double[] out = forecast(head.predictor(SceneMap.NONE, rate, horizon, true), x, y, now);
    double miss = Math.hypot(out[0] - x[now + horizon], out[1] - y[now + horizon]);
    assertTrue(miss < 0.15 * 30 * horizon / rate, miss + " px");
  }

  @Test
  void someoneWhoNeverMovedStaysPutWithAPositiveScale() {
    double[] out =
        forecast(
            head.predictor(corner(), 30, 900, true), line(70.5, 0, 300), line(70.5, 0, 300), 300);
    assertTrue(Arrays.stream(out, 0, 2).allMatch(value -> value == 70.5));
    assertTrue(out[2] > 0 && Double.isFinite(out[2]));
  }

  @Test
  void theForecastBendsWithTheFootpathAndIsLessSureFurtherAhead() {
    double[] x = line(280, 1, 240);
    double[] y = line(400, 0, 240);
    double[] seeing = forecast(head.predictor(corner(), 30, 450, false), x, y, 240);
    double[] blind = forecast(head.predictor(SceneMap.NONE, 30, 450, false), x, y, 240);
    assertTrue(seeing[1] > blind[1] + 30, seeing[1] + " and " + blind[1]);
    double[] soon = forecast(head.predictor(corner(), 30, 30, true), x, y, 240);
    assertTrue(seeing[2] > 5 * soon[2]);
  }

  @Test
  void mirroredForecastsOfMirroredScenesMirrorEachOther() {
    double[] x = line(280, 1, 240);
    double[] y = line(390, 0.05, 240);
    double[] south = forecast(head.predictor(corner(), 30, 450, true), x, y, 240);
    double[] north =
        forecast(
            head.predictor(corner(row -> 99 - row), 30, 450, true),
            x,
            Arrays.stream(y).map(v -> 1600 - v).toArray(),
            240);
    assertArrayEquals(new double[] {south[0], 1600 - south[1]}, Arrays.copyOf(north, 2), 1e-3);
  }

  @Test
  void aDamagedForeignOrTooNewFileIsRefused() {
    assertRefused("is not a motion head", new byte[0]);
    assertRefused("is not a motion head", new byte[100]);
    assertRefused("checksum", Arrays.copyOf(content, content.length / 2));
    assertRefused("upgrade orl", ByteBuffer.wrap(content.clone()).putInt(4, 2).array());
    assertRefused("ends too early", sealed(Arrays.copyOf(content, 1000)));
    assertRefused(
        "a weight is NaN",
        sealed(ByteBuffer.wrap(content.clone()).putFloat(16, Float.NaN).array()));
    assertRefused("-1 outputs", sealed(ByteBuffer.wrap(content.clone()).putInt(12, -1).array()));
  }

  @Test
  void aSceneMapSurvivesItsBytesAndRefusesOthers() {
    assertEquals(corner(), SceneMap.fromBytes(corner().toBytes()));
    assertEquals(SceneMap.NONE, SceneMap.fromBytes(SceneMap.NONE.toBytes()));
    byte[] cut = Arrays.copyOf(corner().toBytes(), 100);
    assertThrows(BadInputException.class, () -> SceneMap.fromBytes(cut));
    byte[] newer = ByteBuffer.wrap(corner().toBytes()).putInt(0, 2).array();
    assertThrows(BadInputException.class, () -> SceneMap.fromBytes(newer));
  }

  /** A footpath that runs east along y = 400 and turns south at x = 700. */
  private static SceneMap corner() {
    return corner(row -> row);
  }

  private static SceneMap corner(IntUnaryOperator place) {
    float[] shares = new float[100 * 100];
    for (int row = 21; row < 100; row++) {
      Arrays.fill(
          shares,
          100 * place.applyAsInt(row) + (row < 29 ? 0 : 40),
          100 * place.applyAsInt(row) + 48,
          1);
    }
    return SceneMap.of(100, 100, shares);
  }

  private static double[] line(double start, double step, int last) {
    return IntStream.rangeClosed(0, last).mapToDouble(t -> start + t * step).toArray();
  }

  /** x, y and the scale. */
  private static double[] forecast(Predictor predictor, double[] x, double[] y, int now) {
    double[] all = new double[3];
    all[2] = predictor.predict(x, y, now, all);
    return all;
  }

  private static byte[] sealed(byte[] bytes) {
    CRC32 checksum = new CRC32();
    checksum.update(bytes, 0, bytes.length - 4);
    return ByteBuffer.wrap(bytes).putInt(bytes.length - 4, (int) checksum.getValue()).array();
  }

  private static void assertRefused(String cause, byte[] bytes) {
    String message =
        assertThrows(BadInputException.class, () -> MotionHead.read(bytes, "head.bin"))
            .getMessage();
    assertTrue(message.startsWith("head.bin") && message.contains(cause), message);
  }
}
