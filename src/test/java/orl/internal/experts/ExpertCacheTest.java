package orl.internal.experts;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import orl.internal.io.Hashes;
import orl.internal.motion.SceneMap;

class ExpertCacheTest {
  @TempDir Path root;

  private static ExpertPaths paths(double[][] knots) {
    return new ExpertPaths(1, 1, knots);
  }

  private Path file(int number) {
    return root.resolve("experts/" + Hashes.sha256("" + number) + ".bin");
  }

  @Test
  void beyondItsCapacityTheLeastRecentlyUsedFilesGoAndNoOthers() throws IOException {
    ExpertSource.Advised advised =
        new ExpertSource.Advised(List.of(paths(new double[2][1000])), SceneMap.NONE);
    List<String> warnings = new ArrayList<>();
    // Room for three files of 16 kB.
    ExpertCache cache = new ExpertCache(root, 50_000, warnings::add);
    for (int number = 0; number < 3; number++) {
      cache.write(Hashes.sha256("" + number), advised);
      assertTrue(file(number).toFile().setLastModified(1_000_000L * (number + 1)));
    }
    Path theirs = Files.write(root.resolve("experts/notes.bin"), new byte[60_000]);
    assertTrue(cache.read(Hashes.sha256("0"), ExpertCacheTest::paths).isPresent());
    cache.write(Hashes.sha256("3"), advised);
    assertEquals(
        List.of(0, 2, 3),
        IntStream.range(0, 4).filter(number -> Files.exists(file(number))).boxed().toList());
    assertTrue(Files.exists(theirs));
    assertEquals(List.of(), warnings);
  }
}
