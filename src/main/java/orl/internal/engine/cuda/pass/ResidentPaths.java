package orl.internal.engine.cuda.pass;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import jcuda.Pointer;
import orl.internal.engine.Problem;
import orl.internal.engine.cuda.driver.Address;
import orl.internal.engine.cuda.driver.Buffers;
import orl.internal.engine.cuda.driver.Context;
import orl.internal.engine.cuda.driver.CudaFailure;
import orl.internal.engine.cuda.driver.Precision;
import orl.internal.engine.cuda.driver.Stream;

/**
 * A batch's truth and knots, kept on the card for all the tasks of a sweep. They go up once for
 * each precision that is asked for.
 */
public final class ResidentPaths implements AutoCloseable {
  /** Larger paths travel with each pass instead, and leave the card's memory to the learners. */
  private static final long MOST_BYTES = 1 << 28;

  private static final double MOST_OF_FREE_MEMORY = 0.125;

  /**
   * The paths in one precision.
   *
   * @param offsets where each problem of the batch starts, in values
   */
  public record Block(Address start, List<Integer> offsets) {}

  private final List<Problem> batch;
  private final Stream stream;
  private final Buffers buffers = new Buffers();
  private final Map<Precision, Optional<Block>> blocks = new EnumMap<>(Precision.class);

  /** With an empty batch, nothing is kept. */
  public ResidentPaths(List<Problem> batch, Stream stream) {
    this.batch = batch;
    this.stream = stream;
  }

  /** Empty if each pass must bring its own paths. */
  public Optional<Block> in(Precision precision) {
    return blocks.computeIfAbsent(precision, this::upload);
  }

  private Optional<Block> upload(Precision precision) {
    long bytes = batch.stream().mapToLong(ResidentPaths::values).sum() * precision.bytes;
    if (bytes == 0
        || bytes > MOST_BYTES
        || bytes > MOST_OF_FREE_MEMORY * (double) Context.freeMemory()) {
      return Optional.empty();
    }
    try (Buffers staging = new Buffers()) {
      Pointer host = staging.onHost("paths", bytes);
      Address start = buffers.onDevice(precision.name(), bytes);
      ByteBuffer packed = host.getByteBuffer(0, bytes);
      List<Integer> offsets = new ArrayList<>();
      for (Problem problem : batch) {
        offsets.add(packed.position() / precision.bytes);
        put(packed, problem, precision);
      }
      stream.upload(start, host, bytes);
      stream.synchronize();
      return Optional.of(new Block(start, offsets));
    } catch (CudaFailure e) {
      if (e.isOutOfMemory()) {
        return Optional.empty();
      }
      throw e;
    }
  }

  /** How many values {@link #put} appends. */
  static int values(Problem problem) {
    return problem.dimension() * (problem.steps() + knots(problem) * problem.experts());
  }

  /** How many of the problem's knots go to the card. */
  static int knots(Problem problem) {
    return problem.knots().needed(problem.steps());
  }

  /** Appends the truth and then the knots, each one coordinate after another. */
  static void put(ByteBuffer to, Problem problem, Precision precision) {
    double[][] truth = problem.truth();
    for (double[] values : truth) {
      precision.put(to, values, values.length, precision.origin(values));
    }
    for (int d = 0; d < truth.length; d++) {
      precision.put(
          to,
          problem.knots().values()[d],
          knots(problem) * problem.experts(),
          precision.origin(truth[d]));
    }
  }

  @Override
  public void close() {
    buffers.close();
  }
}
