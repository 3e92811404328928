package orl.internal.stream;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.Strictness;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import orl.internal.cli.Main;
import orl.testing.Orl;
import orl.testing.SimulatedSite;

class FramesTest {
  private static final List<Object> STREAM =
      List.of("stream", "--fps", 5, "--unit", "m", "--no-pretrained");
  private static final List<Object> STRAIGHT = List.of("--method", "constant-velocity");

  @TempDir Path folder;

  /** A request in which track a walks along x at 0.2 m a frame, and perhaps others are seen. */
  private static String walker(long frame, String... others) {
    String a = "{'track': 'a', 'x': " + 0.2 * (double) frame + ", 'y': 1}";
    return request(frame, Stream.concat(Stream.of(others), Stream.of(a)).toArray(String[]::new));
  }

  private static String request(long frame, String... tracks) {
    return "{'frame': " + frame + ", 'tracks': [" + String.join(", ", tracks) + "]}";
  }

  private static List<String> requests(List<SimulatedSite.Row> rows) {
    Map<Long, List<String>> frames = new TreeMap<>();
    for (SimulatedSite.Row row : rows) {
      frames
          .computeIfAbsent(row.frame(), frame -> new ArrayList<>())
          .add("{'track': '%s', 'x': %s, 'y': %s}".formatted(row.track(), row.x(), row.y()));
    }
    return frames.entrySet().stream()
        .map(frame -> request(frame.getKey(), frame.getValue().toArray(String[]::new)))
        .toList();
  }

  private static Orl send(List<String> requests, Object... flags) {
    return Orl.feed(
        String.join("\n", requests).replace('\'', '"'), STREAM, "--frames", Orl.words(flags));
  }

  /** Asserts one reply, in strict JSON, for each request. */
  private static List<JsonObject> ask(List<String> requests, Object... flags) {
    Gson strict = new GsonBuilder().setStrictness(Strictness.STRICT).create();
    List<JsonObject> replies =
        send(requests, flags)
            .succeeds()
            .out()
            .lines()
            .map(line -> strict.fromJson(line, JsonObject.class))
            .toList();
    assertEquals(requests.size(), replies.size());
    return replies;
  }

  private static List<JsonObject> all(JsonObject object, String key) {
    return object.getAsJsonArray(key).asList().stream().map(JsonElement::getAsJsonObject).toList();
  }

  private static JsonObject first(JsonObject reply) {
    return all(reply, "tracks").get(0);
  }

  private static String statuses(JsonObject reply) {
    return all(reply, "tracks").stream()
        .map(track -> track.get("track").getAsString() + " " + track.get("status").getAsString())
        .collect(Collectors.joining(", "));
  }

  private static String place(JsonObject track) {
    return track.get("x") + " " + track.get("y") + " " + track.get("radius");
  }

  @Test
  void givesTheForecastsOfAStreamOfRows() {
    List<SimulatedSite.Row> rows = SimulatedSite.withGaps(20);
    Map<String, String> expected = new HashMap<>();
    Orl.feed(SimulatedSite.table(rows), STREAM, "--output", "jsonl", "--frame-step", 1)
        .succeeds()
        .out()
        .lines()
        .map(line -> JsonParser.parseString(line).getAsJsonObject())
        .forEach(row -> expected.put(row.get("track") + "@" + row.get("made_at"), place(row)));
    Map<String, String> seen = new HashMap<>();
    for (JsonObject reply : ask(requests(rows))) {
      all(reply, "tracks").stream()
          .filter(track -> track.get("status").getAsString().equals("seen"))
          .forEach(track -> seen.put(track.get("track") + "@" + reply.get("frame"), place(track)));
    }
    assertTrue(expected.size() > 500);
    assertEquals(expected, seen);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void forecastsAHiddenTrackFromThePresentUntilTheGapIsTooLong(boolean timed) {
    List<String> requests = new ArrayList<>();
    for (int frame = 0; frame <= 10; frame++) {
      String request = frame < 4 || frame == 6 ? walker(frame) : request(frame);
      requests.add(
          timed ? request.replace("'frame': " + frame, "'time': " + frame / 5.0) : request);
    }
    List<JsonObject> replies = ask(requests, STRAIGHT, "--max-gap", 2);
    assertEquals(
        "a new|a seen|a seen|a seen|a missing|a missing|a seen|a missing|a missing||",
        replies.stream().map(FramesTest::statuses).collect(Collectors.joining("|")));
    for (int frame = 1; frame <= 8; frame++) {
      assertEquals(0.2 * (frame + 10), first(replies.get(frame)).get("x").getAsDouble(), 1e-6);
      assertEquals(frame, replies.get(frame).get("frame").getAsInt());
    }
  }

  @Test
  void everyTrackHasAPathAndFutures() {
    List<String> requests = List.of(walker(0), walker(1), request(2));
    for (JsonObject reply : ask(requests, "--whole-path", "--futures", 3)) {
      JsonObject track = first(reply);
      JsonArray end = track.getAsJsonArray("path").get(9).getAsJsonArray();
      assertEquals(place(track), end.get(0) + " " + end.get(1) + " " + end.get(2));
      List<JsonObject> futures = all(track, "futures");
      assertEquals(3, futures.size());
      assertEquals(
          1,
          futures.stream().mapToDouble(each -> each.get("probability").getAsDouble()).sum(),
          1e-9);
      futures.forEach(future -> assertEquals(10, future.getAsJsonArray("path").size()));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'track': 'b', 'x': NaN, 'y': 1}",
        "{'track': 'b', 'x': 1e99, 'y': 1}",
        "{'track': 'b', 'x': 'left', 'y': 1}",
        "{'track': 'b', 'x': 1}",
        "{'track': 'b', 'x': 1, 'y': 1, 'given': [[1, 2]]}",
        "{'track': 'b', 'x': 1, 'y': 1, 'given': [[[1, Infinity]]]}",
      })
  void aBadTrackIsNamedAndHarmsNoOther(String bad) {
    List<JsonObject> clean = ask(List.of(walker(0), walker(1), walker(2)));
    List<JsonObject> replies = ask(List.of(walker(0, bad), walker(1, bad, "7"), walker(2)));
    for (int frame = 0; frame < 3; frame++) {
      assertEquals(clean.get(frame).get("tracks"), replies.get(frame).get("tracks"));
    }
    List<JsonObject> problems = all(replies.get(1), "problems");
    assertEquals("b", problems.get(0).get("track").getAsString());
    assertTrue(problems.get(1).get("error").getAsString().startsWith("item 2 of tracks"));
    send(List.of(walker(0), walker(1, bad)), "--strict").fails(2, "request 2", "track b");
  }

  @Test
  void aBadRequestGetsAnErrorAndTheStatusCountsIt() {
    List<String> bad =
        List.of(
            "{'frame': 1, 'tracks': [",
            "[]",
            "hello there",
            "[".repeat(100_000),
            "{'frame': 1}",
            "{'tracks': []}",
            "{'frame': 1.5, 'tracks': []}",
            "{'time': 'noon', 'tracks': []}",
            "{'frame': 1, 'scene': [], 'tracks': []}");
    List<String> requests = new ArrayList<>(bad);
    requests.add(walker(0, "{'track': 'a', 'x': 0, 'y': 1}"));
    LongStream.range(1, 40).mapToObj(FramesTest::walker).forEach(requests::add);
    requests.add("{'status': true}");
    List<JsonObject> replies = ask(requests);
    replies.subList(0, bad.size()).forEach(reply -> assertEquals(Set.of("error"), reply.keySet()));
    JsonObject status = replies.get(replies.size() - 1);
    assertEquals(
        List.of(1, 1, 40, 1, bad.size()),
        Stream.of("tracks", "tracks_served", "rows", "rows_skipped", "bad_requests")
            .map(key -> status.get(key).getAsInt())
            .toList());
    assertTrue(status.get("error").getAsDouble() < 2 && status.get("last_save").isJsonNull());
    assertTrue(status.get("kalman_error").getAsDouble() < 2);
  }

  @Test
  void goesOnFromAStateAsIfItHadNotStopped() {
    List<String> requests = requests(SimulatedSite.withGaps(10));
    Path state = folder.resolve("site.state");
    List<Object> flags = List.of("--futures", 2, "--load-state", state, "--save-state", state);
    List<JsonObject> replies = new ArrayList<>(ask(requests.subList(0, 50), flags));
    replies.addAll(ask(requests.subList(50, requests.size()), flags));
    List<JsonObject> unbroken = ask(requests, "--futures", 2);
    for (int i = 0; i < replies.size(); i++) {
      assertEquals(unbroken.get(i), replies.get(i));
    }
  }

  @Test
  void theQuickReaderAgreesWithTheGeneralOne() {
    Random random = new Random(0);
    List<String> requests = new ArrayList<>();
    for (int frame = 0; frame < 30; frame++) {
      String[] tracks = new String[12];
      Arrays.setAll(
          tracks,
          i ->
              "{'track': %d, 'xyxy': %s, 'class_id': %d, 'confidence': %s}"
                  .formatted(
                      i - 1,
                      random.doubles(4, 0, 9).boxed().toList(),
                      2 - i % 3,
                      random.nextInt(5) / 4.0));
      requests.add(request(frame, tracks));
    }
    List<String> general = requests.stream().map(line -> line.replace("'track'", "'id'")).toList();
    for (List<String> flags :
        List.of(
            List.of("--anchor", "foot", "--min-confidence", "0.5"), List.of("--labels", "1,2"))) {
      assertEquals(ask(general, STRAIGHT, flags), ask(requests, STRAIGHT, flags));
    }
  }

  @Test
  void aRestartedTrackerLeavesNoGhosts() {
    List<String> requests = new ArrayList<>(List.of(walker(30), walker(31)));
    LongStream.range(0, 40).forEach(frame -> requests.add(walker(frame).replace("'a'", "'b'")));
    List<JsonObject> replies = ask(requests, "--quiet-after", "20s");
    assertEquals("b new", statuses(replies.get(2)));
    replies.stream().skip(3).forEach(reply -> assertEquals("b seen", statuses(reply)));
  }

  @Test
  void aTrackThatAppearsAfterAPauseMayBeMissingToo() {
    List<String> requests = new ArrayList<>(List.of(request(0), walker(500)));
    LongStream.rangeClosed(501, 506).forEach(frame -> requests.add(request(frame)));
    assertEquals(
        "|a new" + "|a missing".repeat(5) + "|",
        ask(requests).stream().map(FramesTest::statuses).collect(Collectors.joining("|")));
  }

  @Test
  void repliesBeforeItReadsOn() {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    List<Long> repliesAtEachRead = new ArrayList<>();
    InputStream oneAtATime =
        new InputStream() {
          @Override
          public int read() {
            throw new UnsupportedOperationException();
          }

          @Override
          public int read(byte[] buffer, int offset, int length) {
            int frame = repliesAtEachRead.size();
            repliesAtEachRead.add(out.toString(StandardCharsets.UTF_8).lines().count());
            byte[] line = (walker(frame) + "\n").getBytes(StandardCharsets.UTF_8);
            System.arraycopy(line, 0, buffer, offset, line.length);
            return frame < 3 ? line.length : -1;
          }
        };
    String[] arguments = Orl.words(STREAM, "--frames").toArray(String[]::new);
    assertEquals(0, Main.run(oneAtATime, out, OutputStream.nullOutputStream(), arguments));
    assertEquals(List.of(0L, 1L, 2L, 3L), repliesAtEachRead);
  }

  @Test
  void scenesAreApart() {
    String door = walker(0).replace("{'frame'", "{'scene': 'door', 'frame'");
    List<JsonObject> replies = ask(List.of(door, request(1), walker(2)));
    assertEquals("door", replies.get(0).get("scene").getAsString());
    assertEquals(
        List.of("a new", "", "a new"), replies.stream().map(FramesTest::statuses).toList());
  }

  @Test
  void takesGivenPathsFromStepOne() {
    String track =
        "{'track': 1, 'x': 0, 'y': 0, 'given': [[[1, 1], [2, 2], [9, 9]], [null, [4, 6]]]}";
    JsonObject made =
        first(ask(List.of(request(0, track)), "--method", "given", "--horizon", 2).get(0));
    assertEquals("3.000000 4.000000 null", place(made));
  }

  @Test
  void putsABoxsFootOnTheGround() throws IOException {
    Path matrix = Files.writeString(folder.resolve("h.txt"), "0.02 0 0\n0 0.01 0\n0 0 1\n");
    String box = "{'id': 4, 'xyxy': [100, 200, 140, 300], 'class_name': 'person'}";
    String car = box.replace("4,", "5,").replace("person", "car");
    JsonObject reply = ask(List.of(request(0, box, car)), STRAIGHT, "--homography", matrix).get(0);
    assertEquals("4 new", statuses(reply));
    assertEquals(
        List.of(2.4, 3.0, 120.0, 300.0),
        Stream.of("x", "y", "u", "v").map(key -> first(reply).get(key).getAsDouble()).toList());
  }

  @Test
  void saysWhenTheFrameStepSeemsWrong() {
    List<String> sparse = LongStream.range(0, 15).mapToObj(i -> walker(3 * i)).toList();
    assertTrue(send(sparse).succeeds().err().contains("3 frames apart"));
    assertEquals(-1, send(sparse, "--frame-step", 3).succeeds().err().indexOf("apart"));
  }
}
