package orl.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import orl.internal.tracks.input.Dataset;
import orl.testing.Orl;
import orl.testing.Reading;
import orl.testing.Shared;
import orl.testing.UsesSharedData;

@UsesSharedData
class RealDataTest {
  @TempDir Path out;

  @Test
  void onSddOrlBeatsThePapersBaselinesAndOrlPlusBeatsConstantVelocity() throws IOException {
    Orl run = Orl.run("run", Shared.path("data/sdd"), "--out", out).succeeds();
    assertTrue(
        run.err().contains("labelled Biker") && run.err().contains("marked lost"), run.err());
    JsonObject summary = Orl.summary(out);
    for (String baseline : List.of("online", "offline-experts", "best-offline")) {
      assertTrue(
          Orl.figure(summary, "orl", "ade") < Orl.figure(summary, baseline, "ade"), baseline);
    }
    assertBeatsConstantVelocity(summary.getAsJsonObject("groups").getAsJsonObject("unseen"), 0.05);
    assertTrue(Files.size(out.resolve("report.html")) < 10_000_000);

    Orl.run("run", Shared.path("data/sdd"), "--split", "test", "--horizon", "10s", "--out", out)
        .succeeds();
    assertBeatsConstantVelocity(Orl.summary(out), 0.10);
  }

  private static void assertBeatsConstantVelocity(JsonObject test, double margin) {
    double ratio =
        Orl.figure(test, "orl-plus", "ade") / Orl.figure(test, "constant-velocity", "ade");
    assertTrue(ratio <= 1 - margin, "orl-plus has " + ratio + " of the error");
    assertEquals(0.9, Orl.figure(test, "orl-plus", "coverage"), 0.03);
  }

  @Test
  void theModelMeetsItsTargetsOnYnetsTestWindows() throws IOException {
    List<Object> windows =
        List.of(
            Shared.path("data/ynet-split/test_longterm.csv"), "--scenes", Shared.path("data/sdd"));
    JsonObject score = Orl.run("evaluate", windows, "--json").json();
    assertEquals(382, score.get("windows").getAsInt());
    assertTrue(
        score.get("ade").getAsDouble() <= 50 && score.get("fde").getAsDouble() <= 75,
        score.toString());

    Orl.run("run", windows, "--scene", "hyang_0", "--scene", "hyang_3", "--out", out).succeeds();
    String page = Files.readString(out.resolve("report.html")).replace("&#39;", "'");
    assertTrue(page.contains("paper's scene hyang_0") && page.contains("paper's scene hyang_3"));
  }

  @ParameterizedTest
  @CsvSource({
    "biwi_eth, frame-id-x-y, 10",
    "eth_obsmat, ETH obsmat, 6",
    "students003, frame-id-x-y, 10",
    "trajnet_test_hyang_3, frame-id-x-y, 12"
  })
  void recognisesPublishedFiles(String name, String format, int step) {
    Dataset data = Reading.dataset(Shared.path("data/formats/" + name + ".txt"));
    assertTrue(data.describe().get(0).contains(format), data.describe().get(0));
    assertEquals(step, data.files().get(0).reading().frameStep());
    assertEquals(2.5, data.stepsPerSecond(), 1e-9);
    assertEquals("m", data.units().name());
  }

  @Test
  void dataInMetresWorksByDefault() throws IOException {
    Orl.run("run", Shared.path("data/formats/biwi_eth.txt"), "--out", out).succeeds();
    JsonObject summary = Orl.summary(out);
    assertEquals("m", summary.getAsJsonObject("units").get("ade").getAsString());
    assertTrue(Orl.figure(summary, "orl", "ade") < Orl.figure(summary, "online", "ade"));
    assertTrue(Orl.figure(summary, "orl-plus", "ade") < 1);
  }
}
