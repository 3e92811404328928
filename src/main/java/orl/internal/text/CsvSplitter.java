package orl.internal.text;

/**
 * Splits delimited text. Unlike a CSV library, it loses only the one line when a quotation mark is
 * not closed, and never waits on a pipe for the rest of a cell.
 */
final class CsvSplitter implements Splitter {
  private static final int UNCLOSED = -1;

  private final Lines lines;
  private final byte delimiter;
  private final byte[] unquoted = new byte[Lines.MOST_BYTES];

  CsvSplitter(Lines lines, char delimiter) {
    this.lines = lines;
    this.delimiter = (byte) delimiter;
  }

  @Override
  public boolean next(Cells cells) {
    if (!lines.next()) {
      return false;
    }
    cells.line = lines.number();
    if (!splitPlain(cells) && splitQuoted(cells, lines.end) == UNCLOSED) {
      int end = lines.isLive() ? UNCLOSED : splitQuoted(cells, lines.lookAhead());
      if (end == UNCLOSED) {
        throw lines.fault("a quotation mark is not closed");
      }
      lines.extendTo(end);
    }
    return true;
  }

  /** Splits in place; false if the line has a quotation mark. */
  private boolean splitPlain(Cells cells) {
    byte[] bytes = lines.buffer;
    int end = lines.end;
    int from = lines.start;
    cells.bytes = bytes;
    cells.count = 0;
    for (int at = from; at < end; at++) {
      if (bytes[at] == delimiter) {
        cells.addTrimmed(from, at);
        from = at + 1;
      } else if (bytes[at] == '"') {
        return false;
      }
    }
    cells.addTrimmed(from, end);
    return true;
  }

  /** Returns where the row ends, which is on a later line if a quoted cell has line breaks. */
  private int splitQuoted(Cells cells, int limit) {
    byte[] bytes = lines.buffer;
    cells.bytes = unquoted;
    cells.count = 0;
    int from = 0;
    int filled = 0;
    boolean quoted = false;
    boolean begun = false;
    int at = lines.start;
    for (; at < limit && (quoted || !isLineEnd(bytes[at])); at++) {
      byte b = bytes[at];
      byte after = at + 1 < limit ? bytes[at + 1] : (byte) '\n';
      if (b == '"' && quoted && after == '"') {
        unquoted[filled++] = bytes[at++];
      } else if (b == '"' && (quoted || !begun)) {
        if (quoted && at > lines.end && after != delimiter && !isLineEnd(after)) {
          return UNCLOSED; // This mark opens a cell of a later row.
        }
        quoted = !quoted;
        begun = true;
      } else if (b == delimiter && !quoted) {
        cells.addTrimmed(from, filled);
        from = filled;
        begun = false;
      } else {
        unquoted[filled++] = b;
        begun |= !Cells.isBlank(b);
      }
    }
    cells.addTrimmed(from, filled);
    return quoted ? UNCLOSED : at;
  }

  private static boolean isLineEnd(byte b) {
    return b == '\n' || b == '\r';
  }
}
