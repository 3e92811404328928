package orl.internal.cli.command;

import java.io.BufferedWriter;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.OptionalDouble;
import java.util.concurrent.TimeUnit;
import orl.internal.support.Decimals;
import orl.internal.support.Progress;
import orl.internal.support.UnavailableException;

/** The three standard streams. Results go to {@code out}, all else to {@code err}. */
public final class Terminal implements Progress {
  /** Whoever read standard output has closed the pipe. */
  static final class ReaderGoneException extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  private static final int BAR = 30;
  private static final long QUIET_NANOS = TimeUnit.SECONDS.toNanos(30);

  private final InputStream in;
  private final OutputStream bytes;
  private final PrintWriter out;
  private final PrintWriter err;
  private final boolean interactive;
  private volatile boolean readerGone;
  private boolean forgiven;
  private int drawn;
  private final TimeLeft timeLeft = new TimeLeft();
  private long reported;

  /** {@code interactive} tells whether {@code err} is a terminal, on which a bar can be redrawn. */
  public Terminal(InputStream in, OutputStream out, OutputStream err, boolean interactive) {
    this.in = in;
    bytes = watched(out);
    this.out =
        new PrintWriter(
            new BufferedWriter(new OutputStreamWriter(bytes, StandardCharsets.UTF_8), 1 << 16));
    this.err = new PrintWriter(new OutputStreamWriter(err, StandardCharsets.UTF_8), true);
    this.interactive = interactive;
  }

  /** A PrintWriter hides why a write failed, and a closed pipe is no fault where a full disk is. */
  private OutputStream watched(OutputStream raw) {
    return new FilterOutputStream(raw) {
      @Override
      public void write(byte[] bytes, int offset, int length) throws IOException {
        try {
          raw.write(bytes, offset, length);
        } catch (IOException e) {
          readerGone = String.valueOf(e.getMessage()).matches("(?is).*(pipe|closed|reset).*");
          throw e;
        }
      }
    };
  }

  /** Flushes the results, and throws if they cannot be written. */
  void flushOrStop() {
    if (out.checkError()) {
      throw cannotWrite();
    }
  }

  /** Writes and flushes a result that is not text, and throws if it cannot. */
  void writeOrStop(ByteBuffer result) {
    try {
      bytes.write(result.array(), result.arrayOffset(), result.position());
      bytes.flush();
    } catch (IOException e) {
      throw cannotWrite();
    }
  }

  private RuntimeException cannotWrite() {
    return readerGone
        ? new ReaderGoneException()
        : new UnavailableException("cannot write to standard output");
  }

  void forgiveClosedPipe() {
    forgiven = true;
  }

  /** Flushes the results, and tells whether some that were wanted are lost. */
  public boolean lostResults() {
    return out.checkError() && !forgiven;
  }

  InputStream in() {
    return in;
  }

  public PrintWriter out() {
    return out;
  }

  public PrintWriter err() {
    return err;
  }

  synchronized void print(String text) {
    erase();
    out.print(text + "\n");
    out.flush();
  }

  /** Messages quote the user's files, whose control characters must not steer the terminal. */
  @Override
  public synchronized void note(String line) {
    erase();
    err.println(line.replaceAll("[\\p{Cc}&&[^\\n]]", "?"));
  }

  /** A log gets a line every half minute. */
  @Override
  public synchronized void advance(String what, long done, long total) {
    long now = System.nanoTime();
    if (done == 0) {

      reported = now;
    }
    OptionalDouble left = timeLeft.at((double) now / 1e9, done, total);
    String text =
        Decimals.format("%,d of %,d %s", done, total, what)
            + (left.isEmpty() ? "" : Decimals.format(", about %.0f s left", left.getAsDouble()));
    erase();
    if (interactive && done < total) {
      int filled = (int) (BAR * done / total);
      String bar = "[" + "#".repeat(filled) + "-".repeat(BAR - filled) + "] " + text;
      drawn = bar.length();
      err.print(bar);
      err.flush();
    } else if (done < total && now - reported > QUIET_NANOS) {
      reported = now;
      err.println(text);
    }
  }

  private void erase() {
    if (drawn > 0) {
      err.print("\r" + " ".repeat(drawn) + "\r");
      err.flush();
      drawn = 0;
    }
  }
}
