package orl.internal.stream;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import orl.Forecast;
import orl.Forecaster;
import orl.internal.cli.Main;
import orl.internal.support.Decimals;
import orl.testing.ForecastRows;
import orl.testing.Manual;
import orl.testing.Orl;
import orl.testing.Programs;
import orl.testing.Sample;
import orl.testing.SimulatedSite;

class StreamTest {
  private static final List<SimulatedSite.Row> ROWS = SimulatedSite.withGaps(20);
  private static final List<Object> STREAM =
      List.of("stream", "--fps", 5, "--unit", "m", "--no-pretrained");

  @TempDir Path folder;

  /** The rows in the order of their frames, as a tracker would send them. */
  private static String live(Path tracks) throws IOException {
    List<String> lines = Files.readAllLines(tracks);
    return lines.get(0)
        + "\n"
        + lines.stream()
            .skip(1)
            .sorted(Comparator.comparingInt(line -> Integer.parseInt(line.split(",", -1)[2])))
            .collect(Collectors.joining("\n", "", "\n"));
  }

  private static Orl stream(List<SimulatedSite.Row> rows, Object... more) {
    return Orl.feed(SimulatedSite.table(rows), STREAM, Orl.words(more)).succeeds();
  }

  @ParameterizedTest
  @CsvSource({
    "orl, file",
    "orl-plus, file",
    "orl, model",
    "orl-plus, model",
    "kalman, model",
    "constant-velocity, model"
  })
  void matchesTheBatchResultAcrossGaps(String method, String source) throws IOException {
    Sample sample = Sample.write(folder, "a", "b");
    Files.write(
        sample.tracks(),
        Files.readAllLines(sample.tracks()).stream()
            .filter(line -> !line.matches("\".\",0,(20|12[01]|1[47][0-2]),.*"))
            .toList());
    // At 5 fps a walk takes two of the model's episodes, and its pixels are far from SDD's.
    List<Object> flags =
        source.equals("file")
            ? List.of("--experts", sample.experts(), "--horizon", 10)
            : List.of("--fps", 5);
    Orl.run("run", sample.tracks(), flags, "--forecasts", "--out", folder.resolve("out"))
        .succeeds();
    Map<String, double[]> streamed =
        ForecastRows.of(
            Orl.feed(live(sample.tracks()), "stream", "--method", method, flags).succeeds().out());
    ForecastRows.assertHas(
        ForecastRows.in(folder.resolve("out")),
        streamed,
        key -> key.endsWith("," + method),
        method.equals("orl") ? 1e-4 : 0);
  }

  @Test
  void answersBeforeTheInputEndsAndSavesItsStateWhenTerminated() throws Exception {
    Path state = folder.resolve("site.state");
    int cut = 500;
    Process process =
        Orl.process(List.of(), STREAM, "--save-state", state, "--load-state", state)
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    String before = stream(ROWS.subList(0, cut)).out();
    try {
      process
          .getOutputStream()
          .write(SimulatedSite.table(ROWS.subList(0, cut)).getBytes(StandardCharsets.UTF_8));
      process.getOutputStream().flush();
      BufferedReader out = process.inputReader(StandardCharsets.UTF_8);
      assertEquals(
          before.lines().toList(),
          CompletableFuture.supplyAsync(() -> out.lines().limit(before.lines().count()).toList())
              .get(1, TimeUnit.MINUTES));
      process.toHandle().destroy();
      assertTrue(process.waitFor(1, TimeUnit.MINUTES));
      assertEquals(143, process.exitValue());
    } finally {
      process.destroyForcibly();
    }
    String after = stream(ROWS.subList(cut, ROWS.size()), "--load-state", state).out();
    assertEquals(stream(ROWS).out(), before + after.substring(after.indexOf('\n') + 1));
  }

  @Test
  void aStateLoadsAgainThoughJitteryTimesSuggestAnotherRate() {
    Path state = folder.resolve("site.state");
    List<Object> flags =
        List.of("stream", "--no-pretrained", "--load-state", state, "--save-state", state);
    DoubleFunction<String> at =
        rate ->
            IntStream.range(0, 40)
                .mapToObj(i -> "a," + i / rate + "," + i + ",0\n")
                .collect(Collectors.joining("", "track,time,x,y\n", ""));
    Orl.feed(at.apply(12.3), flags).succeeds();
    assertTrue(Orl.feed(at.apply(12.9), flags).succeeds().err().contains("at 12.3 fps"));
    Orl.feed(at.apply(25), flags).fails(2, "other settings");
  }

  @Test
  void savesAtIntervalsWhileTheInputIsOpen() throws Exception {
    Path state = folder.resolve("site.state");
    Process process =
        Orl.process(List.of(), STREAM, "--save-state", state, "--save-every", 0.05)
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    try {
      process
          .getOutputStream()
          .write(SimulatedSite.table(ROWS.subList(0, 50)).getBytes(StandardCharsets.UTF_8));
      process.getOutputStream().flush();
      for (int wait = 0; wait < 3000 && !Files.exists(state); wait++) {
        Thread.sleep(20);
      }
      assertTrue(process.isAlive() && Files.exists(state));
    } finally {
      process.destroyForcibly().waitFor();
    }
  }

  @Test
  void aRunsStateGoesOnInAStreamAndInAnotherRun() throws IOException {
    List<SimulatedSite.Row> early = ROWS.stream().filter(row -> row.frame() < 80).toList();
    List<SimulatedSite.Row> late = ROWS.subList(early.size(), ROWS.size());
    Path state = folder.resolve("site.state");
    List<Object> flags =
        List.of(
            "--fps",
            5,
            "--unit",
            "m",
            "--no-pretrained",
            "--forecasts",
            "--out",
            folder.resolve("out"));
    Orl.run(
            "run",
            Files.writeString(folder.resolve("monday.csv"), SimulatedSite.table(early)),
            flags,
            "--save-state",
            state)
        .succeeds();
    Map<String, double[]> unbroken = ForecastRows.of(stream(ROWS).out());
    ForecastRows.assertHas(
        ForecastRows.of(stream(late, "--load-state", state).out()), unbroken, key -> true, 0);
    Orl.run(
            "run",
            Files.writeString(folder.resolve("tuesday.csv"), SimulatedSite.table(late)),
            flags,
            "--load-state",
            state)
        .succeeds();
    ForecastRows.assertHas(
        ForecastRows.of(
            Files.readString(folder.resolve("out/forecasts.csv")).replace("tuesday", "")),
        unbroken,
        key -> key.endsWith("orl-plus"),
        0);
    String note =
        Orl.feed(SimulatedSite.table(late), STREAM, "--load-state", state, "--horizon", 3)
            .succeeds()
            .err();
    assertTrue(note.contains("horizon in steps 10, and now 3"), note);
    Orl.feed(SimulatedSite.table(late), STREAM, "--load-state", state, "--unit", "cm")
        .fails(2, state, "other settings");
    Orl.feed(SimulatedSite.table(late), STREAM, "--save-state", folder.resolve("monday.csv"))
        .fails(2, "not written by orl");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "p9,999999999,1,1",
        "new,999999999,1,1",
        "p9,-5000,1,1",
        "p9,58,1,1",
        "p9,70,NaN,1",
        "p9,70",
        "\"p9,70,1,1",
        "Total,,3,4",
        "p9,70,1e300,0"
      })
  void noSingleRowChangesAnyForecastOrEndsTheStream(String wild) {
    String clean = SimulatedSite.table(ROWS);
    int middle = clean.indexOf('\n', clean.indexOf(",70,")) + 1;
    assertEquals(
        stream(ROWS).out(),
        Orl.feed(clean.substring(0, middle) + wild + "\n" + clean.substring(middle), STREAM)
            .succeeds()
            .out());
  }

  @Test
  void doubledRowsAreCountedWithFewWarningsAndStrictRefusesTheFirst() {
    List<SimulatedSite.Row> doubled =
        ROWS.stream()
            .flatMap(row -> Stream.of(row, new SimulatedSite.Row(row.track(), row.frame(), 0, 0)))
            .toList();
    Orl stream = stream(doubled);
    assertEquals(stream(ROWS).out(), stream.out());
    assertTrue(
        stream.err().contains(Decimals.format("left out %,d that came late or twice", ROWS.size()))
            && stream.err().lines().count() < 15,
        stream.err());
    Orl.feed(SimulatedSite.table(doubled), STREAM, "--strict")
        .fails(2, "standard input, line 3", "in order");
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 100_000, -100_000})
  void aClockThatJumpsIsFollowedAndTheSitesLearningIsKept(long shift) {
    List<SimulatedSite.Row> first = SimulatedSite.rows(20);
    List<SimulatedSite.Row> again =
        first.stream()
            .map(row -> new SimulatedSite.Row(row.track(), row.frame() + shift, row.x(), row.y()))
            .toList();
    Forecaster forecaster = SimulatedSite.forecaster().open();
    double cold =
        SimulatedSite.errors(SimulatedSite.feed(forecaster, first), first, row -> true).ade();
    Map<SimulatedSite.Row, Forecast> warm = SimulatedSite.feed(forecaster, again);
    assertEquals(again.size() - 20, warm.size());
    assertTrue(SimulatedSite.errors(warm, again, row -> true).ade() < 0.8 * cold);
  }

  @Test
  void aShortVideoThatLoopsIsFollowedFromItsThirdFrame() {
    List<SimulatedSite.Row> clip = SimulatedSite.rows(1).subList(0, 12);
    Orl stream = stream(Stream.of(clip, clip, clip).flatMap(List::stream).toList());
    assertEquals(1 + 11 + 2 * 10, stream.out().lines().count());
    assertTrue(stream.err().contains("went back 2 times"), stream.err());
  }

  @Test
  void aRowALittleAheadEndsNoTrackEvenIfTracksGoQuietSoon() {
    List<SimulatedSite.Row> rows = new ArrayList<>(SimulatedSite.rows(3));
    rows.add(100, new SimulatedSite.Row("early", rows.get(100).frame() + 4, 0, 0));
    assertEquals(
        stream(SimulatedSite.rows(3), "--quiet-after", 2).out(),
        stream(rows, "--quiet-after", 2).out());
  }

  @Test
  void learningGoesOnWhenTwoSourcesDisagreeWithTheClockAndWithEachOther() {
    List<SimulatedSite.Row> own = SimulatedSite.rows(40);
    List<SimulatedSite.Row> rows =
        new ArrayList<>(List.of(new SimulatedSite.Row("far", 9_000_000, 0, 0)));
    own.forEach(
        row ->
            rows.addAll(
                List.of(
                    row,
                    new SimulatedSite.Row(
                        "b" + row.track(), row.frame() + 50_000, row.x(), row.y()))));
    double alone =
        SimulatedSite.errors(
                SimulatedSite.feed(SimulatedSite.forecaster().open(), own), own, row -> true)
            .ade();
    assertTrue(
        SimulatedSite.errors(
                    SimulatedSite.feed(SimulatedSite.forecaster().open(), rows), own, row -> true)
                .ade()
            < 1.2 * alone);
  }

  @Test
  void theStateOfEndlessScenesStopsGrowing() throws IOException {
    long[] sizes = new long[2];
    for (int i = 0; i < 2; i++) {
      Orl.feed(
              IntStream.range(0, 600 << i)
                  .mapToObj(scene -> scene + ",a,0,1,1\n" + scene + ",a,1,2,1\n")
                  .collect(Collectors.joining("", "scene,track,frame,x,y\n", "")),
              STREAM,
              "--method",
              "kalman",
              "--save-state",
              folder.resolve("state"))
          .succeeds();
      sizes[i] = Files.size(folder.resolve("state"));
    }
    assertEquals(1, (double) sizes[1] / (double) sizes[0], 0.01);
  }

  @Test
  void overCapacityThoseWhoAreServedStayServed() {
    Orl stream = stream(SimulatedSite.rows(10), "--max-tracks", 4);
    Map<String, Long> answers =
        stream
            .out()
            .lines()
            .skip(1)
            .collect(Collectors.groupingBy(line -> line.split(",", -1)[1], Collectors.counting()));
    IntStream.range(0, 4).forEach(person -> assertEquals(59, answers.get("p" + person)));
    assertTrue(
        answers.get("p4") > 0 && stream.err().contains("up to 6 tracks at once"), stream.err());
  }

  @Test
  void jsonLinesInGiveJsonLinesOutWithTheWholePath() {
    String rows =
        """
        {"track": "=a\\"", "frame": 0, "x": 1, "y": 2}
        {"track": "=a\\"", "frame": 1, "x": 2, "y": 2}
        """;
    List<JsonObject> path =
        Orl.feed(rows, "stream", "--method", "constant-velocity", "--horizon", 3, "--whole-path")
            .succeeds()
            .out()
            .lines()
            .map(line -> JsonParser.parseString(line).getAsJsonObject())
            .toList();
    assertEquals(
        List.of(2L, 3L, 4L), path.stream().map(row -> row.get("frame").getAsLong()).toList());
    assertEquals("=a\"", path.get(0).get("track").getAsString());
    assertEquals(1, path.get(2).get("made_at").getAsLong());
    assertEquals(5, path.get(2).get("x").getAsDouble(), 0.01);
    assertTrue(
        Orl.feed(rows, "stream", "--output", "csv")
            .succeeds()
            .out()
            .contains("\n,\"'=a\"\"\",61,orl-plus,"));
  }

  @ParameterizedTest
  @CsvSource({"Broken pipe, 0", "No space left on device, 1"})
  void aClosedPipeEndsItQuietlyAndAFullDiskDoesNot(String failure, int code) {
    OutputStream broken =
        new OutputStream() {
          @Override
          public void write(int value) throws IOException {
            throw new IOException(failure);
          }
        };
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    assertEquals(
        code,
        Main.run(
            new ByteArrayInputStream(SimulatedSite.table(ROWS).getBytes(StandardCharsets.UTF_8)),
            broken,
            err,
            Orl.words(STREAM).toArray(String[]::new)));
    assertEquals(
        code == 1,
        err.toString(StandardCharsets.UTF_8).contains("cannot write to standard output"));
  }

  @Test
  void anEndlessCrowdFitsInASmallHeap() throws Exception {
    Path crowd =
        Files.writeString(
            folder.resolve("crowd.csv"),
            IntStream.range(0, 200_000)
                .mapToObj(i -> "s" + i / 100_000 * (i / 50) + "," + i + ",0,1,1\n")
                .collect(Collectors.joining("", "scene,track,frame,x,y\n", "")));
    Orl stream =
        Orl.await(
                Orl.process(List.of("-Xmx64m"), "stream", "--no-model", "--past", 0, "--horizon", 2)
                    .redirectInput(crowd.toFile()))
            .succeeds();
    assertTrue(
        stream.out().lines().count() > 10_000 && stream.err().contains("no room for"),
        stream.err());
  }

  @Test
  void theManualsRecipeRunsWithItsSimulatedTracker() throws Exception {
    Path script =
        Files.writeString(folder.resolve("recipe.py"), Manual.code("docs/streaming.md", "python"));
    Path launcher =
        Files.writeString(
            folder.resolve("orl"),
            Orl.process(List.of()).command().stream()
                .collect(Collectors.joining("' '", "#!/bin/sh\nexec '", "' \"$@\"\n")));
    assertTrue(launcher.toFile().setExecutable(true));
    List<String> lines =
        Orl.await(
                new ProcessBuilder(Programs.python("json"), script.toString())
                    .directory(folder.toFile()))
            .succeeds()
            .out()
            .lines()
            .toList();
    assertEquals(3 * 249, lines.size());
    assertTrue(
        lines.get(lines.size() - 1).matches("2 will be at 1[3-5]\\.[0-9], .* at frame 299, .*"),
        lines.get(lines.size() - 1));
  }
}
