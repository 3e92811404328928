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
   * skipped, or fails if {@code ORL_REQUIRE_ALL_TESTS} is set, as it is in CI.
   */
  public static Path path(String name) {
    Path path = locate(name);
    require(Files.exists(path), path + " is absent; set ORL_SHARED to the folder that holds it");
    return path;
  }

  /** Whether a test should use simulated data in this file's place. It never should in CI. */
  public static boolean isMissing(String name) {
    return !Files.exists(locate(name)) && System.getenv("ORL_REQUIRE_ALL_TESTS") == null;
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
