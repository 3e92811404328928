package orl.internal.text;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;

/**
 * Rewrites a JSON array of objects as JSON Lines while it is read. In an indented array, each
 * object keeps the number of the line on which it starts.
 */
final class JsonArrayLines extends InputStream {
  private final InputStream in;
  private final byte[] chunk = new byte[1 << 13];
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private InputStream ready = InputStream.nullInputStream();
  private boolean inArray;
  private boolean inString;
  private boolean escaped;
  private int depth;
  private int objectBytes;

  /** Line breaks read, less those written. */
  private long linesBehind;

  JsonArrayLines(InputStream in) {
    this.in = in;
  }

  @Override
  public int read() throws IOException {
    return fill() ? ready.read() : -1;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    return fill() ? ready.read(buffer, offset, length) : -1;
  }

  private boolean fill() throws IOException {
    while (ready.available() == 0) {
      int count = in.read(chunk);
      if (depth > 0 && (count < 0 || objectBytes > Lines.MOST_BYTES)) {
        throw new IOException("an object of the JSON array is not closed, or is too long");
      }
      if (count < 0) {
        return false;
      }
      out.reset();
      for (int i = 0; i < count; i++) {
        take(chunk[i]);
      }
      ready = new ByteArrayInputStream(out.toByteArray());
    }
    return true;
  }

  private void take(byte b) {
    if (b == '\n' || b == '\r') {
      linesBehind += b == '\n' ? 1 : 0;
    } else if (depth > 0) {
      takeInObject(b);
    } else if (b == '[' || b == ']') {
      inArray = b == '[';
    } else if (b == '{' && inArray) {
      for (; linesBehind > 0; linesBehind--) {
        out.write('\n');
      }
      objectBytes = 0;
      takeInObject(b);
    }
  }

  private void takeInObject(byte b) {
    out.write(b);
    objectBytes++;
    inString ^= b == '"' && !escaped;
    escaped = inString && b == '\\' && !escaped;
    depth += inString ? 0 : b == '{' ? 1 : b == '}' ? -1 : 0;
    if (depth == 0) {
      out.write('\n');
      linesBehind--;
    }
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
