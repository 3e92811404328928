package orl.internal.live;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import orl.Forecaster;
import orl.testing.Orl;
import orl.testing.SimulatedSite;

/**
 * States of each version, and states under other settings. The samples are of simulated walks, cut
 * in mid-frame; each comes with the forecasts that its own release gave when it went on.
 */
class StateTest {
  private static final Path SAMPLES = Path.of("src/test/resources/stored/2/states");
  private static final List<String> FLAGS = List.of("--fps", "5", "--frame-step", "1");
  private static final List<SimulatedSite.Row> ROWS = SimulatedSite.rows(120);
  @TempDir Path folder;

  private static Orl stream(String rows, String flags, Object... more) {
    return Orl.feed(rows, "stream", FLAGS, List.of(flags.split(" ", -1)), List.of(more)).succeeds();
  }

  /**
   * The positions must be the same. So must the radii of the frame that was cut; in later ones, the
   * radius has learned by groups, which that release did not.
   */
  private static void assertClose(String expected, String actual) {
    List<String[]> wanted = expected.lines().map(line -> line.split(",", -1)).toList();
    List<String[]> found = actual.lines().map(line -> line.split(",", -1)).toList();
    assertEquals(wanted.size(), found.size());
    for (int row = 0; row < wanted.size(); row++) {
      for (int i = 0; i < wanted.get(row).length; i++) {
        String cell = wanted.get(row)[i];
        if (cell.contains(".")) {
          boolean relearned = i == 6 && !wanted.get(row)[8].equals("90");
          double value = Double.parseDouble(cell);
          assertEquals(
              value, Double.parseDouble(found.get(row)[i]), relearned ? 0.5 * value : 1.1e-6);
        } else {
          assertEquals(cell, found.get(row)[i]);
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "plain, --unit m --no-pretrained",
    "head, --unit m --no-model",
    "whole-path, --unit m --no-model --whole-path",
    "rolling, --unit m --no-pretrained",
    "paths, --unit m --no-pretrained",
    "scenes, --unit m --no-pretrained",
    "pixels, --no-model",
    "kalman, --unit m --no-pretrained --method kalman",
    "constant-velocity, --unit m --no-pretrained --method constant-velocity"
  })
  void version1GoesOnAsItsReleaseDidAndSoDoesItsConversion(String kind, String flags)
      throws IOException {
    String rows =
        Files.readString(SAMPLES.resolve(kind.equals("scenes") ? "next-scenes.csv" : "next.csv"));
    Path experts = SAMPLES.resolve(kind + "-experts.csv");
    String all = flags + " --horizon 4" + (Files.exists(experts) ? " --experts " + experts : "");
    String expected = Files.readString(SAMPLES.resolve(kind + ".forecasts.csv"));
    assertClose(
        expected, stream(rows, all, "--load-state", SAMPLES.resolve(kind + ".state")).out());
    Path converted = folder.resolve("converted");
    new SiteState(Optional.of(SAMPLES.resolve(kind + ".state")), note -> {}).write(converted);
    assertClose(expected, stream(rows, all, "--load-state", converted).out());
  }

  private Path learned(Forecaster.Builder builder) {
    Forecaster forecaster = builder.open();
    SimulatedSite.feed(forecaster, ROWS.subList(0, 5000));
    forecaster.saveState(folder.resolve("site.state"));
    return folder.resolve("site.state");
  }

  static Stream<Arguments> changes() {
    return Stream.of(
        Arguments.of("coverage 0.9, and now 0.5", SimulatedSite.forecaster().coverage(0.5), 1.01),
        Arguments.of(
            "longest gap in steps 5, and now 2", SimulatedSite.forecaster().maxGap(2), 1.01),
        Arguments.of(
            "whole path off, and now on", SimulatedSite.forecaster().wholePath(true), 1.01),
        Arguments.of(
            "pretrained weights none, and now", SimulatedSite.forecaster().pretrained(true), 1.1));
  }

  @ParameterizedTest
  @MethodSource("changes")
  void whatStillAppliesIsKeptUnderOtherSettings(
      String note, Forecaster.Builder changed, double most) {
    Path state = learned(SimulatedSite.forecaster());
    List<SimulatedSite.Row> next = ROWS.subList(5000, 5600);
    ToDoubleFunction<Forecaster> error =
        forecaster ->
            SimulatedSite.errors(SimulatedSite.feed(forecaster, next), ROWS, row -> true).ade();
    double same = error.applyAsDouble(SimulatedSite.forecaster().loadState(state).open());
    assertTrue(error.applyAsDouble(SimulatedSite.forecaster().open()) > 1.5 * same);
    Forecaster other = changed.loadState(state).open();
    assertTrue(error.applyAsDouble(other) <= most * same);
    assertEquals(1, other.notes().size());
    assertTrue(other.notes().get(0).contains(note), other.notes().get(0));
  }

  @Test
  void anotherCoverageHoldsAtOnce() {
    Forecaster half =
        SimulatedSite.forecaster()
            .coverage(0.5)
            .loadState(learned(SimulatedSite.forecaster()))
            .open();
    assertEquals(
        0.5,
        SimulatedSite.errors(SimulatedSite.feed(half, ROWS.subList(5000, 5600)), ROWS, row -> true)
            .coverage(),
        0.12);
  }

  @Test
  void anotherHorizonKeepsTheRoutesAndTheLiveTracks() {
    Path state = learned(SimulatedSite.forecaster().horizon(8).wholePath(true));
    Forecaster longer = SimulatedSite.forecaster().loadState(state).open();
    assertTrue(
        longer.notes().get(0).contains("horizon in steps 8, and now 10"), longer.notes().get(0));
    assertEquals(12, longer.activeTracks(), 5);
    List<SimulatedSite.Row> next = ROWS.subList(5000, 5900);
    double kept = SimulatedSite.errors(SimulatedSite.feed(longer, next), ROWS, row -> true).ade();
    double fresh =
        SimulatedSite.errors(
                SimulatedSite.feed(SimulatedSite.forecaster().open(), next), ROWS, row -> true)
            .ade();
    assertTrue(kept < 0.9 * fresh, kept + " against " + fresh);
  }

  @Test
  void theLibraryGoesOnFromAStateWithAnotherFrameStep() {
    Path state = folder.resolve("tens.state");
    String tens =
        SimulatedSite.table(
            ROWS.subList(0, 5000).stream()
                .map(row -> new SimulatedSite.Row(row.track(), 10 * row.frame(), row.x(), row.y()))
                .toList());
    Orl.feed(tens, "stream", "--fps", 50, "--unit", "m", "--no-pretrained", "--save-state", state)
        .succeeds();
    List<SimulatedSite.Row> next = ROWS.subList(5000, 5300);
    assertEquals(
        SimulatedSite.exactly(
            SimulatedSite.feed(
                SimulatedSite.forecaster().loadState(learned(SimulatedSite.forecaster())).open(),
                next)),
        SimulatedSite.exactly(
            SimulatedSite.feed(SimulatedSite.forecaster().loadState(state).open(), next)));
  }

  @Test
  void aSceneWithoutANameGoesToOneNamedSceneAndToNoneOfSeveral() throws IOException {
    String flags = "--unit m --no-pretrained --horizon 4";
    Path state = Files.copy(SAMPLES.resolve("plain.state"), folder.resolve("site.state"));
    String two = Files.readString(SAMPLES.resolve("next-scenes.csv"));
    assertEquals(
        stream(Files.readString(SAMPLES.resolve("next.csv")), flags, "--load-state", state).out(),
        stream(two.replace("hall", "door"), flags, "--load-state", state)
            .out()
            .replace("door", ""));
    // The first row of all can be answered before a second scene is known.
    String unknownFirst = two.replaceFirst("\n", "\ndoor,new,90,0,0\nhall,new,90,0,0\n");
    Orl several = stream(unknownFirst, flags, "--load-state", state, "--save-state", state);
    assertEquals(stream(unknownFirst, flags).out(), several.out());
    assertTrue(several.err().contains("goes to none of several"), several.err());
    assertEquals(
        List.of("", "door", "hall"), new SiteState(Optional.of(state), note -> {}).scenes());
  }

  @Test
  void theCommandShowsWhatAStateHolds() {
    String shown = Orl.run("state", learned(SimulatedSite.forecaster())).succeeds().out();
    assertTrue(
        shown.matches(
            "(?s).*1 scene.*rows seen +5,000.*recent error +0\\.\\d+.*coverage"
                + " +(89|90|91)\\..*horizon in steps +10.*"),
        shown);
    assertTrue(
        Orl.run("state", SAMPLES.resolve("scenes.state"))
            .succeeds()
            .out()
            .contains("orl-plus in scene hall"));
    Orl.run("state", SAMPLES.resolve("next.csv")).fails(2, "next.csv", "not a state");
  }
}
