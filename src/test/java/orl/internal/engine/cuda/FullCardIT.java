package orl.internal.engine.cuda;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import orl.internal.engine.Engine;
import orl.internal.engine.Problem;
import orl.internal.engine.cuda.driver.CallCounter;
import orl.internal.io.Json;
import orl.testing.Orl;
import orl.testing.Problems;
import orl.testing.Shared;
import orl.testing.UsesSharedData;
import orl.testing.Workload;

/** How well real videos would fill a card, by the counts of {@code orl bench}. */
@UsesSharedData
class FullCardIT {
  /** Launches and cuBLAS calls for these videos, when each batch went to the card on its own. */
  private static final int CALLS_BATCH_BY_BATCH = 1_836;

  @TempDir static Path folder;

  @BeforeEach
  void load() {
    StandIn.load();
  }

  @AfterEach
  void nothingWasMisusedOrLeaked() {
    StandIn.assertClean();
  }

  private static Orl orl(String command, String backend, String... more) {
    StandIn.countOnly();
    return Orl.run(
            command,
            Shared.path("data/sdd"),
            "--no-scene",
            "--backend",
            backend,
            "--cache",
            folder,
            List.of(more))
        .succeeds();
  }

  private static CallCounter.Counts bench(String backend) {
    JsonObject document =
        JsonParser.parseString(orl("bench", backend, "--counts", "--seconds=0", "--json").out())
            .getAsJsonObject();
    System.out.println(backend + " " + document.get("expert_steps") + " " + document.get("counts"));
    CallCounter.Counts counts =
        Json.GSON.fromJson(document.get("counts"), CallCounter.Counts.class);
    assertTrue(
        counts.bytesUploaded() <= 2 * document.get("expert_steps").getAsLong(), counts.toString());
    assertTrue(document.get("host_ceiling_expert_steps_per_second").getAsDouble() > 0);
    return counts;
  }

  @Test
  void nineUpdatesInTenAreInFullLaunchesAndUploadsOverlap() {
    CallCounter.Counts counts = bench("cuda");
    // Online's launches are small, and it makes one update for every twenty of these.
    assertTrue(
        (double) counts.updatesInFullLaunches() >= 0.9 * 1.05 * (double) counts.updates(),
        counts.toString());
    assertTrue(
        counts.uploads() > 1 && counts.overlappedUploads() == counts.uploads() - 1,
        counts.toString());
    assertEquals(2, StandIn.busyStreams());

    StandIn.reset();
    orl("run", "cuda", "--norm-bound=inf", "--out", folder.resolve("out").toString());
    // One more pass each for online and offline-experts.
    assertEquals(counts.uploads() + 2, StandIn.calls().get("cuMemcpyHtoDAsync_v2"));
    assertEquals(2, StandIn.busyStreams());
  }

  @Test
  void cublasFillsTheCardTooWithATenthOfTheCalls() {
    CallCounter.Counts counts = bench("cublas");

    assertTrue(
        (double) counts.updatesInFullLaunches() >= 0.9 * (double) counts.updates(),
        counts.toString());
    assertTrue(
        10 * (counts.launches() + counts.cublasCalls()) <= CALLS_BATCH_BY_BATCH, counts.toString());
  }

  @Test
  void mostOfAWarpsLanesHaveWork() throws IOException, InterruptedException {
    List<Problem> some = Workload.oneIn(24);
    try (Engine engine = Gpu.open("cuda", false, 0)) {
      double share = StandIn.activeLanes(() -> engine.run(some, Problems.paper(60, 2, 1)));
      assertTrue(share > 0.7 && share < 1, "the share is " + share);
    }
  }
}
