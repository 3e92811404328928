package orl.internal.tracks;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import orl.internal.support.BadInputException;
import orl.internal.tracks.input.Dataset;
import orl.testing.Reading;

/** The same simulated walkers, in the layouts of public data sets. */
class DataSetsTest extends ReadingFixture {
  private static final String OBJECT =
      "{\"note\": \"a}\\\"]\", \"id\": {id},\n \"frame\": {f},\r\n \"position\": [{x}, {y}]},";
  private static final String KITTI = "{f} {id} Pedestrian 0 0 -0.4 %s 1.7 0.6 0.8 %s 0.3";

  private static String array() {
    return "[\n" + Crowd.text("", OBJECT).replaceFirst(",\n$", "\n]\n");
  }

  private static String transposed(String delimiter, String... rows) {
    return Stream.of(rows)
        .map(
            row ->
                row.replaceFirst("\\{.*", "")
                    + Crowd.samples()
                        .map(s -> s.fill(row.replaceFirst(".*\\{", "{")))
                        .collect(Collectors.joining(delimiter)))
        .collect(Collectors.joining("\r\n"));
  }

  private static String withCars(String header, String person, String car) {
    return Crowd.text(header, "9{id},{f},{y},{x}," + car + "\n{id},{f},{x},{y}," + person);
  }

  static Stream<Arguments> layouts() {
    return Stream.of(
        arguments("an indented array", array()),
        arguments("an array on one line", "\ufeff" + array().replaceAll("\\s*\n\\s*", "")),
        arguments("an array in an object", "{\"fps\": 30, \"rows\": " + array() + "}"),
        arguments("a line for each column", transposed(",", "{f}", "{id}", "{x}", "{y}")),
        arguments(
            "the same with a title",
            "Hall\n"
                + transposed(",", "{f}", "{id}", "{x}", "{y}").replaceFirst("\n1,", "\n1E+00,")),
        arguments("the same with blanks", transposed(" ", "{f}", "{id}", "{x}", "{y}")),
        arguments("the same with names", transposed(";", "x;{x}", "y;{y}", "id;{id}", "frame;{f}")),
        arguments(
            "KITTI",
            Crowd.text(
                "",
                KITTI.formatted("1 2 3 4", "{x} 1.6 {y}")
                    + "\n{f} -1 DontCare -1 -1 -10 1 2 3 4 -1000 -1000 -1000 -10 -1 -1 -1")),
        arguments(
            "KITTI's boxes with a score",
            Crowd.text("", KITTI.formatted("{l} {t} {r} {b}", "-1000 -1000 -1000") + " 0.9")),
        arguments(
            "nuScenes", withCars("id,frame,x,y,category", "human.pedestrian.adult", "vehicle.car")),
        arguments("Waymo", withCars("id,frame,x,y,type", "TYPE_PEDESTRIAN", "TYPE_VEHICLE")),
        arguments(
            "INTERACTION",
            withCars("id,frame,x,y,agent_type", "pedestrian/bicycle", "Passenger Car")),
        arguments(
            "an age group that is no class",
            Crowd.text(
                "id,frame,x,y,age",
                s -> s.fill("{id},{f},{x},{y}," + (s.track() == 1 ? "teen" : "adult")))),
        arguments(
            "a vehicle that is no class",
            Crowd.text(
                "near,id,frame,x,y,label",
                s -> s.fill((s.track() == 1 ? "person" : "car") + ",{id},{f},{x},{y},person"))),
        arguments(
            "another heading", withCars("id,frame,x,y,road_user", "Fußgänger", "PersonOnVehicle")),
        arguments(
            "a name that is no class", withCars("id,frame,x,y,name,what", "Ann,ped", "Ann,bus")));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("layouts")
  void everyLayoutGivesTheSameWalks(String name, String text) {
    assertEquals(cleanWalks(), Reading.walks(file(text), DEFAULT.withStrict(true)), name);
  }

  @Test
  void anArrayKeepsItsLineNumbersAndCanBeStreamed() {
    assertEquals(cleanRows(), streamed(array(), DEFAULT.withStrict(true), new ArrayList<>()));
    assertSays(notes(array().replaceFirst("661.25", "null"), DEFAULT), "line 5: x is empty");
    assertRefused(array().substring(0, array().length() - 9), DEFAULT, "not closed");
  }

  @Test
  void kittiIsInMetresAtItsOwnRateOrThatOfEthAndUcy() {
    Dataset own = Reading.dataset(file(Crowd.text("", KITTI.formatted("1 2 3 4", "{x} 1 {y}"))));
    assertEquals(List.of(10.0, "m"), List.of(own.stepsPerSecond(), own.units().name()));
    String converted = Crowd.text("", KITTI.formatted("-1.0 -1.0 -1.0 -1.0", "{x} -1.0 {y}"));
    assertEquals(2.5, Reading.dataset(file(converted)).stepsPerSecond());
  }

  @ParameterizedTest
  @CsvSource({
    "07_tracks.csv,07_tracksMeta.csv,07_recordingMeta.csv",
    "tracks.csv,agents.csv,info.csv",
    "hall.csv,hall-classes.csv,hall_meta.csv"
  })
  void sideTablesGiveTheClassesAndTheRate(String tracks, String classes, String rate) {
    Path file = file("d/" + tracks, withCars("id,frame,x,y,z0", "0", "0"));
    file(
        "d/" + classes,
        Crowd.text(
            "trackId;numFrames;class",
            s -> s.frame() > 1 ? "" : s.fill("{id};60;pedestrian\n9{id};60;truck_bus")));
    file("d/" + rate, "frameRate,speedLimit\n25,13.9\n");
    file("d/08_recordingMeta.csv", "frameRate,speedLimit\n50,13.9\n");
    for (Path data : List.of(file, file.getParent())) {
      assertEquals(cleanWalks(), Reading.walks(data));
      assertEquals(25, Reading.dataset(data).stepsPerSecond());
      assertFalse(Reading.dataset(data).describe().toString().matches(".*(warning|passing).*"));
    }
    assertEquals(8, Reading.walks(file, DEFAULT.withLabels(List.of("all"))).size());
  }

  @ParameterizedTest
  @CsvSource({"a.csv,b.csv,type", "ped_1.csv,veh_1.csv,unused"})
  void peopleAreChosenOverAllFiles(String people, String vehicles, String heading) {
    boolean labelled = heading.equals("type");
    file(
        "d/" + people,
        Crowd.text("id,frame,x,y," + heading, "{id},{f},{x},{y}," + (labelled ? "person" : "0")));
    Path data =
        file(
                "d/" + vehicles,
                Crowd.text(
                    "id,frame,x,y," + heading, "{id},{f},{y},{x}," + (labelled ? "AV" : "0")))
            .getParent();
    assertEquals(cleanWalks(), Reading.walks(data));
    assertEquals(List.of(240L), List.copyOf(Reading.dataset(data).dropped().values()));
    assertEquals(8, Reading.walks(data, DEFAULT.withLabels(List.of("all"))).size());
  }

  @Test
  void aFewTracksAsFastAsVehiclesGetAWarningWhateverTheirClass() {
    String text =
        IntStream.range(0, 10 * 40)
            .mapToObj(
                i ->
                    i % 10
                        + ","
                        + i / 10
                        + ","
                        + Math.floor(i / 10.0) * (i % 10 == 0 ? 1.2 : 0.13)
                        + ","
                        + i % 10
                        + ",OTHERS\n")
            .collect(Collectors.joining("", "id,frame,x,y,type\n", ""));
    ReadOptions options = DEFAULT.withUnit("m").withFps(10);
    assertSays(notes(text, options), "warning", "1 of the 10 tracks", "m/s");
    assertFalse(notes(text, options.withLabels(List.of("all"))).contains("warning"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"frame,x,y|{f},{x},{y}", "frame,id,x,y|{f},{id},{x},{y}"})
  void aFileForEachPersonIsOneScene(String header, String pattern) {
    for (int id = 1; id <= Crowd.TRACKS; id++) {
      int own = id;
      file(
          "trial/" + id + ".csv", Crowd.text(header, s -> s.track() == own ? s.fill(pattern) : ""));
    }
    Path data = folder.resolve("trial");
    assertEquals(cleanWalks(), Reading.walks(data));
    assertEquals(
        List.of("trial"), Reading.dataset(data).videos().stream().map(Video::name).toList());
  }

  @Test
  void filesWhoseIdsAreNotFoundAreNotTakenForOnePersonEach() {
    file("d/a.csv", Crowd.text("who,frame,x,y", "{id},{f},{x},{y}"));
    Path data = file("d/b.csv", Crowd.text("who,frame,x,y", "{id},{f},{x},{y}")).getParent();
    assertSays(
        assertThrows(BadInputException.class, () -> Reading.walks(data)).getMessage(),
        "missing: track");
  }

  @Test
  void casesAreScenesEvenWhereFilesNumberThemAlike() {
    String text = Crowd.text("case_id,id,frame,x,y", "1,{id},{f},{x},{y}\n2,{id},{f},{y},{x}");
    file("d/a.csv", text);
    Dataset data = Reading.dataset(file("d/b.csv", text).getParent(), DEFAULT.withStrict(true));
    assertEquals(
        List.of("a_1", "a_2", "b_1", "b_2"), data.videos().stream().map(Video::name).toList());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{id} {f} {x} {y}|frame=2,track=1,x=3,y=4",
        "{f} {id} {x} {y} 0|frame=1,track=2,x=3,y=4",
        "{x} {y} {f} {id}|frame=3,track=4,x=1,y=2",
        "{f},{id},{x},{y},1.1,-0.4,0.2|frame=1,track=2,x=3,y=4",
        "{f} {id} 3 {x} {y} 38.2 0.5 0.6 1.7 2.3|frame=1,track=2,class=3,x=4,y=5",
        "{id} {f} 1 {x} {y}|frame=2,track=1,class=3,x=4,y=5",
        "{f}.5,{id},{x},{y},1600,1200,0.5,0.4|time=1,track=2,x=3,y=4",
        "{f} {id} {x} {y} 0 0 0 0 0 0 0 0|frame=1,track=2,x=3,y=4"
      })
  void aWrongGuessIsRefusedWithTheColumnsThatReadTheTable(String pattern, String columns) {
    String text = Crowd.text("", pattern);
    assertRefused(text, DEFAULT, "--columns " + columns + ";");
    assertEquals(
        withoutFrames(cleanWalks()),
        withoutFrames(Reading.walks(file(text), DEFAULT.withColumns(columns))));
  }

  @Test
  void aShuffledTableWithoutAHeaderPassesTheCheck() {
    List<String> rows =
        new ArrayList<>(
            IntStream.range(0, 30_000)
                .mapToObj(
                    i ->
                        i / 60 * 10
                            + i % 60 * 10
                            + " "
                            + i / 60
                            + " "
                            + 0.5 * (i % 60)
                            + " "
                            + i / 60 % 7)
                .toList());
    Collections.shuffle(rows, new Random(1));
    assertEquals(500, Reading.walks(file(String.join("\n", rows) + "\n")).size());
  }

  private static List<String> withoutFrames(List<String> walks) {
    return walks.stream().map(walk -> walk.replaceFirst("@[0-9]+", "")).toList();
  }
}
