package orl.internal.cli.command;

import java.io.BufferedWriter;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.TimeUnit;
import orl.internal.support.Decimals;
import orl.internal.support.Progress;

/** The three standard streams. Results go to {@code out}, all else to {@code err}. */
public final class Terminal implements Progress {
  private static final int BAR = 30;
  private static final long QUIET_NANOS = TimeUnit.SECONDS.toNanos(30);

  private final InputStream in;
  private final PrintWriter out;
  private final PrintWriter err;
  private final boolean interactive;
  private int drawn;
  private long started;
  private long reported;

  /** {@code interactive} tells whether {@code err} is a terminal, on which a bar can be redrawn. */
  public Terminal(InputStream in, OutputStream out, OutputStream err, boolean interactive) {
    this.in = in;
    this.out =
        new PrintWriter(
            new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8), 1 << 16));
    this.err = new PrintWriter(new OutputStreamWriter(err, StandardCharsets.UTF_8), true);
    this.interactive = interactive;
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
      started = now;
      reported = now;
    }
    String text =
        Decimals.format("%,d of %,d %s", done, total, what)
            + (done == 0
                ? ""
                : Decimals.format(
                    ", %.0f s left",
                    (double) (now - started) / 1e9 * (double) (total - done) / (double) done));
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
