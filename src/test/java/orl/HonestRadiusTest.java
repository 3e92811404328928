package orl;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import orl.testing.SimulatedSite;
import orl.testing.SimulatedSite.Row;

/** The radius and the forecast for every kind of track, in simulated scenes in metres at 5 Hz. */
class HonestRadiusTest {
  private final Random random = new Random(1);
  private final List<Row> rows = new ArrayList<>();

  /** The groups that each row is in. */
  private final Map<Row, List<String>> groups = new HashMap<>();

  /**
   * Adds a track that wanders at {@code speed} of its step. {@code jump} is the step of an identity
   * switch.
   */
  private void add(
      String kind,
      long start,
      int steps,
      IntToDoubleFunction speed,
      double noise,
      double missed,
      int jump) {
    String track = kind + rows.size();
    double x = random.nextDouble(40);
    double y = random.nextDouble(40);
    double heading = random.nextDouble(2 * Math.PI);
    int lastMissed = -9;
    for (int t = 0; t < steps; t++) {
      if (t == jump) {
        heading = random.nextDouble(2 * Math.PI);
        double far = random.nextDouble(3, 8);
        double angle = random.nextDouble(2 * Math.PI);
        x += far * Math.cos(angle);
        y += far * Math.sin(angle);
      }
      if (t > 0 && random.nextDouble() < missed) {
        lastMissed = t;
      } else {
        Row row =
            new Row(
                track,
                start + t,
                x + noise * random.nextGaussian(),
                y + noise * random.nextGaussian());
        rows.add(row);
        groups.put(
            row,
            List.of(
                kind,
                t < 3 ? "newest" : t < 5 ? "young" : t < 10 ? "second second" : "old",
                t - lastMissed <= 5 ? "after a gap" : "no gap",
                t >= jump && t < jump + 5 ? "after a jump" : "no jump"));
      }
      heading += 0.06 * random.nextGaussian();
      x += speed.applyAsDouble(t) / 5 * Math.cos(heading);
      y += speed.applyAsDouble(t) / 5 * Math.sin(heading);
    }
  }

  private Map<Row, Forecast> feed(Forecaster.Builder builder) {
    rows.sort(Comparator.comparingLong(Row::frame));
    return SimulatedSite.feed(builder.open(), rows);
  }

  private SimulatedSite.Errors of(String group, Map<Row, Forecast> forecasts) {
    return SimulatedSite.errors(forecasts, rows, row -> groups.get(row).contains(group));
  }

  @Test
  void everyGroupIsCoveredWithANoisyTracker() {
    for (int i = 0; i < 900; i++) {
      double speed = random.nextDouble(1, 1.6);
      int start = random.nextInt(15, 40);
      add("walker", 4L * i, 45, t -> speed, 0.1, 0.05, 99);
      if (i % 6 == 0) {
        add("car", 4L * i, 30, t -> 5 * speed, 0.1, 0.05, 99);
        add("waiting", 4L * i, 60, t -> t < start ? 0 : speed, 0.1, 0.05, 99);
      }
    }
    Map<Row, Forecast> forecasts = feed(SimulatedSite.forecaster());
    for (String group :
        List.of(
            "walker",
            "car",
            "waiting",
            "newest",
            "young",
            "second second",
            "old",
            "after a gap",
            "no gap")) {
      SimulatedSite.Errors errors = of(group, forecasts);
      assertTrue(
          errors.count() > 1000 && errors.coverage() >= 0.86 && errors.coverage() <= 0.95,
          group + errors);
    }
  }

  @Test
  void theSecondAfterAnIdentitySwitchIsCovered() {
    for (int i = 0; i < 300; i++) {
      add("walker", 4L * i, 50, t -> 1.3, 0.03, 0, i % 4 == 0 ? random.nextInt(10, 30) : 99);
    }
    SimulatedSite.Errors errors = of("after a jump", feed(SimulatedSite.forecaster()));
    assertTrue(errors.coverage() >= 0.75, errors.toString());
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void thoseWhoSitDoNotHarmThoseWhoWalk(boolean metres) {
    Forecaster.Builder builder =
        metres ? SimulatedSite.forecaster() : SimulatedSite.forecaster().unit("px");
    for (int i = 0; i < 60; i++) {
      add("walker", 10L * i, 70, t -> 1.3, 0.01, 0, 99);
    }
    // An unknown scale shows only once someone has walked for some seconds.
    Predicate<Row> walkers =
        row -> groups.get(row).contains("walker") && (metres || row.frame() > 100);
    SimulatedSite.Errors alone = SimulatedSite.errors(feed(builder), rows, walkers);
    for (int i = 0; i < 120; i++) {
      add("seated", 0, 660, t -> 0, 0.01, 0, 999);
    }
    Map<Row, Forecast> forecasts = feed(builder);
    SimulatedSite.Errors among = SimulatedSite.errors(forecasts, rows, walkers);
    assertTrue(
        among.ade() < 1.05 * alone.ade() && among.coverage() > 0.86 && among.coverage() < 0.95,
        among + " against " + alone);
    assertTrue(of("seated", forecasts).ade() < 0.03, of("seated", forecasts).toString());
  }

  @Test
  void aFirstPositionGetsTheCourseOfThoseWhoCameInThere() {
    List<Row> site = SimulatedSite.rows(400);
    Map<Row, Forecast> forecasts =
        SimulatedSite.feed(SimulatedSite.forecaster().past(0).open(), site);
    Predicate<Row> first = row -> row.frame() == 5L * Integer.parseInt(row.track().substring(1));
    SimulatedSite.Errors errors = SimulatedSite.errors(forecasts, site, first);
    assertEquals(400, errors.count());
    assertTrue(errors.ade() < 0.5, errors.toString());
    assertEquals(0.9, errors.coverage(), 0.05);
    assertTrue(
        forecasts.get(site.get(0)).radius() > 2.6,
        "with nobody to go by, it holds a walker's reach");
  }
}
