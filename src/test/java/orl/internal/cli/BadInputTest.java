package orl.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import orl.testing.Orl;
import orl.testing.Sample;

class BadInputTest {
  @TempDir Path folder;
  private Sample sample;
  private Path out;

  @BeforeEach
  void writeSample() throws IOException {
    sample = Sample.write(folder, "a");
    out = folder.resolve("out");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--forgetting 0|gamma",
        "--forgetting 1.5|gamma",
        "--forgetting NaN|not a number",
        "--learning-rate -1|lambda",
        "--regularizer 0|eps",
        "--norm-bound 0|(D)",
        "--memory 0|(p)",
        "--memory 1000000|(p)",
        "--horizon 0|--horizon",
        "--horizon 1.5|whole steps",
        "--horizon 900000000|at most",
        "--horizon 90|reach",
        "--coverage 1|coverage",
        "--threads 0|--threads",
        "--shard 2/2|shard",
        "--shard x|I/N",
        "--backend tpu|cublas",
        "--backend cpu --precision fp32|GPU",
        "--model x|not both",
        "--fps 0|--fps",
        "--encoding nope|encoding",
        "--scenes nowhere|nowhere",
        "--scene b|left out",
        "--path-length 1|--tune theory",
        "--tune theory --forgetting 1|itself",
        "--tune theory --norm-bound inf|finite",
        "--forecast|--forecasts"
      })
  void badFlagsAreNamedAndLeaveNothingBehind(String flags, String cause) {
    sample.run(out, List.of(flags.split(" ", -1))).fails(2, cause);
    assertFalse(Files.exists(out));
  }

  @Test
  void aMissingFile() {
    Orl.run("run", folder.resolve("absent.csv"), "--out", out)
        .fails(2, "absent.csv", "no such file");
    sample
        .run(out, "--experts", folder.resolve("absent.npz"))
        .fails(2, "absent.npz", "no such file");
  }

  @Test
  void aBrokenRow() throws IOException {
    Files.writeString(sample.tracks(), "a,0,200,oops,3\n", StandardOpenOption.APPEND);
    sample.run(out, "--strict").fails(2, sample.tracks(), "402", "oops");
    assertTrue(sample.run(out).succeeds().err().contains("line 402: x \"oops\""));
  }

  @Test
  void expertsOfOtherTracks() throws IOException {
    Files.writeString(
        sample.experts(), Files.readString(sample.experts()).replace("\"a\",1,", "\"a\",7,"));
    sample.run(out).fails(2, sample.experts(), "do not match", "track 7");
  }

  @Test
  void expertsOfASceneThatWasLeftOut() throws IOException {
    String unnamed = Files.readString(sample.tracks()).replaceAll("(?m)^(scene|\"a\"),", "");
    Orl.run(
            "run",
            Files.writeString(folder.resolve("a.csv"), unnamed),
            Files.writeString(folder.resolve("b.csv"), unnamed),
            "--scene",
            "b",
            "--experts",
            sample.experts(),
            "--out",
            out)
        .fails(2, "does not match");
  }

  @Test
  void expertsThatReachFrameTwoBillionAreNotWrittenOut() throws IOException {
    Files.writeString(sample.experts(), "track,expert,frame,x,y\n0,0,0,1,1\n0,0,2000000000,1,1\n");
    Orl.run(
            "forecast",
            sample.tracks(),
            "--experts",
            sample.experts(),
            "--out",
            folder.resolve("e.csv"))
        .fails(2, "steps x experts");
  }

  @Test
  void expertsWithARowMissing() throws IOException {
    List<String> lines = new ArrayList<>(Files.readAllLines(sample.experts()));
    lines.remove(50);
    Files.write(sample.experts(), lines);
    sample.run(out).fails(2, sample.experts(), "136");
  }

  @Test
  void walksTooShortForThePast() {
    Orl.run("run", sample.tracks(), "--past", "10s", "--out", out)
        .fails(2, "200 samples", "--past");
  }

  @ParameterizedTest
  @ValueSource(strings = {"summary.json", "tracks.csv", "report.html", "forecasts.csv"})
  void theUsersFilesAreNeverReplaced(String name) throws IOException {
    Path mine =
        Files.writeString(Files.createDirectory(out).resolve(name), "scene,track,frame,x,y\n");
    sample.run(out, "--forecasts").fails(2, mine);
    assertEquals("scene,track,frame,x,y\n", Files.readString(mine));
  }

  @Test
  void forecastNeverReplacesTheTracks() throws IOException {
    String before = Files.readString(sample.tracks()).replace("\n", ",episode\n");
    Files.writeString(sample.tracks(), before);
    Orl.run("forecast", sample.tracks(), "--out", sample.tracks()).fails(2, "not written by orl");
    assertEquals(before, Files.readString(sample.tracks()));
  }

  @Test
  void hugeInputIsRefusedUnderASmallHeap() throws Exception {
    Path bomb = folder.resolve("bomb.csv.gz");
    try (OutputStream packed = new GZIPOutputStream(Files.newOutputStream(bomb))) {
      byte[] letters = "x".repeat(1 << 20).getBytes(StandardCharsets.UTF_8);
      for (int i = 0; i < 100; i++) {
        packed.write(letters);
      }
    }
    List<String> small = List.of("-Xmx48m");
    Orl.await(Orl.process(small, "run", bomb, "--out", out)).fails(2, bomb, "longer");
    Orl.await(
            Orl.process(
                small,
                "sweep",
                sample.arguments(),
                "--memory",
                "1:64",
                "--regularizer",
                "1:9000",
                "--out",
                out))
        .fails(2, "10000 points");
    Files.writeString(sample.tracks(), "a,0,2000000000,1,1\n", StandardOpenOption.APPEND);
    Orl.await(Orl.process(List.of("-Xmx96m"), "run", sample.arguments(), "--out", out)).succeeds();
  }
}
