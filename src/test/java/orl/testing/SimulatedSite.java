package orl.testing;

import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import orl.Forecast;
import orl.Forecaster;

/**
 * A simulated hall, in metres at 5 samples a second. People come in from the west and turn at a
 * corner, which constant velocity cannot foresee and a site's learner can.
 */
public final class SimulatedSite {
  public static final int RATE = 5;
  public static final int HORIZON = 10;
  public static final List<String> FLAGS = List.of("--fps", "5", "--unit", "m");

  /** One observation. */
  public record Row(String track, long frame, double x, double y) {
    public double[] position() {
      return new double[] {x, y};
    }
  }

  /** How a forecaster did on some rows. */
  public record Errors(double ade, double coverage, int count) {}

  private SimulatedSite() {}

  /**
   * Rows in time order. Someone arrives each second, and turns north if {@code turn} of their
   * number is 1, and south if it is -1.
   */
  public static List<Row> rows(int people, IntUnaryOperator turn, long seed) {
    Random random = new Random(seed);
    List<Row> rows = new ArrayList<>();
    for (int person = 0; person < people; person++) {
      double speed = (1.1 + 0.4 * random.nextDouble()) / RATE;
      double x = 0;
      double y = random.nextGaussian() / 2;
      double heading = 0;
      for (int t = 0; t < 12 * RATE; t++) {
        rows.add(
            new Row(
                "p" + person,
                (long) person * RATE + t,
                Math.rint(1000 * x + 20 * random.nextGaussian()) / 1000,
                Math.rint(1000 * y + 20 * random.nextGaussian()) / 1000));
        heading +=
            0.3 * ((x > 7 ? turn.applyAsInt(person) * Math.PI / 2 : 0) - heading)
                + 0.05 * random.nextGaussian();
        x += speed * StrictMath.cos(heading);
        y += speed * StrictMath.sin(heading);
      }
    }
    rows.sort(Comparator.comparingLong(Row::frame));
    return rows;
  }

  public static List<Row> rows(int people) {
    return rows(people, person -> 1, 1);
  }

  /** The same, with one row in ten missed. */
  public static List<Row> withGaps(int people) {
    Random random = new Random(2);
    return rows(people).stream().filter(row -> random.nextInt(10) > 0).toList();
  }

  public static String table(List<Row> rows) {
    return rows.stream()
        .map(row -> row.track() + "," + row.frame() + "," + row.x() + "," + row.y() + "\n")
        .collect(Collectors.joining("", "track,frame,x,y\n", ""));
  }

  public static Forecaster.Builder forecaster() {
    return Forecaster.orlPlus().samplesPerSecond(RATE).unit("m").pretrained(false);
  }

  /** Each answered row's forecast, in the rows' order. */
  public static Map<Row, Forecast> feed(Forecaster forecaster, List<Row> rows) {
    Map<Row, Forecast> forecasts = new LinkedHashMap<>();
    rows.forEach(
        row ->
            forecaster
                .observe(row.track(), row.frame(), row.position())
                .ifPresent(forecast -> forecasts.put(row, forecast)));
    return forecasts;
  }

  /** The same, a whole frame at a time. */
  public static Map<Row, Forecast> feedFrames(Forecaster forecaster, List<Row> rows) {
    Map<Row, Forecast> forecasts = new LinkedHashMap<>();
    rows.stream()
        .collect(Collectors.groupingBy(Row::frame, TreeMap::new, Collectors.toList()))
        .forEach(
            (frame, own) -> {
              Map<String, Forecast> made =
                  forecaster.observe(
                      frame, own.stream().collect(Collectors.toMap(Row::track, Row::position)));
              own.forEach(row -> forecasts.computeIfAbsent(row, key -> made.get(row.track())));
            });
    return forecasts;
  }

  /** Where each row's track is a horizon later, if it is there. */
  public static Map<Row, Row> futures(List<Row> rows) {
    Map<List<Object>, Row> byKey = new HashMap<>();
    rows.forEach(row -> byKey.put(List.of(row.track(), row.frame()), row));
    Map<Row, Row> futures = new HashMap<>();
    rows.forEach(
        row ->
            futures.computeIfAbsent(
                row, key -> byKey.get(List.of(row.track(), row.frame() + HORIZON))));
    return futures;
  }

  /** Over the rows that {@code wanted} picks, which must be some. */
  public static Errors errors(Map<Row, Forecast> forecasts, List<Row> rows, Predicate<Row> wanted) {
    Map<Row, Row> futures = futures(rows);
    List<Row> scored =
        forecasts.keySet().stream().filter(wanted).filter(futures::containsKey).toList();
    ToDoubleFunction<Row> error =
        row ->
            Math.hypot(
                forecasts.get(row).x() - futures.get(row).x(),
                forecasts.get(row).y() - futures.get(row).y());
    return new Errors(
        scored.stream().mapToDouble(error).average().orElseThrow(),
        scored.stream()
            .mapToDouble(row -> error.applyAsDouble(row) <= forecasts.get(row).radius() ? 1 : 0)
            .average()
            .orElseThrow(),
        scored.size());
  }

  /** Forecasts as text, which is equal only if every bit is. */
  public static Map<Row, String> exactly(Map<Row, Forecast> forecasts) {
    assertFalse(
        forecasts.isEmpty()
            || forecasts.values().stream()
                .anyMatch(f -> !Double.isFinite(f.x() + f.y() + f.radius())));
    return forecasts.entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, entry -> entry.getValue().path().toString()));
  }
}
