package orl.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import orl.internal.support.Decimals;

/**
 * Small simulated files: two tracks of 200 frames in each scene, with three experts from frame 120.
 */
public record Sample(Path tracks, Path experts) {
  public static final int FRAMES = 200;
  public static final int START = 120;

  public static Sample write(Path folder, String... scenes) throws IOException {
    StringBuilder tracks = new StringBuilder("scene,track,frame,x,y\n");
    StringBuilder experts = new StringBuilder("scene,track,expert,frame,x,y\n");
    for (int s = 0; s < scenes.length; s++) {
      for (int track = 0; track < 2; track++) {
        String name = '"' + scenes[s].replace("\"", "\"\"") + "\"," + track;
        double[][] walk = walk(2L * s + track, FRAMES);
        for (int t = 0; t < FRAMES; t++) {
          tracks.append(Decimals.format("%s,%d,%s,%s\n", name, t, walk[t][0], walk[t][1]));
          for (int i = 0; t >= START && i < 3; i++) {
            experts.append(
                Decimals.format(
                    "%s,%d,%d,%s,%s\n",
                    name,
                    i,
                    t,
                    walk[START][0] + 0.5 * i * (t - START),
                    walk[START][1] + 0.25 * (t - START)));
          }
        }
      }
    }
    return new Sample(
        Files.writeString(folder.resolve("tracks.in.csv"), tracks),
        Files.writeString(folder.resolve("experts.in.csv"), experts));
  }

  /** A curving walk on half pixels, as {@code [frame][coordinate]}. */
  public static double[][] walk(long seed, int frames) {
    Random random = new Random(seed * 7919 + 1);
    double[][] walk = new double[frames][];
    double x = 300 + 200 * random.nextDouble();
    double y = 300 + 200 * random.nextDouble();
    double heading = random.nextDouble();
    for (int t = 0; t < frames; t++) {
      walk[t] = new double[] {Math.rint(2 * x) / 2, Math.rint(2 * y) / 2};
      heading += 0.03 * random.nextGaussian();
      x += 1.2 * StrictMath.cos(heading);
      y += 1.2 * StrictMath.sin(heading);
    }
    return walk;
  }

  /** The arguments that name both files, with a horizon that leaves 70 steps to score. */
  public List<String> arguments() {
    return Orl.words(tracks, "--experts", experts, "--horizon", 10);
  }

  public Orl run(Path out, Object... more) {
    return Orl.run("run", arguments(), "--out", out, Orl.words(more));
  }
}
