package orl.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import orl.internal.io.Spool;
import orl.internal.tracks.ReadOptions;
import orl.internal.tracks.input.Dataset;

/**
 * From a file in SDD's format to checked and hashed walks, on one thread. An operation is a byte.
 */
@State(Scope.Thread)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
public class ParsingBenchmark {
  private static final int BYTES = 8_000_000;

  private Path file;

  /** Simulated rows, all of them kept, which is the slowest case. */
  @Setup
  public void write() throws IOException {
    StringBuilder rows = new StringBuilder();
    for (int row = 0; rows.length() < BYTES; row++) {
      int x = 200 + row % 997;
      int y = 100 + row % 1499;
      rows.append(
          "%d %d %d %d %d %d 0 0 1 \"Pedestrian\"\n"
              .formatted(row / 800, x, y, x + 30, y + 40, 4000 + row % 800));
    }
    file = Files.writeString(Files.createTempFile("annotations", ".txt"), rows);
  }

  @TearDown
  public void delete() throws IOException {
    Files.delete(file);
  }

  @Benchmark
  @OperationsPerInvocation(BYTES)
  public Dataset read() {
    try (Spool spool = new Spool()) {
      return Dataset.read(List.of(file), ReadOptions.DEFAULT, spool, 1);
    }
  }
}
