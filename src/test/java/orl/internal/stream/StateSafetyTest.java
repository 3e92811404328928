package orl.internal.stream;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import orl.internal.io.BlockStore;
import orl.internal.live.SiteState;
import orl.testing.Orl;

/** What was learned is not lost in silence. */
class StateSafetyTest {
  private static final String ROWS = "track,frame,x,y\na,1,1,1\na,2,2,1\n";
  private static final List<Object> STREAM =
      List.of("stream", "--no-pretrained", "--fps", 25, "--unit", "m");

  @TempDir Path folder;

  private List<String> files() throws IOException {
    try (Stream<Path> all = Files.list(folder)) {
      return all.map(file -> file.getFileName().toString()).sorted().toList();
    }
  }

  @Test
  void aSecondWriterIsRefusedAndAKilledOneLeavesNothingInTheWay() throws Exception {
    Path state = folder.resolve("site.state");
    Path link = Files.createSymbolicLink(folder.resolve("link"), state.getFileName());
    Process first =
        Orl.process(List.of(), STREAM, "--save-state", state)
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    try {
      first.getOutputStream().write(ROWS.getBytes(StandardCharsets.UTF_8));
      first.getOutputStream().flush();
      assertTrue(first.inputReader(StandardCharsets.UTF_8).readLine().startsWith("scene,"));
      Orl.feed(ROWS, STREAM, "--save-state", state).fails(2, state, "in use");
      Orl.run("run", "--save-state", link).fails(2, link, "in use");
      Orl.feed(ROWS, STREAM, "--save-state", folder.resolve("other.state")).succeeds();
    } finally {
      first.destroyForcibly().waitFor();
    }
    Files.writeString(folder.resolve(".orl-" + first.pid() + "-1f.tmp"), "half a state");
    for (int i = 0; i < 2; i++) {
      Orl.feed(ROWS, STREAM, "--save-state", link, "--load-state", state).succeeds();
    }
    assertTrue(Files.isSymbolicLink(link));
    assertEquals(List.of("link", "other.state", "site.state"), files());
  }

  @Test
  @SuppressWarnings("try") // The saver works by being open.
  void aSaveThatRunsOutOfMemoryIsReportedAndTriedAgain() throws InterruptedException {
    AtomicInteger attempts = new AtomicInteger();
    BlockingQueue<String> notes = new LinkedBlockingQueue<>();
    Runnable save =
        () -> {
          if (attempts.incrementAndGet() == 1) {
            throw new OutOfMemoryError();
          }
        };
    try (StateSaver saver = new StateSaver(save, () -> {}, 0.01, notes::add)) {
      assertTrue(notes.poll(1, TimeUnit.MINUTES).contains("will be tried again: out of memory"));
      assertTrue(notes.poll(1, TimeUnit.MINUTES).contains("was saved, after 1 failed attempt"));
    }
  }

  @Test
  void manyScenesAreSavedAndLoadedInASmallHeap() throws Exception {
    Path state = folder.resolve("site.state");
    Path rows =
        Files.writeString(
            folder.resolve("rows.csv"),
            IntStream.range(0, 200 * 4)
                .mapToObj(i -> "s" + i % 200 + ",a," + i / 200 + "," + 0.05 * i / 200 + ",1\n")
                .collect(Collectors.joining("", "scene,track,frame,x,y\n", "")));
    for (int i = 0; i < 2; i++) {
      String err =
          Orl.await(
                  Orl.process(
                          List.of("-Xmx256m"),
                          STREAM,
                          "--whole-path",
                          "--load-state",
                          state,
                          "--save-state",
                          state)
                      .redirectInput(rows.toFile()))
              .succeeds()
              .err();
      assertFalse(err.contains("not saved") || err.contains("not served"), err);
    }
    assertEquals(200, new SiteState(Optional.of(state), note -> {}).scenes().size());
  }

  @Test
  void blocksOnDiskComeBackAsTheyWereAndTheirPlacesAreUsedAgain() throws IOException {
    BlockStore store = new BlockStore(100_000);
    Random random = new Random(1);
    IdentityHashMap<byte[], BlockStore.Stored> kept = new IdentityHashMap<>();
    for (int i = 0; i < 12; i++) {
      byte[] bytes = new byte[random.nextInt(200_000)];
      random.nextBytes(bytes);
      kept.put(bytes, store.keep(out -> out.write(bytes)));
      if (i % 3 == 1) {
        kept.remove(bytes).free();
      }
    }
    kept.forEach((bytes, stored) -> assertArrayEquals(bytes, stored.bytes()));
  }
}
