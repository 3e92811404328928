package orl.internal.io;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Supplier;
import orl.internal.support.UnavailableException;

/**
 * Keeps arrays for later: in memory up to a budget, and in a temporary file after that. It is why
 * input is parsed once and memory still does not grow with it. Thread-safe.
 */
public final class Spool implements AutoCloseable {
  private static final int CHUNK = 1 << 13;

  private long budget;
  private FileChannel file;
  private long end;

  public Spool() {
    this(Math.min(64L << 20, Runtime.getRuntime().maxMemory() / 16));
  }

  public Spool(long budgetBytes) {
    budget = budgetBytes;
  }

  /** An array that was kept. Nobody may write to what {@link #get} returns. */
  public static final class Kept implements Supplier<double[]> {
    private final double[] inMemory;
    private final FileChannel file;
    private final long start;
    private final int length;

    private Kept(double[] inMemory, FileChannel file, long start, int length) {
      this.inMemory = inMemory;
      this.file = file;
      this.start = start;
      this.length = length;
    }

    @Override
    public double[] get() {
      return inMemory != null ? inMemory : range(0, length);
    }

    /** A copy of a part, at the cost of that part alone. */
    public double[] range(int from, int to) {
      Objects.checkFromToIndex(from, to, length);
      return inMemory != null
          ? Arrays.copyOfRange(inMemory, from, to)
          : read(file, start + (long) from * Double.BYTES, to - from);
    }
  }

  /** Takes over {@code values}. Nobody may write to them afterwards. */
  public synchronized Kept keep(double[] values) {
    int length = values.length;
    if ((long) length * Double.BYTES <= budget) {
      budget -= (long) length * Double.BYTES;
      return new Kept(values, null, 0, length);
    }
    long start = end;
    try {
      if (file == null) {
        file =
            FileChannel.open(Files.createTempFile("orl-", ".spool"), READ, WRITE, DELETE_ON_CLOSE);
      }
      for (int from = 0; from < length; from += CHUNK) {
        ByteBuffer bytes = ByteBuffer.allocate(Math.min(CHUNK, length - from) * Double.BYTES);
        bytes.asDoubleBuffer().put(values, from, bytes.capacity() / Double.BYTES);
        while (bytes.hasRemaining()) {
          end += file.write(bytes, end);
        }
      }
    } catch (IOException e) {
      throw failure(e);
    }
    return new Kept(null, file, start, length);
  }

  private static double[] read(FileChannel file, long start, int length) {
    double[] values = new double[length];
    try {
      for (int from = 0; from < length; from += CHUNK) {
        ByteBuffer bytes = ByteBuffer.allocate(Math.min(CHUNK, length - from) * Double.BYTES);
        readFully(file, bytes, start + (long) from * Double.BYTES);
        bytes.flip().asDoubleBuffer().get(values, from, bytes.capacity() / Double.BYTES);
      }
    } catch (IOException e) {
      throw failure(e);
    }
    return values;
  }

  static void readFully(FileChannel file, ByteBuffer bytes, long position) throws IOException {
    while (bytes.hasRemaining()) {
      if (file.read(bytes, position + bytes.position()) < 0) {
        throw new EOFException("it has shrunk");
      }
    }
  }

  static UnavailableException failure(IOException e) {
    return new UnavailableException(
        "cannot use a temporary file in %s: %s; free some space, or set JAVA_OPTS=-Djava.io.tmpdir=DIR"
            .formatted(System.getProperty("java.io.tmpdir"), Failures.reason(e)),
        e);
  }

  @Override
  public synchronized void close() {
    try {
      if (file != null) {
        file.close();
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }
}
