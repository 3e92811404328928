package orl.internal.tracks;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import orl.internal.io.Spool;
import orl.internal.support.BadInputException;
import orl.internal.support.Decimals;
import orl.internal.tracks.input.Dataset;
import orl.testing.Damage;
import orl.testing.Orl;
import orl.testing.Reading;
import orl.testing.Sample;

class FormatsTest {
  private static final String CLEAN = "track,frame,x,y\nZoë,1,1.5,2\nZoë,2,2.5,3\nZoë,3,4,-5\n";
  private static final List<String> WALK = List.of("Zoë@1 1.5 2.5 4 / 2 3 -5");

  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), text);
  }

  static Stream<String> savedTables() {
    return Stream.of(
        CLEAN,
        "\uFEFF" + CLEAN,
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(',', ';').replace('.', ','),
        CLEAN.replace(',', '\t'),
        CLEAN.replace(",", " , "),
        CLEAN.replace("\n", "\n\n,,,\n"),
        "Walks of Monday\n\n" + CLEAN,
        "sep=;\n" + CLEAN.replace(',', ';'),
        CLEAN.replace("track", "ped_id"),
        CLEAN.replace("track,frame,x,y", "ID,Frame,X (px),Y (px)"),
        CLEAN.replaceAll("[^,\n]+", "\"$0\""),
        "y,note,X,frame,track\n-5,\"a, b\",4,3.0,Zoë\n2,,1.5,1.0,Zoë\n3,c,2.5e0,2.0,Zoë\n");
  }

  @ParameterizedTest
  @MethodSource("savedTables")
  void tablesAsPeopleSaveThem(String text) throws IOException {
    assertEquals(WALK, Reading.walks(file("my tracks.csv", text)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16", "UTF-16LE", "x-UTF-16LE-BOM", "windows-1252"})
  void otherEncodings(String encoding) throws IOException {
    assertEquals(
        WALK,
        Reading.walks(
            Files.write(folder.resolve("t.csv"), CLEAN.getBytes(Charset.forName(encoding)))));
  }

  @Test
  void whatIsGuessedIsSaid() throws IOException {
    Path file =
        Files.write(
            folder.resolve("t.csv"),
            "scene,track,frame,x,y\nCafé,1,1,1,1\ncafé,1,2,1,1\n"
                .getBytes(Charset.forName("windows-1252")));
    String notes = String.join("\n", Reading.dataset(file).describe());
    assertTrue(notes.contains("--encoding") && notes.contains("different scenes"), notes);
  }

  @Test
  void aFolderGivesItsTracksAndNotBackupsOrResults() throws IOException {
    Sample sample = Sample.write(folder, "a");
    Path data = file("data/2.0.csv", CLEAN).getParent();
    file("data/.backup/old.csv", CLEAN);
    sample.run(data, "--forecasts").succeeds();
    Orl.run(
            "forecast",
            sample.tracks(),
            "--experts",
            sample.experts(),
            "--out",
            data.resolve("paths.csv"))
        .succeeds();
    Orl.run("sweep", sample.arguments(), "--out", data).succeeds();
    assertEquals(WALK, Reading.walks(data));
    assertEquals("2", Reading.dataset(data).videos().get(0).name());
    file("data/more/tracks.csv", CLEAN);
    assertTrue(Reading.dataset(data).describe().get(0).contains("passing over 1 file"));
  }

  @Test
  void gzippedAndCutShort() throws IOException {
    Path packed = folder.resolve("t.csv.gz");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(packed))) {
      out.write(CLEAN.getBytes(StandardCharsets.UTF_8));
    }
    assertEquals(WALK, Reading.walks(packed));
    Files.write(packed, Arrays.copyOf(Files.readAllBytes(packed), (int) Files.size(packed) - 6));
    assertThrows(BadInputException.class, () -> Reading.walks(packed));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Zoë,2,9,9|frame 2",
        "Zoë,4,NaN,1|NaN",
        "Zoë,4,1|3",
        "Zoë,4.5,1,1|4.5",
        "Zoë,4,1e300,1|1e300",
        "Zoë,4,,1|x",
        ",4,1,1|track",
        "Zoë,4,1,5,2,5|6"
      })
  void badRowsAreSkippedOrRefusedWithTheFileTheLineAndTheCause(String row, String cause)
      throws IOException {
    Path file = file("t.csv", CLEAN + row + "\n");
    ReadOptions strict = ReadOptions.DEFAULT.withStrict(true);
    String message =
        assertThrows(BadInputException.class, () -> Reading.walks(file, strict)).getMessage();
    assertEquals(WALK, Reading.walks(file));
    assertEquals(List.of(1L), List.copyOf(Reading.dataset(file).dropped().values()));
    assertTrue(
        Reading.dataset(file).describe().contains("warning: " + message + "; the row is skipped"));
    assertTrue(
        message.startsWith(file + ", line 5: ")
            && message.substring(file.toString().length() + 8).contains(cause),
        message);
  }

  @Test
  void sddDropsLostRowsAndOtherClassesAndSplitsAtGapsInBothLayouts() throws IOException {
    String rows =
        """
        7 0 0 2 4 0 0 0 0 "Pedestrian"
        7 1 0 2 4 1 0 1 1 "Pedestrian"
        7 2 0 4 4 2 1 0 0 "Pedestrian"
        7 4 0 6 4 3 0 0 0 "Pedestrian"
        8 0 0 2 2 0 0 0 0 "Biker"
        """;
    for (String name :
        List.of("original/hyang/video0/annotations.txt", "ynet/hyang_0/annotations.txt")) {
      file(name, rows);
      Path root = folder.resolve(Path.of(name).getName(0));
      assertEquals(List.of("7@0 1 1.5 / 2 2", "7@3 5 / 2"), Reading.walks(root));
      assertEquals("hyang_0", Reading.dataset(root).videos().get(0).name());
      assertEquals(
          Map.of("labelled Biker", 1L, "marked lost", 1L), Reading.dataset(root).dropped());
    }
  }

  static Stream<Arguments> published() {
    return Stream.of(
        Arguments.of(
            Format.ETH_UCY, "m", "10.0\t1.0\t1.5\t2\n20.0\t1.0\t2.5\t3\n30.0\t1.0\t?\t?\n"),
        Arguments.of(
            Format.OBSMAT,
            "m",
            """
              1.0e+01  1.0e+00  1.5e+00  0.0e+00  2.0e+00  9 0 9
              2.0e+01  1.0e+00  2.5e+00  0.0e+00  3.0e+00  9 0 9
            """),
        Arguments.of(
            Format.MOT,
            "px",
            "10, 1, 1, 1, 1, 2, 1, -1, -1, -1\n20, 1, 2, 2, 1, 2, 1, -1, -1, -1\n"),
        Arguments.of(
            Format.MOT,
            "px",
            "10,1,1,1,1,2,1,-1,-1,-1\n20,1,2,2,1,2,1,-1,-1,-1\n".replace(',', '\t')),
        Arguments.of(Format.MOT, "px", "10,1,1,1,1,2,1,-1,-1,-1\n20,1,2,2,1,2,1,-1,-1,-1\n"),
        Arguments.of(
            Format.TABLE,
            "px",
            ",frame,trackId,x,y,sceneId,metaId\n0,10,99,1.5,2,a,1\n1,20,99,2.5,3,a,1\n"),
        Arguments.of(
            Format.TRAJNETPP,
            "m",
            """
            {"scene": {"id": 0, "p": 1, "s": 10, "e": 20, "fps": 2.5, "tag": 0}}
            {"track": {"f": 10, "p": 1, "x": 1.5, "y": 2}}
            {"track": {"f": 20, "p": 1, "x": 2.5, "y": 3}}
            """));
  }

  @ParameterizedTest
  @MethodSource("published")
  void publishedFormatsNeedNoFlag(Format format, String unit, String text) throws IOException {
    for (String saved : List.of(text, "\uFEFF" + text.replace("\n", "\r\n\r\n"))) {
      Path file = file("t.txt", saved);
      assertEquals(List.of("1@10 1.5 2.5 / 2 3"), Reading.walks(file));
      assertEquals(format, Reading.dataset(file).files().get(0).format());
      assertEquals(unit, Reading.dataset(file).units().name());
    }
  }

  static Stream<String> everyFormat() {
    return Stream.concat(
        published().map(arguments -> (String) arguments.get()[2]),
        Stream.of(CLEAN, "7 0 0 2 4 0 0 0 0 \"Pedestrian\"\n".repeat(2)));
  }

  @ParameterizedTest
  @MethodSource("everyFormat")
  void damagedFilesAreReadOrRefusedAndNeverCrash(String text) throws IOException {
    Random random = new Random(text.hashCode());
    Path file = folder.resolve("t.txt");
    int refused = 0;
    for (int trial = 0; trial < 400; trial++) {
      Files.write(file, Damage.of(text.getBytes(StandardCharsets.UTF_8), random));
      try {
        assertFalse(Reading.walks(file).toString().matches(".*@.*(NaN|inf).*"));
      } catch (BadInputException e) {
        assertTrue(e.getMessage().contains(file.toString()), e.getMessage());
        refused++;
      }
    }
    assertTrue(refused > 40 && refused < 400, refused + " refused");
  }

  @Test
  void numbersAreParsedAsJavaParsesThem() throws IOException {
    Random random = new Random(1);
    List<String> numbers =
        Stream.generate(
                () ->
                    Decimals.format(
                        "%." + random.nextInt(19) + (random.nextBoolean() ? "f" : "e"),
                        random.nextGaussian() * Math.pow(10, random.nextInt(12) - 5)))
            .limit(5000)
            .toList();
    Path file =
        file(
            "t.csv",
            IntStream.range(0, numbers.size())
                .mapToObj(t -> "1," + t + "," + numbers.get(t) + ",0\n")
                .collect(Collectors.joining("", "track,frame,x,y\n", "")));
    try (Spool spool = new Spool()) {
      double[] read =
          Dataset.read(List.of(file), ReadOptions.DEFAULT, spool, 1)
              .videos()
              .get(0)
              .walks()
              .get(0)
              .positions(0, numbers.size())[0];
      IntStream.range(0, read.length)
          .forEach(
              t ->
                  assertEquals(
                      0, Math.abs(Double.parseDouble(numbers.get(t)) - read[t]), numbers.get(t)));
    }
  }
}
