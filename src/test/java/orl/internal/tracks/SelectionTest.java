package orl.internal.tracks;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import orl.testing.Reading;

class SelectionTest extends ReadingFixture {
  /** Tracks 1 and 2 are people, 3 is a dog and 4 a car; the confidence is a tenth of the number. */
  private static final String MIXED =
      Crowd.text(
          "class_name,class_id,confidence,track,frame,x,y",
          s ->
              s.fill(
                  List.of("person,0", "Person.,0", "dog,16", "car,2").get(s.track() - 1)
                      + ",0.{id},{id},{f},{x},{y}"));

  private String tracks(String text, ReadOptions options) {
    return Reading.walks(file(text), options).stream()
        .map(walk -> walk.replaceAll("@.*", ""))
        .collect(Collectors.joining());
  }

  @ParameterizedTest
  @CsvSource({"'',12,person", "CAR,4,car", "16,3,dog", "0 car,124,track", "all,1234,track"})
  void labelsMatchNamesAndNumbersAndNameTheCounts(String labels, String tracks, String noun) {
    ReadOptions options =
        DEFAULT.withLabels(labels.isEmpty() ? List.of() : List.of(labels.split(" ", -1)));
    assertEquals(tracks, tracks(MIXED, options));
    assertEquals(noun, Reading.dataset(file(MIXED), options).label());
  }

  @Test
  void peopleAreKeptByDefaultWhereverTheyStandInTheFile() {
    String dogsFirst =
        "label,track,frame,x,y\ndog,1,1,1,1\ndog,1,2,1,1\npedestrian,2,2,1,1\ndog,1,3,1,1\n";
    assertEquals("2", tracks(dogsFirst, DEFAULT));
    assertEquals(Map.of("labelled dog", 3L), Reading.dataset(file(dogsFirst)).dropped());
    assertSays(notes(dogsFirst, DEFAULT), "only people", "--labels");
    String nobody = dogsFirst.replace("pedestrian", "cat");
    assertEquals("12", tracks(nobody, DEFAULT));
    assertSays(notes(nobody, DEFAULT), "every label");
    assertEquals("12", tracks(nobody.replace("dog", "0").replace("cat", "1"), DEFAULT));
    assertEquals("track", Reading.dataset(file(Crowd.clean())).label());
  }

  @Test
  void aLabelThatMatchesNothingListsThoseThatArePresent() {
    ReadOptions slip = DEFAULT.withLabels(List.of("person", "dgo"));
    assertRefused(MIXED, slip, "dgo", "car", "dog", "16");
    List<String> notes = new ArrayList<>();
    assertEquals(2 * Crowd.FRAMES, streamed(MIXED, slip, notes).size());
    assertSays(notes.toString(), "warning", "dgo", "dog");
    assertSays(notes(Crowd.clean(), slip), "--labels does not apply");
  }

  @Test
  void aLabelNeedBeInOneFileOnly() {
    file("data/a.csv", MIXED);
    Path data = file("data/b.csv", MIXED.replace("dog", "cat")).getParent();
    assertEquals(1, Reading.walks(data, DEFAULT.withLabels(List.of("cat"))).size());
  }

  @Test
  void confidences() {
    assertEquals("234", tracks(MIXED, DEFAULT.withLabels(List.of("all")).withMinConfidence(0.2)));
    String zeroFirst =
        "track,frame,x,y,conf\n1,1,1,1,0\n1,2,1,1,0\n2,1,1,1,0.1\n3,1,1,1,\n4,1,1,1,0\n";
    assertEquals("23", tracks(zeroFirst, DEFAULT));
    assertEquals(List.of(3L), List.copyOf(Reading.dataset(file(zeroFirst)).dropped().values()));
    assertEquals("1234", tracks(zeroFirst, DEFAULT.withMinConfidence(0)));
    assertEquals("3", tracks(zeroFirst, DEFAULT.withMinConfidence(0.5)));
  }
}
