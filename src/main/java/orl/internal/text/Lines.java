package orl.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.EOFException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import orl.internal.io.Failures;
import orl.internal.io.Hashes;
import orl.internal.support.BadInputException;

/**
 * A text file, line by line, as bytes. Lines end in LF, CRLF or CR. It reads no further than the
 * line asked for needs, so it can follow a pipe.
 */
public final class Lines implements AutoCloseable {
  public static final int MOST_BYTES = 1 << 16;

  /** The current line is {@code buffer[start, end)}. */
  final byte[] buffer = new byte[2 * MOST_BYTES + 2];

  int start;
  int end;

  private final Path file;
  private final boolean live;
  private final InputStream in;
  private final MessageDigest digest = Hashes.sha256();
  private final Set<String> notes = new LinkedHashSet<>();
  private Runnable beforeWaiting = () -> {};
  private int next;
  private int filled;
  private long number;
  private boolean afterReturn;
  private boolean again;
  private boolean unterminated;

  private boolean overlong;
  private boolean fatalFault;
  private Consumer<String> listener = note -> {};

  private Lines(Path file, InputStream raw, long size, Optional<Charset> encoding, boolean live)
      throws IOException {
    this.file = file;
    this.live = live;
    try {
      in =
          Reshaping.open(
              Decoding.open(new DigestInputStream(raw, digest), size, encoding), live, notes::add);
    } catch (IOException e) {
      raw.close();
      throw e;
    }
  }

  /** {@code encoding} is that of a file that does not show its own. */
  public static Lines open(Path file, Optional<Charset> encoding) {
    try {
      long size = Files.size(file);
      // Java 17's channel streams cannot tell how much of a pipe is ready, which gzip asks.
      InputStream raw =
          Files.isRegularFile(file)
              ? Files.newInputStream(file)
              : new FileInputStream(file.toFile());
      return new Lines(file, raw, size, encoding, false);
    } catch (IOException e) {
      throw Failures.unreadable(file, e);
    }
  }

  /** Follows a stream. {@code beforeWaiting} runs whenever the lines at hand are used up. */
  public static Lines follow(
      InputStream in, String name, Optional<Charset> encoding, Runnable beforeWaiting) {
    try {
      Lines lines = new Lines(Path.of(name), in, Integer.MAX_VALUE, encoding, true);
      lines.beforeWaiting = beforeWaiting;

      return lines;
    } catch (IOException e) {
      throw Failures.unreadable(Path.of(name), e);
    }
  }

  /** Moves to the next line; false at the end. After a line that is too long, it can go on. */
  public boolean next() {
    if (again) {
      again = false;
      return true;
    }
    if (overlong) {
      passLongLine();
    }
    if (afterReturn && (next < filled || refill()) && buffer[next] == '\n') {
      next++;
    }
    int length = 0;
    do {
      int at = endOfLine(next + length);
      length = at - next;
      if (length > MOST_BYTES) {
        overlong = true;
        throw fault(++number, "the line is longer than the limit of " + MOST_BYTES + " bytes");
      }
      if (at < filled) {
        afterReturn = buffer[at] == '\r';
        return take(length, 1);
      }
    } while (refill());
    afterReturn = false;
    unterminated |= length > 0;
    return length > 0 && take(length, 0);
  }

  private void passLongLine() {
    overlong = false;
    do {
      next = endOfLine(next);
    } while (next == filled && refill());
    afterReturn = next < filled && buffer[next++] == '\r';
  }

  private int endOfLine(int from) {
    byte[] bytes = buffer;
    int limit = filled;
    for (int at = from; at < limit; at++) {
      byte b = bytes[at];
      if (b <= '\r' && (b == '\n' || b == '\r')) {
        return at;
      }
    }
    return limit;
  }

  private boolean take(int length, int ending) {
    start = next;
    end = start + length;
    next = end + ending;
    number++;
    // Files joined with cat have byte-order marks on later lines too.
    while (end - start >= 3
        && buffer[start] == (byte) 0xef
        && buffer[start + 1] == (byte) 0xbb
        && buffer[start + 2] == (byte) 0xbf) {
      start += 3;
    }
    return true;
  }

  private boolean refill() {
    discard(next);
    return readMore();
  }

  private void discard(int count) {
    System.arraycopy(buffer, count, buffer, 0, filled - count);
    filled -= count;
    next -= count;
    start -= count;
    end -= count;
  }

  private boolean readMore() {
    beforeWaiting.run();
    try {
      int count = in.read(buffer, filled, buffer.length - filled);
      filled += Math.max(0, count);
      return count > 0;
    } catch (EOFException e) {
      throw fatal(BadInputException.at(file, number + 1, "the packed file is cut short"));
    } catch (IOException e) {
      throw fatal(BadInputException.at(file, number + 1, Failures.reason(e)));
    }
  }

  /**
   * Makes what follows the current line visible in the buffer, which may move the line. A live
   * stream is never waited for.
   *
   * @return where the visible bytes end
   */
  int lookAhead() {
    if (!live && filled - start < MOST_BYTES) {
      discard(start);
      boolean more = true;
      while (more && filled < MOST_BYTES) {
        more = readMore();
      }
    }
    return Math.min(filled, start + MOST_BYTES);
  }

  /** Lets the current line run on to {@code to}, a line ending or the end of what is visible. */
  void extendTo(int to) {
    for (int at = end; at < to; at++) {
      number += buffer[at] == '\n' || (buffer[at] == '\r' && buffer[at + 1] != '\n') ? 1 : 0;
    }
    end = to;
    afterReturn = to < filled && buffer[to] == '\r';
    next = Math.min(filled, to + 1);
  }

  /** The current line and some that follow, without moving on; empty ones are left out. */
  List<String> preview(int most) {
    int limit = lookAhead();
    List<String> lines = new ArrayList<>(List.of(text()));
    for (int from = next, to;
        lines.size() < most && (to = endOfLine(from)) < limit;
        from = to + 1) {
      if (to > from) {
        lines.add(new String(buffer, from, to - from, UTF_8));
      }
    }
    return lines;
  }

  /** Whether this is a stream, whose later lines may not exist yet. */
  public boolean isLive() {
    return live;
  }

  /** Marks a fault as one of the whole input, so that it is not skipped as a bad row. */
  BadInputException fatal(BadInputException fault) {
    fatalFault = true;
    return fault;
  }

  /** Whether the last fault was one of the whole input. */
  public boolean hasFatalFault() {
    return fatalFault;
  }

  /** Makes {@link #next} give the current line once more. */
  public void repeat() {
    again = true;
  }

  public String text() {
    return decode(buffer, start, end);
  }

  /** As UTF-8 or, where the bytes are not that, as Windows-1252, with a note. */
  String decode(byte[] bytes, int from, int to) {
    String text = new String(bytes, from, to - from, UTF_8);
    try {
      if (text.indexOf(0xfffd) >= 0) {
        UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes, from, to - from));
      }
      return text;
    } catch (CharacterCodingException notUtf8) {
      note("not UTF-8, so read as Windows-1252; --encoding names another code page");
      return new String(bytes, from, to - from, Charset.forName("windows-1252"));
    }
  }

  public Path file() {
    return file;
  }

  /** The current line's number, from 1. */
  public long number() {
    return number;
  }

  /** Whether the file's last line has been read and has no line ending. */
  boolean unterminated() {
    return unterminated;
  }

  /** A fault in the current line. */
  public BadInputException fault(String cause) {
    return fault(number, cause);
  }

  BadInputException fault(long line, String cause) {
    return BadInputException.at(
        file,
        line,
        cause + (unterminated && line == number ? "; the file seems to be cut short here" : ""));
  }

  /** Warns a stream's user of a column that seems to hold a model's forecast, which is not read. */
  void checkNoForecast(String heading) {
    if (live && notes.size() < 100 && Column.isForecast(heading)) {
      warn(
          "\""
              + Layout.shorten(heading)
              + "\" seems to be a model's forecast, and is not used; give forecasts with --experts,"
              + " or as \"given\" with --frames");
    }
  }

  public void warn(String doubt) {
    note("warning: " + file + ": " + doubt);
  }

  /** Records something that was assumed about the file, for the user. */
  public void note(String assumption) {
    if (notes.add(assumption)) {
      listener.accept(assumption);
    }
  }

  /** Passes each new note to {@code listener} at once. */
  public void onNote(Consumer<String> listener) {
    this.listener = listener;
  }

  /** Puts the file's name before a note. A warning names its file already. */
  public static String withFile(Path file, String note) {
    return note.startsWith("warning") ? note : file + ": " + note;
  }

  public List<String> notes() {
    return List.copyOf(notes);
  }

  /** The SHA-256 of the file as stored. Call it once, after the last line. */
  public String sha256() {
    return Hashes.hex(digest);
  }

  @Override
  public void close() {
    try {
      in.close();
    } catch (IOException e) {
      throw Failures.unreadable(file, e);
    }
  }
}
