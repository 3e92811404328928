package orl.internal.experts;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import orl.internal.io.Spool;
import orl.internal.support.BadInputException;
import orl.testing.Damage;
import orl.testing.ForecastRows;
import orl.testing.Manual;
import orl.testing.Orl;
import orl.testing.Programs;
import orl.testing.Sample;
import orl.testing.Tables;

class ExpertFilesTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"e.csv", "e.csv.gz", "e.npz", "e.ndjson"})
  void writtenPathsGiveTheModelsOwnResult(String name) throws IOException {
    // At 5 fps the 40 s of a walk outlast the model's reach, and take two episodes.
    List<Object> data = List.of(Sample.write(folder, "a").tracks(), "--fps", 5);
    Path file = folder.resolve(name);
    for (int again = 0; again < 2; again++) {
      Orl.run("forecast", data, "--out", file).succeeds();
    }
    Orl.run("run", data, "--forecasts", "--out", folder.resolve("model")).succeeds();
    Orl.run("run", data, "--experts", file, "--forecasts", "--out", folder.resolve("file"))
        .succeeds();
    assertEquals(
        4,
        Orl.summary(folder.resolve("file")).getAsJsonObject("counts").get("episodes").getAsInt());
    ForecastRows.assertHas(
        ForecastRows.in(folder.resolve("model")),
        ForecastRows.in(folder.resolve("file")),
        key -> !key.endsWith("orl-plus"),
        1e-2);
    assertEquals(
        Orl.run("evaluate", data, "--json").json().get("ade").getAsDouble(),
        Orl.run("evaluate", data, "--experts", file, "--json").json().get("ade").getAsDouble(),
        1e-5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"e.csv", "e.npz", "e.ndjson"})
  void episodesOfUnequalLengthAreConverted(String name) throws IOException {
    Sample sample = Sample.write(folder, "a");
    Files.write(
        sample.experts(),
        Files.readAllLines(sample.experts()).stream()
            .filter(row -> !row.matches("\"a\",1,.,19.,.*"))
            .toList());
    Orl.run(
            "forecast",
            sample.tracks(),
            "--experts",
            sample.experts(),
            "--out",
            folder.resolve(name))
        .succeeds();
    assertEquals(
        sample.run(folder.resolve("out")).succeeds().out(),
        sample.run(folder.resolve("out"), "--experts", folder.resolve(name)).succeeds().out());
  }

  @Test
  void forecastWritesTheWholeReachForAWalkThatEndsAtTimeZero() throws IOException {
    Path tracks =
        Files.writeString(
            folder.resolve("t.csv"),
            "track,frame,x,y\n1,0,0,9\n1,30,30,9\n1,60,60,9\n1,90,90,9\n1,120,120,9\n");
    Orl.run("forecast", tracks, "--out", folder.resolve("e.csv")).succeeds();
    List<String[]> rows = Tables.rows(folder.resolve("e.csv"));
    assertEquals(20 * 31, rows.size());
    assertEquals(List.of("120", "120.000000", "9.000000"), List.of(rows.get(0)).subList(3, 6));
    assertEquals("1020", rows.get(30)[3]);
  }

  @Test
  void evaluateMinimisesEachErrorOnItsOwn() throws IOException {
    Path tracks =
        Files.writeString(folder.resolve("t.csv"), "track,frame,x,y\n1,0,0,0\n1,1,0,0\n1,2,0,0\n");
    Path experts =
        Files.writeString(
            folder.resolve("e.csv"),
            """
            track,expert,frame,x,y
            1,a,0,0,0
            1,a,1,0,0
            1,a,2,3,4
            1,b,0,0,0
            1,b,1,9,0
            1,b,2,1,0
            """);
    JsonObject score = Orl.run("evaluate", tracks, "--experts", experts, "--json").json();
    assertEquals(2.5, score.get("ade").getAsDouble());
    assertEquals(1, score.get("fde").getAsDouble());
  }

  @Test
  void theManualsNumpyExampleRunsAndNumpyReadsOurFiles() throws Exception {
    String python = Programs.python("numpy");
    Path tracks = Sample.write(folder, "a").tracks();
    Orl.await(
            new ProcessBuilder(python, "-c", Manual.code("docs/formats.md", "python"))
                .directory(folder.toFile()))
        .succeeds();
    Orl.run(
            "run",
            tracks,
            "--experts",
            folder.resolve("experts.npz"),
            "--out",
            folder.resolve("out"))
        .succeeds();
    Orl.run("forecast", tracks, "--out", folder.resolve("ours.npz")).succeeds();
    String script =
        "import numpy as n; f = n.load('ours.npz'); print(f['paths'].shape, *f['track'],"
            + " *f['frame'], f['paths'][0, 3, 0, 0])";
    assertEquals(
        "(2, 20, 901, 2) 0 1 120 120 " + Sample.walk(0, Sample.FRAMES)[Sample.START][0],
        Orl.await(new ProcessBuilder(python, "-c", script).directory(folder.toFile()))
            .succeeds()
            .out()
            .strip());
  }

  @ParameterizedTest
  @ValueSource(strings = {"e.csv", "e.npz", "e.ndjson"})
  void damagedFilesAreReadOrRefusedAndNeverCrash(String name) throws IOException {
    Path tracks =
        Files.writeString(folder.resolve("t.csv"), "track,frame,x,y\n1,0,0,0\n1,1,0,0\n1,2,0,0\n");
    Path source =
        Files.writeString(
            folder.resolve("s.csv"),
            "track,expert,frame,x,y\n1,a,0,0,0\n1,a,1,0,0\n1,b,0,0,0\n1,b,1,9,0\n");
    Path file = folder.resolve(name);
    Orl.run("forecast", tracks, "--experts", source, "--out", file).succeeds();
    byte[] original = Files.readAllBytes(file);
    Random random = new Random(3);
    int refused = 0;
    for (int trial = 0; trial < 600; trial++) {
      Files.write(
          file,
          name.endsWith("npz") && trial % 2 == 0
              ? damageAnArray(original, random)
              : Damage.of(original, random));
      try (Spool spool = new Spool()) {
        ExpertFile.read(file, Optional.empty(), 1, spool)
            .forecasts()
            .forEach(episode -> episode.load(1).expand(1));
      } catch (BadInputException e) {
        assertTrue(e.getMessage().contains(name), e.getMessage());
        refused++;
      }
    }
    assertTrue(refused > 60, refused + " refused");
  }

  /** Inside a sound zip, so that the damage reaches our parser. */
  private static byte[] damageAnArray(byte[] npz, Random random) throws IOException {
    ByteArrayOutputStream damaged = new ByteArrayOutputStream();
    try (ZipInputStream in = new ZipInputStream(new ByteArrayInputStream(npz));
        ZipOutputStream out = new ZipOutputStream(damaged)) {
      for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
        out.putNextEntry(new ZipEntry(entry.getName()));
        out.write(
            random.nextInt(4) == 0 ? Damage.of(in.readAllBytes(), random) : in.readAllBytes());
      }
    }
    return damaged.toByteArray();
  }
}
