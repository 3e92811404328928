package orl.internal.sweep;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import orl.internal.support.BadInputException;
import orl.testing.Orl;
import orl.testing.Programs;
import orl.testing.Sample;
import orl.testing.Tables;

class SweepTest {
  @TempDir Path folder;

  @Test
  void readsListsAndRanges() {
    assertEquals(
        List.of(0.5, 0.6, 0.7, 2.0),
        Grid.parse(Axis.FORGETTING, "0.5:0.7:0.1,2", Double::parseDouble));
    assertEquals(
        List.of(1e-6, 1e-5, 1e-4),
        Grid.parse(Axis.LEARNING_RATE, "1e-6:1e-4:x10", Double::parseDouble));
    assertEquals(List.of(1.0, 2.0, 3.0), Grid.parse(Axis.MEMORY, "1:3", Double::parseDouble));
  }

  @ParameterizedTest
  @ValueSource(strings = {"3:1", "1:2:0", "0:1:x10", "1:1e12", "1:2:3:4"})
  void refusesRangesThatNeverEnd(String range) {
    assertThrows(
        BadInputException.class, () -> Grid.parse(Axis.MEMORY, range, Double::parseDouble));
  }

  @Test
  void valuesOfLambdaShareTheirLearners() {
    Map<Axis, List<Double>> values = new EnumMap<>(Axis.class);
    Arrays.stream(Axis.values())
        .forEach(
            axis ->
                values.put(
                    axis,
                    axis == Axis.LEARNING_RATE
                        ? List.of(1.0, 2.0, 3.0)
                        : axis == Axis.MEMORY ? List.of(1.0, 2.0) : List.of(1.0)));
    assertEquals(
        List.of(3, 3), Grid.of(values, false, false).families().stream().map(List::size).toList());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void choosesOnTrainingScenesAndAgreesWithARun(boolean gaps) throws IOException {
    Sample sample = Sample.write(folder, "gates_0", "quad_0");
    if (gaps) {
      Files.writeString(
          sample.tracks(), Files.readString(sample.tracks()).replaceAll(".*\",0,15[3-7],.*\n", ""));
    }
    Path out = folder.resolve("sweep");
    Orl.run(
            "sweep",
            sample.arguments(),
            "--forgetting",
            "0.5,1",
            "--learning-rate",
            "1e-4,1e-2",
            "--norm-bound",
            "1,inf",
            "--out",
            out)
        .succeeds();
    List<String[]> rows = Tables.rows(out.resolve("sweep.csv"));
    assertEquals(8, rows.size());
    String[] best =
        rows.stream()
            .min(Comparator.comparingDouble(row -> Double.parseDouble(row[8])))
            .orElseThrow();
    rows.forEach(row -> assertEquals(Boolean.toString(Arrays.equals(row, best)), row[15]));
    for (String split : List.of("train", "test")) {
      sample
          .run(
              folder.resolve(split),
              "--split",
              split,
              "--forgetting",
              best[2],
              "--learning-rate",
              best[3],
              "--norm-bound",
              best[5])
          .succeeds();
      assertEquals(
          Orl.figure(Orl.summary(folder.resolve(split)), "orl", "ade"),
          Double.parseDouble(best[split.equals("train") ? 8 : 11]),
          1e-6);
    }
    Programs.fonts();
    assertEquals(3, out.toFile().list((parent, name) -> name.endsWith(".png")).length);
  }

  @Test
  void refusesToChooseOnTestScenes() throws IOException {
    Orl.run(
            "sweep",
            Sample.write(folder, "quad_0").arguments(),
            "--memory",
            "1,2",
            "--out",
            folder.resolve("out"))
        .fails(2, "training scenes");
  }
}
