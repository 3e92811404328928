package orl.internal.tracks;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import orl.internal.io.Spool;
import orl.internal.tracks.input.Dataset;
import orl.testing.Orl;

class ConvertTest extends ReadingFixture {
  /** Every bit of every walk. */
  private static List<String> exactly(Path data, ReadOptions options) {
    try (Spool spool = new Spool()) {
      return Dataset.read(List.of(data), options, spool, 1).videos().stream()
          .flatMap(
              video ->
                  video.walks().stream()
                      .map(
                          w ->
                              List.of(video.name(), w.track(), w.firstFrame(), w.filled())
                                  + Arrays.deepToString(w.positions(0, w.length()))))
          .toList();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"plain.csv", "plain.csv.gz"})
  void theTableHasTheSeenRowsAndGivesTheSameWalksBitForBit(String name) {
    Random random = new Random(3);
    Path data =
        file(
            Crowd.text(
                "scene,id,time,x (m),y (m),z",
                s ->
                    s.frame() % 9 == 0
                        ? ""
                        : s.fill(
                            "\"=a, b\",{id},"
                                + s.frame() / 10.0
                                + ","
                                + random.nextGaussian()
                                + ",0.0{f},0")));
    Path out = folder.resolve(name);
    Orl result = Orl.run("convert", data, "--out", out, "--json");
    assertEquals("--fps 10 --unit m", result.json().get("flags").getAsString());
    assertSays(result.err(), "216 rows", "--fps 10 --unit m");
    assertEquals(
        exactly(data, DEFAULT), exactly(out, DEFAULT.withFps(10).withUnit("m").withStrict(true)));
  }

  @Test
  void rowsComeInTimeOrderAndAsTheyWereWritten() throws IOException {
    Path out = folder.resolve("out.csv");
    Orl.run("convert", file("20 1 0.07 1.1\n10 1 4.35 2\n10 2 1 1\n"), "--out", out).succeeds();
    assertEquals(
        "scene,track,frame,x,y\nt,1,10,4.35,2\nt,2,10,1,1\nt,1,20,0.07,1.1\n",
        Files.readString(out));
  }

  @Test
  void scenesWithDifferentStepsAreRenumbered() throws IOException {
    Path out = folder.resolve("out.csv");
    Orl result =
        Orl.run(
            "convert",
            file("a.txt", "6 1 1 1\n12 1 2 2\n"),
            file("b.txt", "10 1 1 1\n20 1 2 2\n"),
            "--out",
            out);
    assertSays(result.succeeds().err(), "--fps 2.5 --unit m");
    assertSays(Files.readString(out), "a,1,1,1,1\na,1,2,2,2\nb,1,1,1,1\nb,1,2,2,2\n");
  }

  @Test
  void noOtherFileIsReplaced() throws IOException {
    Path data = file(Crowd.clean());
    Path out = folder.resolve("out.csv");
    Orl.run("convert", data, "--out", out).succeeds();
    Orl.run("convert", data, "--out", out).succeeds();
    Orl.run("convert", data, "--out", data).fails(2, data, "exists");
    assertEquals(Crowd.clean(), Files.readString(data));
  }
}
