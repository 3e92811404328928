package orl.internal.model;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import orl.internal.motion.SceneMap;
import orl.internal.support.BadInputException;
import orl.internal.tracks.SceneFiles;

/** The shipped model on simulated scenes and walks. */
class TorchModelTest {
  private static final int WALKS = 11;
  private static final long[] SEEDS = LongStream.range(0, WALKS).toArray();
  private static final double[][] PASTS =
      IntStream.range(0, WALKS)
          .mapToObj(i -> straight(300 + 7 * i, 400, 3 * i * Math.cos(i), 3 * i * Math.sin(i)))
          .toArray(double[][]::new);

  private static TorchModel model;
  @TempDir Path folder;

  private static final class Expected {
    double[][] pasts;
    double[][][] photo;
    double[][][] mask;
    double[][][] none;
  }

  @BeforeAll
  static void load() {
    model = TorchModel.load(Bundle.open(Bundles.SHIPPED), -1, 1);
  }

  @AfterAll
  static void close() {
    model.close();
  }

  @Test
  void matchesPythonFromAPhotoAMaskAndNoScene() throws IOException, InterruptedException {
    Expected python = PythonSide.expected("paths", folder, Expected.class);
    Path photo = folder.resolve("photo.png");
    assertMatches(python.photo, new SceneFiles(photo, null), python.pasts);
    assertMatches(python.mask, new SceneFiles(photo, folder.resolve("mask.png")), python.pasts);
    assertMatches(python.none, SceneFiles.NONE, python.pasts);
  }

  /** The two libtorch versions differ in the last bit, which now and then moves a drawn goal. */
  private static void assertMatches(double[][][] expected, SceneFiles files, double[][] pasts) {
    try (EncodedScene scene = model.encode(files)) {
      double[][][] paths = model.predict(scene, pasts, LongStream.range(0, pasts.length).toArray());
      double[] gaps =
          IntStream.range(0, pasts.length).mapToDouble(i -> gap(expected[i], paths[i])).toArray();
      long matching = Arrays.stream(gaps).filter(gap -> gap < 0.05).count();
      assertTrue(matching >= pasts.length - 2, Arrays.toString(gaps));
    }
  }

  @Test
  void aWalksPathsDoNotDependOnItsBatchOrThread()
      throws IOException, InterruptedException, ExecutionException {
    ExecutorService pool = Executors.newFixedThreadPool(4);
    try (EncodedScene scene = model.encode(corner())) {
      double[][][] together = model.predict(scene, PASTS, SEEDS);
      List<Callable<double[][]>> alone =
          IntStream.range(0, WALKS)
              .<Callable<double[][]>>mapToObj(i -> () -> predict(scene, PASTS[i], SEEDS[i]))
              .toList();
      List<Future<double[][]>> answers = pool.invokeAll(alone);
      for (int i = 0; i < WALKS; i++) {
        assertArrayEquals(together[i], answers.get(i).get());
      }
      assertFalse(Arrays.deepEquals(together[5], predict(scene, PASTS[5], 99)));
    } finally {
      pool.shutdown();
    }
  }

  private TorchModel withManifest(String shipped, String edited) throws IOException {
    Bundles.copyTo(folder);
    Bundles.editManifest(folder, shipped, edited);
    return TorchModel.load(Bundle.open(folder), -1, 1);
  }

  /** Sums may be taken in another order, so a goal can move, as between libtorch's versions. */
  @Test
  void theScriptTakesACardsLargerCalls() throws IOException {
    try (TorchModel large = withManifest("\"batch\": 4", "\"batch\": 128");
        EncodedScene scene = large.encode(SceneFiles.NONE)) {
      double[][][] paths = large.predict(scene, PASTS, SEEDS);
      assertMatches(paths, SceneFiles.NONE, PASTS);
      assertArrayEquals(
          paths[5], large.predict(scene, new double[][] {PASTS[5]}, new long[] {5})[0]);
    }
  }

  @Test
  void pathsFollowAFootpathRoundACorner() throws IOException {
    double[] past = straight(300, 400, 30, 0);
    try (EncodedScene scene = model.encode(corner());
        EncodedScene none = model.encode(SceneFiles.NONE)) {
      assertEquals(SceneMap.NONE, none.map());
      assertNotEquals(SceneMap.NONE, scene.map());
      long seeing = roundTheCorner(predict(scene, past, 0));
      long blind = roundTheCorner(predict(none, past, 0));
      assertTrue(seeing >= 4 && seeing > 2 * blind, seeing + " paths turn, " + blind + " blind");
    }
  }

  @Test
  void withNoSceneThePlaceDoesNotMatter() {
    try (EncodedScene none = model.encode(SceneFiles.NONE)) {
      double[][] near = predict(none, straight(0, 0, 20.25, -11.5), 3);
      double[][] far = predict(none, straight(1e9, 1e9, 20.25, -11.5), 3);
      Arrays.stream(far).forEach(path -> Arrays.setAll(path, i -> path[i] - 1e9));
      assertTrue(gap(near, far) < 1e-6);
    }
  }

  @Test
  void aWalkOutsideThePhotoOrFarTooFastStillGetsPaths() throws IOException {
    try (EncodedScene scene = model.encode(corner())) {
      for (double[] past : List.of(straight(-1e5, 1e5, 30, 0), straight(300, 400, 1e4, 0))) {
        double[][] paths = predict(scene, past, 0);
        assertEquals(
            20 * 60,
            Arrays.stream(paths).flatMapToDouble(Arrays::stream).filter(Double::isFinite).count());
      }
    }
  }

  @Test
  void aScriptThatIsNoScriptIsRefused() throws IOException {
    Bundles.copyTo(folder);
    Path script = folder.resolve("model.pt");
    String hash = Bundle.sha256(script);
    Files.writeString(script, "not TorchScript");
    Bundles.editManifest(folder, hash, Bundle.sha256(script));
    Bundle bundle = Bundle.open(folder);
    String message =
        assertThrows(BadInputException.class, () -> TorchModel.load(bundle, -1, 1)).getMessage();
    assertTrue(message.contains(script + " is not TorchScript"), message);
  }

  @Test
  void aScriptThatBreaksItsManifestsPromiseIsRefused() throws IOException {
    try (TorchModel wrong = withManifest("\"paths\": 20", "\"paths\": 19");
        EncodedScene none = wrong.encode(SceneFiles.NONE)) {
      String message =
          assertThrows(BadInputException.class, () -> wrong.predict(none, PASTS, SEEDS))
              .getMessage();
      assertTrue(message.contains("bundle.json promises"), message);
    }
  }

  @Test
  void aConvertedYnetRuns() throws IOException, InterruptedException {
    Path out = folder.resolve("ynet");
    PythonSide.run("models/convert_ynet.py", "--random-weights", "--out", out.toString());
    Path photo = folder.resolve("photo.png");
    ImageIO.write(new BufferedImage(250, 128, BufferedImage.TYPE_INT_RGB), "png", photo.toFile());
    try (TorchModel ynet = TorchModel.load(Bundle.open(out), -1, 1);
        EncodedScene scene = ynet.encode(new SceneFiles(photo, null))) {
      double[][] paths =
          ynet.predict(scene, new double[][] {straight(30, 30, 3, 1)}, new long[] {0})[0];
      assertEquals(20, paths.length);
      // Untrained heatmaps are nearly flat, so every point is near the padded picture's middle.
      for (double[] path : paths) {
        assertEquals(126, path[58], 10);
        assertEquals(62, path[59], 10);
      }
    }
  }

  /** A lawn with a footpath that runs east along y = 400 and turns south at x = 700. */
  private SceneFiles corner() throws IOException {
    BufferedImage mask = new BufferedImage(1500, 1500, BufferedImage.TYPE_BYTE_GRAY);
    for (int y = 0; y < 1500; y++) {
      for (int x = 0; x < 1500; x++) {
        boolean paved = x < 760 && y > 340 && (y < 460 || x > 640);
        mask.getRaster().setSample(x, y, 0, paved ? 1 : 4);
      }
    }
    Path file = folder.resolve("corner.png");
    ImageIO.write(mask, "png", file.toFile());
    return new SceneFiles(null, file);
  }

  private static long roundTheCorner(double[][] paths) {
    return Arrays.stream(paths)
        .filter(path -> Math.abs(path[58] - 700) < 80 && path[59] > 520)
        .count();
  }

  private static double[][] predict(EncodedScene scene, double[] past, long seed) {
    return model.predict(scene, new double[][] {past}, new long[] {seed})[0];
  }

  /** A past that ends at (x, y). */
  private static double[] straight(double x, double y, double vx, double vy) {
    double[] past = new double[10];
    for (int t = 0; t < 5; t++) {
      past[2 * t] = x + (t - 4) * vx;
      past[2 * t + 1] = y + (t - 4) * vy;
    }
    return past;
  }

  /** The largest difference, or NaN if there is one. */
  private static double gap(double[][] expected, double[][] actual) {
    double gap = 0;
    for (int path = 0; path < expected.length; path++) {
      for (int i = 0; i < expected[path].length; i++) {
        gap = Math.max(gap, Math.abs(expected[path][i] - actual[path][i]));
      }
    }
    return gap;
  }
}
