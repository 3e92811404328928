package orl.internal.stream;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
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
import orl.internal.support.Decimals;
import orl.testing.Orl;

/**
 * Uneven times, lagging cameras, degrees and pixels, through run and stream. All walkers are
 * simulated.
 */
class RealInputTest {
  private static final List<Object> FLAGS =
      List.of("--no-pretrained", "--unit", "m", "--horizon", "1s");
  private static final String CAMERA = "0.05 0 -32\n0 0 50\n0 0.01 -1\n";

  @TempDir Path folder;

  private record Seen(int track, double time) {
    double x() {
      return 0.1 * track + 3 * Math.sin(0.4 * time + track);
    }

    double y() {
      return 12 + 3 * Math.cos(0.4 * time + track);
    }
  }

  /** Each track has its own instants, about ten a second, in time order. */
  private static List<Seen> walkers(int tracks, double jitter) {
    Random random = new Random(1);
    List<Seen> rows = new ArrayList<>();
    for (int track = 0; track < tracks; track++) {
      for (double time = track % 7;
          time < 16;
          time += 0.1 + jitter * (2 * random.nextDouble() - 1)) {
        rows.add(new Seen(track, Math.rint(1000 * time) / 1000));
      }
    }
    rows.sort(Comparator.comparingDouble(Seen::time));
    return rows;
  }

  private static String table(String header, List<Seen> rows, Function<Seen, String> cells) {
    return rows.stream()
        .map(row -> row.track() + "," + cells.apply(row) + "\n")
        .collect(Collectors.joining("", "track," + header + "\n", ""));
  }

  private static String timed(List<Seen> rows) {
    return table("time,x,y", rows, row -> row.time() + "," + row.x() + "," + row.y());
  }

  private static List<Map<String, String>> parse(String csv) {
    List<String[]> lines = csv.lines().map(line -> line.split(",", -1)).toList();
    return lines.stream()
        .skip(1)
        .map(
            cells ->
                IntStream.range(0, cells.length)
                    .boxed()
                    .collect(Collectors.toMap(i -> lines.get(0)[i], i -> cells[i])))
        .toList();
  }

  private static List<Map<String, String>> stream(String input, Object... flags) {
    return parse(Orl.feed(input, "stream", FLAGS, Orl.words(flags)).succeeds().out());
  }

  private List<Map<String, String>> run(String input, Object... flags) throws IOException {
    Orl.run(
            "run",
            Files.writeString(folder.resolve("t.csv"), input),
            FLAGS,
            "--past",
            "1s",
            "--forecasts",
            "--out",
            folder.resolve("out"),
            Orl.words(flags))
        .succeeds();
    return parse(Files.readString(folder.resolve("out/forecasts.csv")));
  }

  private static List<Map<String, String>> only(String method, List<Map<String, String>> rows) {
    return rows.stream().filter(row -> row.get("method").equals(method)).toList();
  }

  private static double number(Map<String, String> row, String column) {
    return Double.parseDouble(row.get(column));
  }

  private static double ade(List<Map<String, String>> rows) {
    return rows.stream()
        .mapToDouble(
            row -> {
              Seen truth =
                  new Seen(
                      Integer.parseInt(row.get("track")),
                      row.containsKey("time") ? number(row, "time") : number(row, "frame") / 10);
              return Math.hypot(number(row, "x") - truth.x(), number(row, "y") - truth.y());
            })
        .average()
        .orElseThrow();
  }

  @ParameterizedTest
  @ValueSource(strings = {"constant-velocity", "kalman", "orl-plus"})
  void everyTimedRowIsAnsweredForItsOwnTimeAndRunAgrees(String method) throws IOException {
    List<Seen> rows = walkers(8, 0.045);
    List<Map<String, String>> answers = stream(timed(rows), "--method", method, "--fps", 10);
    assertEquals(rows.size() - 8, answers.size());
    answers.forEach(
        row -> assertEquals(1, number(row, "time") - number(row, "made_at_time"), 1e-9));
    double even = ade(stream(timed(walkers(8, 0)), "--method", method));
    // A forecast is shifted to its row without being turned: 0.48 m/s a second, times 25 ms.
    assertEquals(even, ade(answers), 0.012);

    Map<String, Map<String, String>> byRow =
        answers.stream()
            .collect(
                Collectors.toMap(
                    row -> row.get("track") + "@" + row.get("made_at_time"), row -> row));
    List<Map<String, String>> scored = only(method, run(timed(rows), "--fps", 10));
    assertTrue(scored.size() > 0.8 * rows.size(), () -> scored.size() + " of " + rows.size());
    for (Map<String, String> row : scored) {
      Map<String, String> live = byRow.get(row.get("track") + "@" + row.get("made_at_time"));
      assertEquals(live.get("time"), row.get("time"));
      assertEquals(number(live, "x"), number(row, "x"), 2e-6);
    }
    // Of a track's rows that share a sample, the first is scored.
    Set<List<Object>> samples = new HashSet<>();
    double first =
        ade(
            scored.stream()
                .filter(
                    row ->
                        samples.add(
                            List.of(
                                row.get("track"), Math.round(10 * number(row, "made_at_time")))))
                .toList());
    assertEquals(
        first, Orl.figure(Orl.summary(folder.resolve("out")), method, "ade"), 0.03 * first);
  }

  @Test
  void noTimedForecastUsesALaterRow() throws IOException {
    List<Seen> rows = walkers(6, 0.045);
    String changed =
        table(
            "time,x,y",
            rows,
            row -> row.time() + "," + (row.x() + (row.time() > 10 ? 1 : 0)) + "," + row.y());
    Predicate<Map<String, String>> early = row -> number(row, "made_at_time") <= 10;
    assertEquals(
        run(timed(rows)).stream().filter(early).toList(),
        run(changed).stream().filter(early).toList());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3600})
  void longSlowWalksWithTheirOwnInstantsLoseNoRow(int seconds) throws IOException {
    Random random = new Random(3);
    List<Seen> rows = new ArrayList<>();
    for (int track = 0; track < 40; track++) {
      for (double time = random.nextDouble(); time < 100; time += 0.7 + 0.6 * random.nextDouble()) {
        rows.add(new Seen(track, time));
      }
    }
    Path file =
        Files.writeString(
            folder.resolve("t.csv"),
            table(
                "time,x,y",
                rows,
                row ->
                    Instant.ofEpochMilli(Math.round(1000 * seconds * row.time()))
                        + ","
                        + row.x()
                        + ","
                        + row.y()));
    String err =
        Orl.run(
                "run",
                file,
                "--no-pretrained",
                "--unit",
                "m",
                "--forecasts",
                "--out",
                folder.resolve("out"))
            .succeeds()
            .err();
    assertFalse(err.contains("dropped"), err);
    assertTrue(
        only("orl-plus", parse(Files.readString(folder.resolve("out/forecasts.csv")))).size()
            > 0.9 * rows.size());
  }

  @Test
  void timedWalksGoOnFromAState() {
    List<Seen> rows = walkers(3, 0.045);
    Path state = folder.resolve("site.state");
    List<Object> flags =
        List.of(
            "--method",
            "constant-velocity",
            "--fps",
            10,
            "--load-state",
            state,
            "--save-state",
            state);
    Function<List<Seen>, Stream<String>> xs =
        part -> stream(timed(part), flags).stream().map(row -> row.get("x"));
    assertEquals(
        stream(timed(rows), flags.subList(0, 4)).stream().map(row -> row.get("x")).toList(),
        Stream.concat(xs.apply(rows.subList(0, 200)), xs.apply(rows.subList(200, rows.size())))
            .toList());
  }

  @Test
  void convertKeepsUnevenRowsAndItsFlagsReadThemBack() throws IOException {
    Path in = Files.writeString(folder.resolve("in.csv"), timed(walkers(3, 0.045)));
    Path out = folder.resolve("out.csv");
    String flags =
        Orl.run("convert", in, "--unit", "m", "--out", out, "--json")
            .json()
            .get("flags")
            .getAsString();
    assertEquals(Files.readAllLines(in).size(), Files.readAllLines(out).size());
    Orl.run("convert", out, List.of(flags.split(" ", -1)), "--out", out).succeeds();
  }

  @ParameterizedTest
  @CsvSource({"frame,0", "frame,0.1", "time,0.1"})
  void camerasThatLagAreAllAnsweredAboutAsWellAsInOrder(String clock, double varying) {
    List<Seen> rows = walkers(40, clock.equals("time") ? 0.03 : 0);
    Random random = new Random(2);
    Map<Seen, Double> arrival = new HashMap<>();
    double[] latest = new double[40];
    for (Seen row : rows) {
      latest[row.track()] =
          Math.max(
              latest[row.track()],
              row.time() + row.track() % 4 * (0.3 - varying) / 3 + varying * random.nextDouble());
      arrival.put(row, latest[row.track()]);
    }
    Function<List<Seen>, List<Map<String, String>>> answers =
        order ->
            stream(
                clock.equals("time")
                    ? timed(order)
                    : table(
                        "frame,x,y",
                        order,
                        row -> Math.round(10 * row.time()) + "," + row.x() + "," + row.y()),
                "--fps",
                10);
    List<Map<String, String>> merged =
        answers.apply(rows.stream().sorted(Comparator.comparing(arrival::get)).toList());
    assertEquals(rows.size() - 40, merged.size());
    assertTrue(ade(merged) < 1.1 * ade(answers.apply(rows)));
  }

  @Test
  void forecastsComeBackInDegreesWithTheStatesOrigin() throws IOException {
    Function<Integer, String> row =
        t -> Decimals.format("a,2024-05-14T09:30:%02dZ,55.01,%.6f\n", t, 10.0498 + 2e-5 * t);
    String header = "id,timestamp,lat,lon\n";
    Path state = folder.resolve("site.state");
    List<Object> flags =
        List.of("--method", "constant-velocity", "--load-state", state, "--save-state", state);
    String early =
        IntStream.range(0, 20).boxed().map(row).collect(Collectors.joining("", header, ""));
    stream(early, flags);
    // These rows alone would round to another origin.
    Map<String, String> next = stream(header + row.apply(20) + row.apply(21), flags).get(0);
    assertEquals("2024-05-14T09:30:21Z", next.get("time"));
    assertArrayEquals(
        new double[] {10.0498 + 2e-5 * 21, 55.01},
        new double[] {number(next, "x"), number(next, "y")},
        1e-8);
    Map<String, String> first = only("constant-velocity", run(early)).get(0);
    assertEquals(10.0498 + 2e-5 * 2, number(first, "x"), 1e-8);
  }

  @Test
  void aCameraGivesTheGroundsForecastsAndTheirPixelsEverywhere() throws IOException {
    Path camera = Files.writeString(folder.resolve("h.txt"), CAMERA);
    List<Seen> rows = walkers(2, 0);
    Function<Seen, double[]> box =
        row -> {
          double u = 640 + 1000 * row.x() / row.y();
          return new double[] {u - 20, 100 + 3300 / row.y(), u + 20, 100 + 5000 / row.y()};
        };
    String boxes =
        table(
            "frame,x1,y1,x2,y2",
            rows,
            row ->
                Math.round(10 * row.time())
                    + ","
                    + Arrays.toString(box.apply(row)).replaceAll("[\\[\\] ]", ""));
    List<Map<String, String>> ground = stream(timed(rows));
    List<Map<String, String>> seen = stream(boxes, "--homography", camera, "--fps", 10);
    Forecaster library =
        Forecaster.orlPlus()
            .pretrained(false)
            .samplesPerSecond(10)
            .horizon(10)
            .homography(camera)
            .open();
    List<Forecast> own =
        rows.stream()
            .flatMap(
                row ->
                    library
                        .observe("" + row.track(), Math.round(10 * row.time()), box.apply(row))
                        .stream())
            .toList();
    for (int i = 0; i < ground.size(); i++) {
      assertEquals(number(ground.get(i), "y"), number(seen.get(i), "y"), 1e-4);
      assertEquals(number(ground.get(i), "y"), own.get(i).y(), 1e-4);
      assertEquals(100 + 5000 / own.get(i).y(), number(seen.get(i), "v"), 1e-2);
      assertEquals(library.toImage(own.get(i))[0], number(seen.get(i), "u"), 1e-2);
    }
    for (Map<String, String> row :
        only("orl-plus", run(boxes, "--homography", camera, "--fps", 10))) {
      assertEquals(640 + 1000 * number(row, "x") / number(row, "y"), number(row, "u"), 1e-2);
    }
  }

  @Test
  void forecastsThatAreNotUsedAreNamed() throws IOException {
    String rows = "track,frame,x,y\na,1,1,1\na,2,2,1\n";
    for (String track : List.of("a", "b")) {
      Path file =
          Files.writeString(
              folder.resolve("e.csv"), "track,made_at,frame,x,y\n" + track + ",2,3,3,1\n");
      assertEquals(
          track.equals("b"),
          Orl.feed(rows, "stream", FLAGS, "--experts", file)
              .succeeds()
              .err()
              .contains("matches no row"));
    }
    String json =
        "{\"id\":1,\"frame\":1,\"x\":1,\"y\":1}\n{\"id\":1,\"frame\":2,\"x\":1,\"y\":1,%s}\n";
    for (String input :
        List.of(
            json.formatted("\"given\":[[[2,1]]]"),
            json.formatted("\"forecast\":{\"x\":2,\"y\":1}"),
            "id,frame,x,y,pred_x,pred_y\n1,1,1,1,2,1\n")) {
      assertTrue(
          Orl.feed(input, "stream", FLAGS).succeeds().err().contains("a model's forecast"), input);
    }
  }

  @Test
  void aSceneTooManyIsNamedAsOne() {
    String rows =
        IntStream.range(0, 3 * 257)
            .mapToObj(i -> "s" + i % 257 + ",a," + i / 257 + ",1,1\n")
            .collect(Collectors.joining("", "scene,track,frame,x,y\n", ""));
    String err = Orl.feed(rows, "stream", "--method", "kalman").succeeds().err();
    assertTrue(err.contains("scene s256 is not served") && !err.contains("--max-tracks"), err);
  }
}
