package orl.internal.tracks;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import orl.internal.tracks.input.Dataset;
import orl.internal.tracks.input.PlainTable;
import orl.testing.Orl;
import orl.testing.Reading;
import orl.testing.Shared;
import orl.testing.UsesSharedData;

@UsesSharedData
class RealTrackersTest extends ReadingFixture {
  @TestFactory
  List<DynamicTest> everyCaseHolds() throws IOException {
    try (Stream<Path> trackers = Files.list(Shared.path("cases/trackers"));
        Stream<Path> files = Files.list(Shared.path("cases/files"))) {
      List<DynamicTest> cases =
          Stream.concat(trackers, files)
              .filter(Files::isDirectory)
              .sorted()
              .map(
                  each -> DynamicTest.dynamicTest(each.getFileName().toString(), () -> check(each)))
              .toList();
      assertFalse(cases.isEmpty());
      return cases;
    }
  }

  private void check(Path each) throws IOException {
    JsonObject wanted =
        JsonParser.parseString(Files.readString(each.resolve("case.json"))).getAsJsonObject();
    Path out = folder.resolve(each.getFileName() + "-out");
    Orl result = run(each, wanted, "args", out);
    String expect = wanted.get("expect").getAsString();
    if (expect.equals("refused")) {
      result.fails(2, wanted.get("says").getAsString());
      return;
    }
    result.succeeds();
    if (expect.equals("warned")) {
      assertSays(result.err(), "warning", wanted.get("says").getAsString());
      return;
    }
    JsonObject found = Orl.summary(out);
    run(each, wanted, "clean_args", out).succeeds();
    JsonObject clean = Orl.summary(out);
    double ade = Orl.figure(clean, "constant-velocity", "ade");
    assertEquals(
        ade,
        Orl.figure(found, "constant-velocity", "ade"),
        ade * (expect.equals("near-clean") ? 0.15 : 0.001));
    assertEquals(unit(clean), unit(found));
  }

  private static String unit(JsonObject summary) {
    return summary.getAsJsonObject("units").get("ade").getAsString();
  }

  private static Orl run(Path each, JsonObject wanted, String key, Path out) {
    List<String> words =
        wanted.getAsJsonArray(key).asList().stream().map(JsonElement::getAsString).toList();
    int last = words.size() - 1;
    return Orl.run("run", words.subList(0, last), each.resolve(words.get(last)), "--out", out);
  }

  @ParameterizedTest
  @CsvSource({
    "trackers/sort_venice2.txt,,,30,px,4682",
    "trackers/deepsort_mot16_09.txt,,,30,px,4073",
    "trackers/petrack_corridor.txt,,,25,m,25536",
    "trackers/trajnetpp_wildtrack.ndjson,,,2,m,9518",
    "sites/edinburgh.csv,9,m,9,m,111138",
    "sites/grand_central.csv,25,m,1.25,m,94567",
    "sites/thor1.csv,,m,2.46,m,2180",
    "eth-ucy,,,2.5,m,74428",
    "formats,,,2.5,m,32841"
  })
  void realFilesAreReadWithNoWarning(
      String name, Double fps, String unit, double rate, String readUnit, long rows) {
    ReadOptions options = DEFAULT.withStrict(true);
    options = fps == null ? options : options.withFps(fps);
    options = unit == null ? options : options.withUnit(unit);
    Dataset data = Reading.dataset(Shared.path("data/" + name), options);
    assertEquals(
        List.of(rate, readUnit, rows),
        List.of(data.stepsPerSecond(), data.units().name(), new PlainTable(data, false).rows()));
    assertFalse(data.describe().toString().contains("warning"), data.describe()::toString);
  }
}
