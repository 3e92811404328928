package orl.internal.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import orl.internal.support.Decimals;
import orl.testing.Orl;
import orl.testing.SimulatedSite;
import orl.testing.Tables;

/** The figures of summary.json about futures and groups, on walks that can be followed by hand. */
class GroupsAndFuturesTest {
  @TempDir Path folder;

  /** In each of two scenes, one person walks at 1 m/s and misses frame 20, and one stands still. */
  private List<String> run(String out) throws IOException {
    StringBuilder tracks = new StringBuilder("scene,track,frame,x,y\n");
    StringBuilder given = new StringBuilder("scene,track,made_at,expert,frame,x,y\n");
    for (String scene : List.of("a", "b")) {
      for (int frame = 0; frame < 40; frame++) {
        for (int speed = 0; speed <= 1 && (speed == 0 || frame != 20); speed++) {
          tracks.append(
              Decimals.format("%s,%d,%d,%s,0\n", scene, speed, frame, speed * frame / 2.0));
          // Expert 0 is off by 3 m and then 3 m, expert 1 by 1 and 2, and expert 2 by 4 and 1.
          for (int i = 0; i < 6; i++) {
            int ahead = frame + 1 + i % 2;
            given.append(
                Decimals.format(
                    "%s,%d,%d,%d,%d,%s,%c\n",
                    scene, speed, frame, i / 2, ahead, speed * ahead / 2.0, "331241".charAt(i)));
          }
        }
      }
    }
    return Orl.words(
        "run",
        Files.writeString(folder.resolve("t.csv"), tracks),
        "--experts",
        Files.writeString(folder.resolve("e.csv"), given),
        List.of(
            "--fps 2 --unit m --past 1 --horizon 2 --futures 3 --no-pretrained --out".split(" ")),
        folder.resolve(out));
  }

  private JsonObject summary(String out) throws IOException {
    return Orl.summary(folder.resolve(out));
  }

  @Test
  void futuresAreScoredByKAndShardsCarryThem() throws IOException {
    // The best mean is 1.5 m, but 1 m for the 2 of 144 forecasts whose first step was missed.
    assertTrue(
        Orl.run(run("whole"))
            .succeeds()
            .out()
            .contains("given, best of 3 futures: 1.49 m over the path, 1.00 m at its end"));
    JsonObject futures =
        summary("whole")
            .getAsJsonObject("methods")
            .getAsJsonObject("given")
            .getAsJsonObject("futures");
    assertEquals("[3.0,2.0,1.0]", futures.get("min_fde_by_k").toString());
    assertEquals(1.0 / 3, futures.get("top_probability").getAsDouble(), 1e-12);
    assertEquals(0, futures.get("top_wins").getAsDouble());
    assertEquals(-Math.log(3), futures.get("winner_log_probability").getAsDouble(), 1e-12);
    assertEquals(
        1.0 / 3,
        futures.getAsJsonArray("reliability").get(0).getAsJsonObject().get("wins").getAsDouble(),
        1e-12);
    for (int shard = 0; shard < 2; shard++) {
      Orl.run(run("part" + shard), "--shard", shard + "/2").succeeds();
    }
    Orl.run(
            "merge",
            folder.resolve("part0"),
            folder.resolve("part1"),
            "--out",
            folder.resolve("merged"))
        .succeeds();
    for (String member : List.of("methods", "videos", "coverage_by_group")) {
      assertEquals(summary("whole").get(member), summary("merged").get(member));
    }
    assertEquals(
        -1,
        Files.mismatch(folder.resolve("whole/report.html"), folder.resolve("merged/report.html")));
  }

  @Test
  void thePathCoverageIsThatOfTheRowsThatWereWritten() throws IOException {
    List<SimulatedSite.Row> rows = SimulatedSite.rows(12);
    Path tracks = Files.writeString(folder.resolve("site.csv"), SimulatedSite.table(rows));
    Orl.run(
            "run",
            tracks,
            SimulatedSite.FLAGS,
            "--no-pretrained",
            "--forecasts",
            "--whole-path",
            "--out",
            folder.resolve("whole"))
        .succeeds();
    Map<String, SimulatedSite.Row> truth =
        rows.stream().collect(Collectors.toMap(row -> row.track() + " " + row.frame(), row -> row));
    Map<String, Boolean> inside = new HashMap<>();
    for (String[] row : Tables.rows(folder.resolve("whole/forecasts.csv"))) {
      if (row[3].equals("orl-plus")) {
        SimulatedSite.Row real = truth.get(row[1] + " " + row[2]);
        double error =
            Math.hypot(
                Double.parseDouble(row[4]) - real.x(), Double.parseDouble(row[5]) - real.y());
        inside.merge(
            row[1] + " " + row[8], error <= Double.parseDouble(row[6]), Boolean::logicalAnd);
      }
    }
    assertEquals(
        Collections.frequency(inside.values(), true),
        inside.size() * summary("whole").get("path_coverage").getAsDouble(),
        1e-6);
  }

  @Test
  void eachForecastIsInOneGroupOfEachKind() throws IOException {
    Orl.run(run("whole")).succeeds();
    Map<String, Integer> counts = new HashMap<>();
    Map<String, Double> covered = new HashMap<>();
    for (JsonElement each : summary("whole").getAsJsonArray("coverage_by_group")) {
      JsonObject group = each.getAsJsonObject();
      int steps = group.get("scored_steps").getAsInt();
      counts.put(group.get("group").getAsString(), steps);
      covered.merge(
          group.get("by").getAsString(), steps * group.get("coverage").getAsDouble(), Double::sum);
    }
    // Forecasts are made at frames 1 to 37, but neither at nor for the missed one.
    assertEquals(
        List.of(4, 8, 74, 70, 4, 140),
        Stream.of(
                "under 1 s old",
                "1 to 2 s old",
                "under 0.2 m/s",
                "0.8 to 2 m/s",
                "up to 1 s after a gap",
                "no recent gap")
            .map(counts::get)
            .toList());
    for (String kind : List.of("age", "speed", "gap")) {
      assertEquals(
          144 * Orl.figure(summary("whole"), "orl-plus", "coverage"), covered.get(kind), 1e-9);
    }
  }
}
