package orl.internal.tracks;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonParser;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import orl.internal.support.BadInputException;
import orl.internal.tracks.ground.Degrees;
import orl.internal.tracks.ground.GroundMapping;
import orl.internal.tracks.ground.Homography;
import orl.internal.tracks.input.TrackObjects;
import orl.testing.Reading;

/** Degrees, and the pixels of a simulated camera. */
class GroundMappingTest extends ReadingFixture {
  /** From 5 m up, looking along y, with the horizon at row 100. */
  private static final String MATRIX = "0.05 0 -32\n0 0 50\n0 0.01 -1\n";

  private static final String POINTS =
      "140,600,-5,10\n1140,600,5,10\n890,350,5,20\n390,350,-5,20\n640,300,0,25\n";

  private static void assertGround(
      GroundMapping mapping, double u, double v, double x, double y, double tolerance) {
    double[] position = {u, v};
    mapping.toGround(position);
    assertArrayEquals(new double[] {x, y}, position, tolerance);
    mapping.toInput(position);
    assertArrayEquals(new double[] {u, v}, position, 1e-9);
  }

  /** The lengths of a degree on WGS 84 are from the usual table. */
  @ParameterizedTest
  @CsvSource({"10,0,111320,110574", "-70,-45,78847,111132", "180,60,55800,111412"})
  void degreesHaveTheirTrueLengths(double longitude, double latitude, double east, double north) {
    Degrees degrees = new Degrees(longitude, latitude);
    assertGround(degrees, longitude - 0.001, latitude, -east / 1000, 0, 0.002);
    assertGround(degrees, longitude, latitude + 0.001, 0, north / 1000, 0.002);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"lng,lat|", "Longitude (°),Latitude (°)|", "x (deg),y (deg)|", "x,y|deg"})
  void degreesAreReadAsMetres(String headings, String unit) {
    String text = "id,frame," + headings + "\n1,0,0,0\n1,1,10,60\n1,2,10.001,60.0\n";
    ReadOptions options = unit == null ? DEFAULT : DEFAULT.withUnit(unit);
    assertTrue(Reading.walks(file(text), options).get(0).startsWith("1@1 0 55.8 /"));
    assertEquals("m", Reading.dataset(file(text), options).units().name());
    assertSays(notes(text, options), "line 2", "no fix");
  }

  static Stream<String> spellings() {
    String list = "0.05, 0., -32., 0, 0, 5.0e+01,\n 0, 0.01, -1";
    return Stream.of(
        MATRIX,
        "-0.05,0,32\r\n0,0,-50\r\n0,-0.01,1",
        "\ufeff# H\n" + MATRIX.replace(' ', ';').replace('.', ','),
        "[[0.05, 0, -32], [0, 0, 50], [0, 0.01, -1]]",
        "[[ 0.05 0. -32. ]\n [ 0. 0. 50. ]\n [ 0. 0.01 -1. ]]",
        "{\"K\": [1,0,0,0,1,0,0,0,1], \"homography\": [" + list + "], \"size\": [1280, 720]}",
        "%YAML:1.0\n---\nH: !!opencv-matrix\n   rows: 3\n   cols: 3\n   dt: d\n   data: [ "
            + list
            + " ]\n",
        POINTS,
        "u,v,x,y\n" + POINTS,
        "name;x (m);y (m);u;v\n"
            + POINTS.replaceAll("(.*,.*),(.*,.*)", "p,$2,$1").replace(',', ';'));
  }

  @ParameterizedTest
  @MethodSource("spellings")
  void everySpellingGivesTheSameHomography(String text) {
    Homography homography = Homography.read(file(text));
    assertGround(homography, 840, 500, 2.5, 12.5, 1e-6);
    assertSays(
        assertThrows(BadInputException.class, () -> homography.toGround(new double[] {640, 90}))
            .getMessage(),
        "horizon");
  }

  private String refusal(String text) {
    return assertThrows(BadInputException.class, () -> Homography.read(file(text))).getMessage();
  }

  @ParameterizedTest
  @ValueSource(strings = {MATRIX, "0.02 0 -5\n0 0.02 -3\n0 0 1"})
  void aReversedMatrixIsRefusedWithTheOneThatWorks(String right) {
    double[] values =
        Stream.of(right.strip().split("\\s", -1)).mapToDouble(Double::parseDouble).toArray();
    String message =
        refusal(
            Arrays.toString(
                new SimpleMatrix(3, 3, true, values).invert().plus(1e-9).getDDRM().getData()));
    assertSays(message, "ground to the image");
    double[] expected = {840, 500};
    Homography.read(file(right)).toGround(expected);
    assertGround(
        Homography.read(file(message.substring(message.indexOf('[')))),
        840,
        500,
        expected[0],
        expected[1],
        1e-3);
  }

  @Test
  void badPointsAndMatricesAreNamed() {
    assertSays(refusal("0,0,0,0\n100,101,1,1\n200,200,2,2\n300,299,3,3\n"), "on a line");
    assertSays(refusal("140,600,-5,10\n1140,600,5,10\n640,600,0,10\n390,350,-5,20\n"), "on a line");
    assertSays(refusal("x,y,u,v\n" + POINTS), "must be pixels");
    assertSays(
        refusal("140,600,5,10\n1140,600,-5,10\n890,350,5,20\n390,350,-5,20\n"), "pairs a pixel");
    assertSays(refusal("1 2 3\n2 4 6\n0 0 1\n"), "singular");
    assertSays(refusal("1 2 3\n4 5 6\n"), "3 x 3");
  }

  @Test
  void aFitGivesItsResiduals() {
    assertSays(Homography.read(file(POINTS)).notes().get(0), "5 points", "0.000, 0.000");
    assertSays(
        Homography.read(file(POINTS + "640,600,0,10\n640,350,0,20\n640,500,1,12.5\n"))
            .notes()
            .get(0),
        "at point 8");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "left,top,w,h|820,350,40,150",
        "x1,y1,x2,y2|820,350,860,500",
        "cx,cy,w,h|840,425,40,150",
        "x,y|840,500"
      })
  void aHomographyTakesTheFootUnlessToldOtherwise(String headings, String cells) {
    Path file = file("id,frame," + headings + "\n1,1," + cells + "\n");
    ReadOptions options = DEFAULT.withHomography(file("h.txt", MATRIX));
    assertEquals(List.of("1@1 2.5 / 12.5"), Reading.walks(file, options));
    assertEquals("m", Reading.dataset(file, options).units().name());
    assertEquals(List.of("1@1 840 / 500"), Reading.walks(file, DEFAULT.withAnchor("foot")));
    assertEquals(
        headings.equals("x,y"),
        Reading.walks(file, options).equals(Reading.walks(file, options.withAnchor("centre"))));
  }

  @Test
  void anObjectIsReadAsARowWouldBe() {
    TrackObjects objects = new TrackObjects(DEFAULT.withHomography(file(MATRIX)), note -> {});
    Function<String, Optional<Row>> read =
        json -> objects.read("door", JsonParser.parseString(json).getAsJsonObject());
    for (int i = 0; i < 2; i++) {
      assertArrayEquals(
          new double[] {2.5, 12.5},
          read.apply("{id: 7, xyxy: [820, 350, 860, 500], label: person}").orElseThrow().position,
          1e-9);
      assertEquals(Optional.empty(), read.apply("{id: 8, xyxy: [820, 350, 860, 500], label: car}"));
      assertEquals("9", read.apply("{track: 9, x: 840, y: 500}").orElseThrow().track);
      assertEquals(
          "x \"a\" is not a finite number",
          assertThrows(BadInputException.class, () -> read.apply("{track: 9, x: a, y: 5}"))
              .getMessage());
      assertSays(
          assertThrows(BadInputException.class, () -> read.apply("{track: 9}")).getMessage(),
          "missing: x, y");
    }
  }
}
