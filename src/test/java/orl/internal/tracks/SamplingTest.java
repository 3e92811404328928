package orl.internal.tracks;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import orl.internal.io.Spool;
import orl.internal.support.Decimals;
import orl.internal.tracks.input.Dataset;
import orl.internal.tracks.input.RowStream;
import orl.testing.Reading;

/** Gaps, uneven frames, times, and the check against how people walk. */
class SamplingTest extends ReadingFixture {
  private static String withFrames(long... frames) {
    return Arrays.stream(frames)
        .mapToObj(f -> "1," + f + "," + f + ",0\n")
        .collect(Collectors.joining("", "track,frame,x,y\n", ""));
  }

  private Conventions conventions(String text, ReadOptions options) {
    return Reading.dataset(file(text), options).videos().get(0).conventions();
  }

  @Test
  void gapsUpToTheLimitAreFilledAndMarked() {
    Path file = file(withFrames(0, 1, 2, 5, 6, 10, 11));
    ReadOptions two = DEFAULT.withFps(2.9);
    assertEquals(
        List.of("1@0 0 1 2 3 4 5 6 / 0 0 0 0 0 0 0", "1@10 10 11 / 0 0"), Reading.walks(file, two));
    Dataset data = Reading.dataset(file, two);
    Walk walk = data.videos().get(0).walks().get(0);
    assertEquals(List.of(0, 1, 2, 5, 6), IntStream.range(0, 7).filter(walk::seen).boxed().toList());
    assertEquals(2, data.bridged());
    assertEquals(1, Reading.walks(file, two.withMaxGapSteps(3).withNoGapUnlessGiven()).size());
    assertEquals(3, Reading.walks(file, two.withMaxGap(0.6, true)).size());
    assertEquals(3, Reading.walks(file, two.withNoGapUnlessGiven()).size());
  }

  @Test
  void partsOfAWalkOnDiskAreThoseInMemory() {
    Path file = file(withFrames(LongStream.range(0, 20_000).toArray()));
    try (Spool disk = new Spool(0)) {
      Walk walk = Dataset.read(List.of(file), DEFAULT, disk, 1).videos().get(0).walks().get(0);
      assertArrayEquals(
          IntStream.range(4000, 13_000).asDoubleStream().toArray(),
          walk.positions(4000, 13_000)[0]);
    }
  }

  @ParameterizedTest
  @CsvSource({"3 3 2 5,1", "6 6 4 10,2", "10 10 10 20,10", "2 2 3,1", "33 33 34,1"})
  void unevenFramesGetTheirCommonDivisor(String intervals, long step) {
    long[] each = Stream.of(intervals.split(" ", -1)).mapToLong(Long::parseLong).toArray();
    long[] frames = new long[50];
    Arrays.setAll(frames, i -> i == 0 ? 7 : frames[i - 1] + each[(i - 1) % each.length]);
    ReadOptions options = DEFAULT.withFps(100).withStrict(true);
    assertEquals(step, conventions(withFrames(frames), options).frameStep());
    assertEquals(
        step, follow(withFrames(frames), options, new ArrayList<>()).conventions().frameStep());
    assertEquals(1, Reading.walks(file(withFrames(frames)), options).size());
  }

  @Test
  void oneStrayFrameDoesNotChangeTheStep() {
    String text = withFrames(LongStream.range(0, 40).map(i -> 10 * i).toArray()) + "1,15,0,0\n";
    assertEquals(10, conventions(text, DEFAULT).frameStep());
    assertSays(notes(text, DEFAULT), "line 42", "frames 10 and 15");
  }

  @ParameterizedTest
  @CsvSource({"1,5", "2,11", "2,15", "3,29", "4,35", "0,-999999", "1,999999"})
  void noSingleRowAtAStreamsStartDecidesItsStep(int place, long stray) {
    List<Long> frames = new ArrayList<>(LongStream.range(0, 40).mapToObj(i -> 10 * i).toList());
    frames.add(place, stray);
    String text = withFrames(frames.stream().mapToLong(frame -> frame).toArray());
    assertEquals(10, follow(text, DEFAULT, new ArrayList<>()).conventions().frameStep());
  }

  @ParameterizedTest
  @CsvSource({"1,0.02", "7,0.02", "1,99999.02"})
  void aStrayFirstTimeChangesNoOtherRowsFrame(String track, double time) {
    Random random = new Random(3);
    String rows =
        Crowd.text(
            "",
            s ->
                s.fill(
                    "{id},"
                        + (500 + s.frame() / 25.0 + 0.002 * random.nextGaussian())
                        + ",{x},{y}"));
    String header = "id,time,x,y\n";
    ReadOptions options = DEFAULT.withFps(25);
    List<String> disturbed =
        streamed(header + track + "," + time + ",0,0\n" + rows, options, new ArrayList<>());
    assertEquals(
        streamed(header + rows, options, new ArrayList<>()),
        disturbed.subList(1, disturbed.size()));
  }

  @Test
  void aStreamKnowsItsFormatFromTheHeaderAlone() {
    Trickle in = new Trickle(Crowd.clean());
    try (RowStream stream = RowStream.follow(in, "pipe", DEFAULT, () -> {}, note -> {})) {
      assertEquals(
          List.of(Format.TABLE, 2, 1), List.of(stream.format(), stream.dimension(), in.given));
    }
  }

  static Stream<Arguments> clocks() {
    Instant start = Instant.parse("2024-05-31T23:59:59Z");
    Map<String, IntFunction<Object>> clocks =
        Map.of(
            "time", f -> f / 25.0,
            "t (s)", f -> Decimals.format("%.2f", 1000.013 + f / 25.0),
            "timestamp", f -> Decimals.format("%.3f", 1717199999 + f / 25.0),
            "ts", f -> 1717199999000L + 40L * f,
            "stamp", f -> 1717199999000000000L + 40_000_000L * f,
            "time_ms", f -> 40 * f,
            "Time", f -> 40 * f,
            "datetime", f -> start.plusMillis(40L * f),
            "TimeStamp",
                f -> start.plusMillis(40L * f).toString().replace('T', ' ').replace("Z", "+02:00"),
            "TIME", f -> Decimals.format("14:30:%05.2f", f / 25.0));
    return clocks.entrySet().stream()
        .map(
            c ->
                Arguments.of(
                    c.getKey(),
                    Crowd.text(
                        c.getKey() + ",id,x,y",
                        s -> c.getValue().apply(s.frame()) + s.fill(",{id},{x},{y}"))));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("clocks")
  void aTimeColumnGivesTheFramesAndTheRate(String heading, String text) {
    Video video = Reading.dataset(file(text), DEFAULT.withStrict(true)).videos().get(0);
    assertEquals(25, video.conventions().fps(), heading);
    assertEquals(
        cleanWalks().toString().replace("@1 ", "@" + video.walks().get(0).firstFrame() + " "),
        Reading.walks(file(text)).toString());
    try (RowStream stream = follow(text, DEFAULT, new ArrayList<>())) {
      assertEquals(video.conventions(), stream.conventions());
      for (int i = 0; i < Crowd.FRAMES * Crowd.TRACKS; i++) {
        assertTrue(stream.next());
        assertEquals(video.walks().get(0).frame(i / Crowd.TRACKS), stream.row().frame);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "30,3,0,30",
    "30,2,0,30",
    "60,2,0,60",
    "29.97,4,0,29.97",
    "2.46,2,0,2.46",
    "15,4,0.005,15",
    "2.5,1,0,2.5"
  })
  void aRateIsRoundedOnlyWhereThatFits(double rate, int decimals, double jitter, double expected) {
    Random random = new Random(1);
    String text =
        IntStream.range(0, 3000)
            .mapToObj(
                f ->
                    Decimals.format(
                        "1,%." + decimals + "f,%d,0\n",
                        f / rate + jitter * random.nextGaussian(),
                        f))
            .collect(Collectors.joining("", "id,time,x,y\n", ""));
    assertEquals(expected, conventions(text, DEFAULT).fps());
    Dataset data = Reading.dataset(file(text));
    assertEquals(List.of(0L, Map.of()), List.of(data.bridged(), data.dropped()));
  }

  @Test
  void timesOfSkippedFramesAndAGivenRate() {
    String skipping =
        Crowd.text(
            "id,time,x,y",
            s ->
                List.of(0, 2, 5).contains(s.frame() % 10)
                    ? s.fill("{id}," + s.frame() / 30.0 + ",{x},{y}")
                    : "");
    assertEquals(30, conventions(skipping, DEFAULT).fps());
    String everyFifth =
        Crowd.text("id,time,x,y", s -> s.fill("{id}," + s.frame() / 5.0 + ",{x},{y}"));
    assertEquals(5, conventions(everyFifth, DEFAULT.withFps(25)).frameStep());
    assertEquals(
        25,
        conventions(
                Crowd.text(
                    "id,time,x,y",
                    s ->
                        s.fill(
                            "{id}," + Decimals.format("7:%05.2f", s.frame() / 25.0) + ",{x},{y}")),
                DEFAULT)
            .fps());
    assertSays(
        notes(Crowd.text("id,t,x,y", "{id},{f},{x},{y}"), DEFAULT.withFps(25)), "--columns frame=");
  }

  @Test
  void anImplausibleReadingNamesTheFlagThatCuresIt() {
    String metres =
        Crowd.text("id,frame,x,y", s -> s.fill("{id},{f}," + s.x() / 25 + "," + s.y() / 25));
    assertSays(notes(metres, DEFAULT), "warning", "--unit m");
    assertSays(notes(metres, DEFAULT.withUnit("cm")), "warning", "--unit");
    assertFalse(notes(metres, DEFAULT.withUnit("m").withFps(25)).contains("warning"));
    String sparse =
        Crowd.text("id,frame,x,y", s -> s.fill("{id},{f}," + s.x() / 8 + "," + s.y() / 8));
    assertSays(notes(sparse, DEFAULT.withUnit("m")), "warning", "--fps");
    String pixels = Crowd.text("", s -> s.fill("{f}0 {id} " + 10 * s.x() + " " + 10 * s.y()));
    assertSays(notes(pixels, DEFAULT), "warning", "--unit px");
    assertFalse(notes(pixels, DEFAULT.withUnit("px")).contains("warning"));
    List<String> notes = new ArrayList<>();
    streamed(pixels, DEFAULT, notes);
    assertSays(notes.toString(), "warning", "--unit px");
  }

  @Test
  void swappedColumnsAreNoticed() {
    Random random = new Random(2);
    double[] starts = random.doubles(12, 0, 1000).toArray();
    String text =
        IntStream.range(0, 12 * 30)
            .mapToObj(i -> i / 30 + " " + i % 30 + " " + (starts[i / 30] + i % 30) + " 5\n")
            .collect(Collectors.joining());
    assertSays(
        notes(text, DEFAULT.withUnit("px").withFormat(Format.ETH_UCY)), "warning", "--columns");
    assertFalse(notes(text, DEFAULT.withColumns("track=1,frame=2,x=3,y=4")).contains("warning"));
  }

  /** Gives a line a call, and counts the calls. */
  private static final class Trickle extends InputStream {
    private final Iterator<String> lines;
    private InputStream line = InputStream.nullInputStream();
    int given;

    Trickle(String text) {
      lines = text.lines().iterator();
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      if (line.available() == 0 && lines.hasNext()) {
        line = new ByteArrayInputStream((lines.next() + "\n").getBytes(StandardCharsets.UTF_8));
        given++;
      }
      return line.read(buffer, offset, length);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "track,frame,x,y|{id},{f},{x},{y}|true|6",
        "track,frame,x,y|{id},{f},{x},{y}|false|2",
        "track,frame,x,y|{id},{f},{x},{y}\\n\"open|false|2",
        "track,frame,x,y|{id},{f}0,{x},{y}|true|18",
        "''|{f},{id},{l},{t},{w},{h},1,-1,-1,-1|true|5",
        "''|5,-1,-1\\n{f},{id},{l},{t},{w},{h},1,-1,-1,-1|false|2",
        "''|{\"track\":{id},\"frame\":{f},\"x\":{x},\"y\":{y}}|true|5"
      })
  void aStreamReadsNoFurtherThanItMust(String header, String pattern, boolean mayWait, int held) {
    Trickle in = new Trickle(Crowd.text(header, pattern.replace("\\n", "\n")));
    int rows = 0;
    try (RowStream stream = RowStream.follow(in, "pipe", DEFAULT, () -> {}, note -> {})) {
      stream.settle(mayWait, Optional.empty());
      for (; stream.next(); rows++) {
        assertEquals(Math.max(held, stream.row().line), in.given);
      }
    }
    assertEquals(Crowd.FRAMES * Crowd.TRACKS, rows);
  }
}
