package orl.testing;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** Compares tables of forecasts. */
public final class ForecastRows {
  private ForecastRows() {}

  /** x, y and any radius, by "scene,track,frame,method". */
  public static Map<String, double[]> of(String table) {
    Map<String, double[]> rows = new LinkedHashMap<>();
    table
        .lines()
        .skip(1)
        .map(line -> line.split(",", -1))
        .forEach(
            cells ->
                rows.put(
                    String.join(",", Arrays.copyOf(cells, 4)),
                    Arrays.stream(cells, 4, cells.length - 2)
                        .filter(cell -> !cell.isEmpty())
                        .mapToDouble(Double::parseDouble)
                        .toArray()));
    return rows;
  }

  public static Map<String, double[]> in(Path out) throws IOException {
    return of(Files.readString(out.resolve("forecasts.csv")));
  }

  /**
   * Asserts that {@code actual} has every expected row that {@code wanted} picks, and that it picks
   * some.
   */
  public static void assertHas(
      Map<String, double[]> expected,
      Map<String, double[]> actual,
      Predicate<String> wanted,
      double tolerance) {
    List<String> keys = expected.keySet().stream().filter(wanted).toList();
    assertFalse(keys.isEmpty());
    for (String key : keys) {
      assertTrue(Arrays.stream(expected.get(key)).allMatch(Double::isFinite), key);
      assertArrayEquals(expected.get(key), actual.get(key), tolerance, key);
    }
  }
}
