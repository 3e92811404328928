package orl.testing;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** Finds the real data and reference cases, whose licence keeps them out of the repository. */
public final class Shared {
  private Shared() {}

  /**
   * A file under {@code $ORL_SHARED} (default {@code ../shared}). Where it is absent the test is
   * skipped. In CI, which sets {@code ORL_REQUIRE_ALL_TESTS}, it fails instead if the folder is
   * there.
   */
  public static Path path(String name) {
    assumeTrue(
        !isMissing(name), locate(name) + " is absent; set ORL_SHARED to the folder that holds it");
    assertTrue(Files.exists(locate(name)), locate(name) + " is absent");
    return locate(name);
  }

  /** Whether a test should use simulated data in this file's place. */
  public static boolean isMissing(String name) {
    return !Files.exists(locate(name))
        && (System.getenv("ORL_REQUIRE_ALL_TESTS") == null || !Files.isDirectory(locate("")));
  }

  private static Path locate(String name) {
    return Path.of(System.getenv().getOrDefault("ORL_SHARED", "../shared")).resolve(name);
  }

  /** Skips the test with {@code reason} unless {@code present}; in CI, fails it instead. */
  public static void require(boolean present, String reason) {
    if (System.getenv("ORL_REQUIRE_ALL_TESTS") != null) {
      assertTrue(present, reason);
    }
    assumeTrue(present, reason);
  }
}
