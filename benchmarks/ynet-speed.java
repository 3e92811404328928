import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.SplittableRandom;
import javax.imageio.ImageIO;
import orl.internal.model.Bundle;
import orl.internal.model.EncodedScene;
import orl.internal.model.TorchModel;
import orl.internal.support.BadInputException;
import orl.internal.tracks.SceneFiles;

/**
 * Times two bundles on one thread, from a past to 20 paths. They take turns, so that a busy machine
 * slows both. Encoding the scene happens once per video, and is left out. Run it with {@code
 * ynet-speed.sh}.
 */
@SuppressWarnings("DefaultPackage") // Launched as a source file.
final class YnetSpeed {
  /** The size of a small SDD photo. Only Y-net's time grows with the photo. */
  private static final int WIDTH = 1424;

  private static final int HEIGHT = 1088;
  private static final int ROUNDS = 5;
  private static final int OUR_WALKS = 200;

  private YnetSpeed() {}

  /** Takes our bundle, Y-net's bundle and, optionally, a photo. */
  public static void main(String[] arguments) throws IOException {
    Path ynet = Path.of(arguments[1]);
    Path photo = arguments.length > 2 ? Path.of(arguments[2]) : blank(ynet.resolve("blank.png"));
    try {
      compare(Bundle.open(Path.of(arguments[0])), Bundle.open(ynet), new SceneFiles(photo, null));
    } catch (BadInputException e) {
      System.err.println("ynet-speed: " + e.getMessage());
      System.exit(2);
    }
  }

  private static void compare(Bundle ourBundle, Bundle ynetBundle, SceneFiles files) {
    try (TorchModel ours = TorchModel.load(ourBundle, -1, 1);
        TorchModel ynet = TorchModel.load(ynetBundle, -1, 1);
        EncodedScene ourScene = ours.encode(files);
        EncodedScene ynetScene = ynet.encode(files)) {
      SplittableRandom random = new SplittableRandom(0);
      millisPerWalk(ours, ourScene, OUR_WALKS, random);
      millisPerWalk(ynet, ynetScene, 1, random);
      double[] ourTimes = new double[ROUNDS];
      double[] ynetTimes = new double[ROUNDS];
      double[] ratios = new double[ROUNDS];
      for (int round = 0; round < ROUNDS; round++) {
        ourTimes[round] = millisPerWalk(ours, ourScene, OUR_WALKS, random);
        ynetTimes[round] = millisPerWalk(ynet, ynetScene, 1, random);
        ratios[round] = ynetTimes[round] / ourTimes[round];
      }
      System.out.println(
          TorchModel.describeDevices() + "; median and range of " + ROUNDS + " rounds");
      print(ourBundle.name(), ourTimes, "ms per pedestrian");
      print(ynetBundle.name(), ynetTimes, "ms per pedestrian");
      print("ratio", ratios, "times");
    }
  }

  private static double millisPerWalk(
      TorchModel model, EncodedScene scene, int walks, SplittableRandom random) {
    double[][] pasts = new double[walks][10];
    for (double[] past : pasts) {
      double[] start = random.doubles(2, 300, 700).toArray();
      double[] velocity = random.doubles(2, -30, 30).toArray();
      for (int t = 0; t < 5; t++) {
        past[2 * t] = start[0] + t * velocity[0];
        past[2 * t + 1] = start[1] + t * velocity[1];
      }
    }
    long[] seeds = random.longs(walks).toArray();
    long began = System.nanoTime();
    model.predict(scene, pasts, seeds);
    return (System.nanoTime() - began) / 1e6 / walks;
  }

  private static void print(String name, double[] values, String unit) {
    double[] sorted = Arrays.stream(values).sorted().toArray();
    System.out.printf(
        Locale.ROOT,
        "%-20s %9.2f %s (%.2f to %.2f)%n",
        name,
        sorted[ROUNDS / 2],
        unit,
        sorted[0],
        sorted[ROUNDS - 1]);
  }

  private static Path blank(Path file) throws IOException {
    ImageIO.write(
        new BufferedImage(WIDTH, HEIGHT, BufferedImage.TYPE_INT_RGB), "png", file.toFile());
    return file;
  }
}
