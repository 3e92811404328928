package orl.internal.tracks;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import orl.internal.io.Spool;
import orl.internal.support.BadInputException;
import orl.internal.tracks.input.Dataset;
import orl.internal.tracks.input.RowStream;
import orl.internal.tracks.rows.SkippedRows;
import orl.testing.Reading;

class BadRowsTest extends ReadingFixture {
  private static final ReadOptions STRICT = DEFAULT.withStrict(true);

  private static String insert(String text, int line, String row) {
    List<String> lines = new ArrayList<>(text.lines().toList());
    lines.add(line - 1, row);
    return String.join("\n", lines) + "\n";
  }

  static Stream<Arguments> faults() {
    String quoted = Crowd.text("track,frame,x,y", "\"{id}\",{f},{x},{y}");
    String json = Crowd.text("", "{\"track\":{id},\"frame\":{f},\"x\":{x},\"y\":{y}}");
    String mot = Crowd.text("", "{f},{id},{l},{t},{w},{h},1,-1,-1,-1");
    String tooLong = "7".repeat(200_000);
    return Stream.of(
            Stream.of(
                    "7,7,NaN,1",
                    "7,7,n/a,1",
                    "7,7,1,#DIV/0!",
                    "7,7,inf,1",
                    "7,7",
                    ",7,1,1",
                    "Total,240,,",
                    "Total,7320,9.5,9.5",
                    "\"7",
                    "7,7,\"1",
                    "7,7,1,1,1",
                    tooLong)
                .flatMap(
                    row -> Stream.of(Arguments.of(quoted, 2, row), Arguments.of(quoted, 99, row))),
            Stream.of(
                    "{\"track\":7,\"fra",
                    "{\"track\":7,\"frame\":7,\"x\":NaN,\"y\":1}",
                    "{}",
                    "{\"track\":7}")
                .flatMap(row -> Stream.of(Arguments.of(json, 1, row), Arguments.of(json, 99, row))),
            Stream.of("7,7,10,10", "7,7,1", "7,7,1,1,-5,5,1,-1,-1,-1", "7,7,nan,nan,5,5,1,-1,-1,-1")
                .flatMap(row -> Stream.of(Arguments.of(mot, 1, row), Arguments.of(mot, 99, row))))
        .flatMap(cases -> cases);
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("faults")
  void oneBadRowIsSkippedAndNamedAndHarmsNoOther(String sound, int line, String row) {
    String text = insert(sound, line, row);
    assertEquals(cleanWalks(), Reading.walks(file(text)));
    assertEquals(List.of(1L), List.copyOf(Reading.dataset(file(text)).dropped().values()));
    assertSays(notes(text, DEFAULT), "warning", "line " + line + ": ");
    assertRefused(text, STRICT, "line " + line + ": ");
    List<String> notes = new ArrayList<>();
    assertEquals(cleanRows(), streamed(text, DEFAULT, notes));
    assertSays(notes.toString(), "pipe, line " + line + ": ");
    assertThrows(BadInputException.class, () -> streamed(text, STRICT, notes));
  }

  @Test
  void ofTwoRowsForOneFrameTheFirstStands() {
    String text = Crowd.clean() + "2,7,5,5\n";
    assertEquals(cleanWalks(), Reading.walks(file(text)));
    assertRefused(text, STRICT, "line 242", "frame 7", "line 27");
  }

  @Test
  void aQuotedCellMayHaveLineBreaksAndLaterLinesKeepTheirNumbers() {
    String text =
        "note,track,frame,x,y\r\n\"a,\r\n\"\"b\"\"\",1,1,1,1\r\n,1,2,2,2\r\n,1,3,oops,2\r\n";
    assertEquals(List.of("1@1 1 2 / 1 2"), Reading.walks(file(text)));
    assertRefused(text, STRICT, "line 5", "oops");
  }

  @ParameterizedTest
  @ValueSource(strings = {"{id},{f},NaN,{y}", "{id},{f}", "1,1,{x},{y}"})
  void aFileThatIsLargelyBadIsRefused(String bad) {
    String text =
        Crowd.text("track,frame,x,y", s -> s.fill(s.frame() % 3 == 0 ? bad : "{id},{f},{x},{y}"));
    assertRefused(text, DEFAULT, "line 10", "80 of the 240 rows");
  }

  @Test
  void warningsAreFewAndCountsAreWhole() {
    List<String> notes = new ArrayList<>();
    try (RowStream stream =
        follow(Crowd.clean() + "half,a row\n".repeat(5000) + "1,61,1,1\n", DEFAULT, notes)) {
      while (stream.next()) {
        if (stream.row().frame == 61) {
          stream.skip(stream.row(), "that came late", "it is late");
        }
      }
      assertEquals(Map.of(SkippedRows.BROKEN, 5000L, "that came late", 1L), stream.dropped());
    }
    assertEquals(9, notes.size(), notes::toString);
    assertSays(notes.get(8), "line 5242: it is late");
  }

  @Test
  void arraysAreCheckedAndCutAsATableIs() {
    String[] tracks = {"a", "a", "a", "a"};
    long[] frames = {30, 0, 10, 20};
    double[][] positions = {{3, 9}, {0, 0}, {1, 3}, {Double.NaN, 1}};
    try (Spool spool = new Spool()) {
      Dataset data = Dataset.of("hall", tracks, frames, positions, DEFAULT.withUnit("m"), spool);
      Walk walk = data.videos().get(0).walks().get(0);
      assertEquals(
          List.of("hall", 10L, 1L),
          List.of(data.videos().get(0).name(), walk.frameStep(), data.bridged()));
      assertArrayEquals(new double[][] {{0, 25, 50, 75}, {0, 75, 150, 225}}, walk.positions(0, 4));
      assertThrows(
          BadInputException.class, () -> Dataset.of("", tracks, frames, positions, STRICT, spool));
      assertThrows(
          BadInputException.class,
          () -> Dataset.of("", tracks, new long[3], positions, DEFAULT, spool));
    }
  }
}
