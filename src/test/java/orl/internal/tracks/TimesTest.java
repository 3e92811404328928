package orl.internal.tracks;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import orl.internal.io.Spool;
import orl.internal.support.Decimals;
import orl.internal.text.Timestamps;
import orl.internal.tracks.input.Dataset;
import orl.testing.Reading;

/** Rows keep their times. The walkers are simulated, at 1 unit a second along x. */
class TimesTest extends ReadingFixture {
  private static String walk(String header, int rows, IntFunction<String> row) {
    return IntStream.range(0, rows)
        .mapToObj(row)
        .collect(Collectors.joining("\n", header + "\n", "\n"));
  }

  @ParameterizedTest
  @CsvSource({"10,0.4", "1,0.3", "0.1,0.3", "25,0.45"})
  void unevenRowsAreAllKeptAndSamplesLieOnTheTrack(double rate, double jitter) {
    Random random = new Random(1);
    double[] time = {0};
    String text =
        walk(
            "id,time_s,x,y",
            500,
            i -> {
              time[0] += (1 + jitter * (2 * random.nextDouble() - 1)) / rate;
              return "1," + time[0] + "," + time[0] + ",0";
            });
    try (Spool spool = new Spool(0)) {
      Dataset data = Dataset.read(List.of(file(text)), DEFAULT.withMaxGapSteps(1), spool, 1);
      Walk walk = data.videos().get(0).walks().get(0);
      assertEquals(
          List.of(rate, Map.of(), 500),
          List.of(data.stepsPerSecond(), data.dropped(), walk.rowCount()));
      double[] x = walk.positions(0, walk.length())[0];
      assertArrayEquals(
          IntStream.range(0, x.length).mapToDouble(i -> x[0] + i / rate).toArray(), x, 1e-5);
      assertEquals(
          text.lines().skip(1).map(line -> line.split(",", -1)[1]).toList(),
          walk.rows().orElseThrow().range(0, 500).stream().map(TimedRows.Entry::time).toList());
    }
  }

  @ParameterizedTest
  @CsvSource({"10,iso", "3600,iso", "3600,epoch", "60,time_s"})
  void timesThatShowTheirUnitAreNeverMilliseconds(long seconds, String kind) {
    String text =
        walk(
            "id," + (kind.equals("time_s") ? kind : "time") + ",x,y",
            30,
            i -> {
              long at = (kind.equals("time_s") ? 0 : 1_717_200_000) + i * seconds;
              return "1," + (kind.equals("iso") ? Instant.ofEpochSecond(at) : at) + "," + i + ",0";
            });
    assertEquals(1.0 / (double) seconds, Reading.dataset(file(text)).stepsPerSecond(), 1e-12);
    assertEquals(
        1.0 / (double) seconds,
        follow(text, DEFAULT, new ArrayList<>()).conventions().fps(),
        1e-12);
  }

  @ParameterizedTest
  @CsvSource({
    "timestamp_ms,%.4f,1000,9.99",
    "timestamp,%.0f,1000,10",
    "time,%.3f,1,30",
    "t,%.4f,1,12.5"
  })
  void aTimeBesideTheFrameGivesTheRate(
      String heading, String format, double perSecond, double fps) {
    String text =
        walk(
            "id,frame," + heading + ",x,y",
            200,
            f -> Decimals.format("1,%d," + format + ",%d,0", f, perSecond * f / fps, f));
    assertEquals(fps, Reading.dataset(file(text)).stepsPerSecond());
    assertEquals(fps, follow(text, DEFAULT, new ArrayList<>()).conventions().fps());
    assertSays(notes(text, DEFAULT.withFps(50)), "warning", "give --fps " + Decimals.brief(fps));
  }

  @Test
  void filesWithNearlyTheSameRateShareOne() {
    file("d/a.csv", walk("id,time,x,y", 50, i -> "1," + i / 9.8 + "," + i + ",0"));
    Path data =
        file("d/b.csv", walk("id,time,x,y", 50, i -> "1," + i / 10.0 + "," + i + ",0")).getParent();
    assertEquals(10, Reading.dataset(data).stepsPerSecond());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "12.50|2|1|14.50",
        "12|0.4|1|12.4",
        "500|2|1000|2500",
        "1717199999040|2|1|1717200001040",
        "1717199999000000001|2|1|1717200001000000001",
        "2024-12-31T23:59:59.500Z|2|1|2025-01-01T00:00:01.500Z",
        "2024/5/31 9:30:00,25+02:00|0.8|1|2024/5/31 9:30:01,05+02:00",
        "14:30:59|1.5|1|14:31:00.5",
        "7:59.96|2|1|8:01.96"
      })
  void aLaterTimeIsSpeltAsTheInputWas(String time, double seconds, double perSecond, String later) {
    assertEquals(later, Timestamps.later(time, seconds, perSecond));
  }
}
