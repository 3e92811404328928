package orl.internal.text;

import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.RecordWrapper;
import java.io.Reader;
import java.util.Iterator;
import orl.internal.support.BadInputException;
import orl.internal.support.UnavailableException;

/** Splits delimited text with FastCSV. Each byte travels as one char, so only names get decoded. */
final class CsvSplitter implements Splitter {
  private final Lines lines;
  private final Iterator<Cells> rows;
  private final byte[] bytes = new byte[Lines.MOST_BYTES];
  private Cells cells;
  private int filled;

  /** How many bytes FastCSV has been given since the last row ended. */
  private int given;

  CsvSplitter(Lines lines, char delimiter) {
    this.lines = lines;
    rows =
        CsvReader.builder()
            .fieldSeparator(delimiter)
            .skipEmptyLines(false)
            .ignoreDifferentFieldCount(true)
            .acceptCharsAfterQuotes(true)
            .build(new Handler(), new Feed())
            .iterator();
  }

  @Override
  public boolean next(Cells target) {
    cells = target;
    cells.bytes = bytes;
    cells.count = 0;
    filled = 0;
    given = 0;
    try {
      return rows.hasNext() && rows.next() != null;
    } catch (CsvParseException e) {
      // FastCSV wraps whatever its reader throws.
      if (e.getCause() instanceof BadInputException
          || e.getCause() instanceof UnavailableException) {
        throw (RuntimeException) e.getCause();
      }
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw lines.fault(cells.line, "the row is not valid CSV");
    }
  }

  private final class Handler extends AbstractBaseCsvCallbackHandler<Cells> {
    @Override
    protected void handleField(int index, char[] chars, int offset, int length, boolean quoted) {
      int start = filled;
      for (int i = offset; i < offset + length; i++) {
        bytes[filled++] = (byte) chars[i];
      }
      cells.addTrimmed(start, filled);
      // A quote that follows a space is not one to FastCSV, but it is to whoever typed it.
      int last = cells.count - 1;
      if (!quoted
          && cells.ends[last] - cells.starts[last] >= 2
          && bytes[cells.starts[last]] == '"'
          && bytes[cells.ends[last] - 1] == '"') {
        cells.starts[last]++;
        cells.ends[last]--;
      }
    }

    @Override
    protected RecordWrapper<Cells> buildRecord() {
      return wrapRecord(cells);
    }
  }

  /** Hands over one line at a time, so that line numbers are exact and a pipe is not read ahead. */
  private final class Feed extends Reader {
    private int at = -1;

    @Override
    public int read(char[] chars, int offset, int length) {
      if (at < 0) {
        boolean more = lines.next();
        if (given == 0) {
          cells.line = lines.number();
        } else if (!more || given + lines.end - lines.start > Lines.MOST_BYTES) {
          throw lines.fault(cells.line, "a quotation mark is not closed");
        }
        if (!more) {
          return -1;
        }
        at = lines.start;
      }
      int count = Math.min(length, lines.end - at);
      for (int i = 0; i < count; i++) {
        chars[offset + i] = (char) Byte.toUnsignedInt(lines.buffer[at + i]);
      }
      at += count;
      if (count < length) {
        chars[offset + count++] = '\n';
        at = -1;
      }
      given += count;
      return count;
    }

    @Override
    public void close() {
      // The lines belong to the caller.
    }
  }
}
