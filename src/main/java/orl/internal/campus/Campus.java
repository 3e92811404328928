package orl.internal.campus;

import java.awt.geom.Point2D;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import orl.internal.io.Failures;
import orl.internal.support.UnavailableException;

/** A simulated campus in SDD's layout, the same on every machine, in a temporary folder. */
public final class Campus implements AutoCloseable {
  private static final int WALKERS = 64;

  private final Path root;
  private final Path video;

  public Campus() {
    try {
      root = Files.createTempDirectory("orl-");
      video = Files.createDirectories(root.resolve("campus").resolve("video0"));
      ImageIO.write(Grounds.draw(), "png", video.resolve("reference.png").toFile());
      Random random = new Random(2026);
      StringBuilder rows = new StringBuilder();
      for (int track = 0; track < WALKERS; track++) {
        int frame = random.nextInt(6000);
        for (Point2D at : Walker.walk(random)) {
          long x = Math.round(at.getX());
          long y = Math.round(at.getY());
          for (long cell : new long[] {track, x - 12, y - 16, x + 12, y + 16, frame++}) {
            rows.append(cell).append(' ');
          }
          rows.append("0 0 0 \"Pedestrian\"\n");
        }
      }
      Files.writeString(video.resolve("annotations.txt"), rows);
    } catch (IOException e) {
      throw new UnavailableException(
          "cannot write the simulated campus to "
              + System.getProperty("java.io.tmpdir")
              + ": "
              + Failures.reason(e),
          e);
    }
  }

  public Path folder() {
    return root;
  }

  @Override
  public void close() {
    Stream.of(
            video.resolve("reference.png"),
            video.resolve("annotations.txt"),
            video,
            video.getParent(),
            root)
        .forEach(path -> path.toFile().delete());
  }
}
