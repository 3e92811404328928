package orl.internal.run;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import orl.testing.Orl;
import orl.testing.SimulatedSite;

/** {@code --methods} and {@code --ablation}, on simulated walks. */
class MethodsTest {
  @TempDir Path folder;

  private Orl run(String out, Object... flags) throws IOException {
    Path file =
        Files.writeString(folder.resolve("tracks.csv"), SimulatedSite.table(SimulatedSite.rows(6)));
    return Orl.run(
        "run",
        file,
        SimulatedSite.FLAGS,
        "--no-cache",
        "--out",
        folder.resolve(out),
        List.of(flags));
  }

  private JsonObject summary(String out, Object... flags) throws IOException {
    run(out, flags).succeeds();
    return Orl.summary(folder.resolve(out));
  }

  @Test
  void aSubsetGivesTheSameFiguresAndDoesNoOtherWork() throws IOException {
    JsonObject all = summary("all");
    JsonObject paper = summary("paper", "--methods", "paper");
    JsonObject live = summary("live", "--methods", "kalman,orl-plus", "--threads", 1);
    assertEquals(
        List.of("orl", "online", "offline-experts", "best-offline"),
        List.copyOf(paper.getAsJsonObject("methods").keySet()));
    assertEquals(
        List.of("orl-plus", "kalman"), List.copyOf(live.getAsJsonObject("methods").keySet()));
    for (JsonObject some : List.of(paper, live)) {
      some.getAsJsonObject("methods")
          .keySet()
          .forEach(
              name -> assertEquals(Orl.figure(all, name, "ade"), Orl.figure(some, name, "ade")));
    }
    assertTrue(
        all.getAsJsonObject("timings")
            .keySet()
            .containsAll(List.of("motion_head", "orl_plus", "kalman")));
    assertFalse(paper.getAsJsonObject("timings").has("orl_plus"));
    assertEquals(0, live.getAsJsonObject("experts").get("count").getAsInt());
  }

  @Test
  void shardsOfASubsetMerge() throws IOException {
    double whole = Orl.figure(summary("whole", "--methods", "orl"), "orl", "ade");
    run("a", "--methods", "orl", "--shard", "0/2").succeeds();
    run("b", "--methods", "orl", "--shard", "1/2").succeeds();
    Orl.run("merge", folder.resolve("a"), folder.resolve("b"), "--out", folder.resolve("merged"))
        .succeeds();
    assertEquals(whole, Orl.figure(Orl.summary(folder.resolve("merged")), "orl", "ade"));
  }

  @Test
  void whatCannotRunIsRefused() throws IOException {
    run("a", "--methods", "paper", "--no-model").fails(2, "orl needs offline paths");
    run("a", "--methods", "kalmann").fails(2, "kalmann", "constant-velocity");
    run("a", "--methods", "paper", "--futures", 3).fails(2, "add orl-plus");
    run("a", "--methods", "kalman", "--save-state", folder.resolve("state"))
        .fails(2, "add it to --methods");
  }

  @Test
  void theAblationListsOnlyThePartsInUse() throws IOException {
    Set<String> plain =
        summary("plain", "--ablation", "--no-pretrained").getAsJsonObject("methods").keySet();
    assertTrue(plain.contains("plus-no-habits"));
    assertTrue(
        Collections.disjoint(
            plain,
            List.of(
                "plus-no-paths", "plus-no-scene", "plus-no-pretrained", "plus-no-past-errors")));
    Set<String> more =
        summary("more", "--ablation", "--futures", 2, "--methods", "orl-plus")
            .getAsJsonObject("methods")
            .keySet();
    assertTrue(
        more.containsAll(List.of("plus-no-paths", "plus-no-pretrained", "plus-no-past-errors")));
  }
}
