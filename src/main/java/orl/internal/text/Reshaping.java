package orl.internal.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.io.SequenceInputStream;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Gives a row a line to inputs that lack it: a JSON array, and a table with a line for each column.
 */
final class Reshaping {
  private static final int HEAD = 2048;
  private static final int MOST_COLUMNS = 8;
  private static final int LEAST_ROWS = 20;
  private static final int MOST_TRANSPOSED_BYTES = 64 << 20;
  private static final String BOM = "(?:\u00ef\u00bb\u00bf)?";

  /** An array of objects, by itself or as the first list in an object. */
  private static final Pattern ARRAY =
      Pattern.compile(BOM + "\\s*+(?:(?:```|//|#).*+\\s*+)*+(?:\\{[^\\[{}]*+)?\\[\\s*+\\{");

  private static final Pattern LIVE_ARRAY = Pattern.compile(BOM + "\\s*+\\[\\s*+\\{");
  private static final Pattern LONG_ROW =
      Pattern.compile(
          "(?m)^"
              + BOM
              + " *+(?:[\\w \"]++[,;\t])?+(?:[ \"]*+[-+]?+[0-9][-+0-9.eE]*+\"?+[,;\t ]){19}");

  private Reshaping() {}

  /** Reads no more of a live stream than it must. */
  static InputStream open(InputStream in, boolean live, Consumer<String> notes) throws IOException {
    PushbackInputStream text = new PushbackInputStream(in, HEAD);
    String head = live ? "" : new String(text.readNBytes(HEAD), ISO_8859_1);
    Matcher array = (live ? LIVE_ARRAY : ARRAY).matcher(head);
    for (int b;
        live
            && head.length() < HEAD
            && !array.lookingAt()
            && (array.hitEnd() || head.length() < 3)
            && (b = text.read()) >= 0; ) {
      head += (char) b;
      array.reset(head);
    }
    text.unread(head.getBytes(ISO_8859_1));
    // JSON Lines may have a list in each line, but then the first line closes its object.
    if (array.lookingAt() && !isJsonLines(head)) {
      return new JsonArrayLines(text);
    }
    return !live && LONG_ROW.matcher(head).find() ? transposed(text, notes) : text;
  }

  private static boolean isJsonLines(String head) {
    return Pattern.compile(BOM + "\\s*+\\{[^\n]*},?\\s*\n\\s*\\{").matcher(head).lookingAt();
  }

  /** The input as it is, unless it is a title and a few long lines with equal numbers of cells. */
  private static InputStream transposed(InputStream in, Consumer<String> notes) throws IOException {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    long breaks = 0;
    byte[] chunk;
    do {
      chunk = in.readNBytes(1 << 16);
      all.write(chunk);
      breaks += new String(chunk, ISO_8859_1).chars().filter(c -> c == '\n').count();
    } while (chunk.length > 0 && breaks < 100 && all.size() < MOST_TRANSPOSED_BYTES);
    List<List<String>> columns =
        chunk.length > 0
            ? List.of()
            : SmallTable.split(
                all.toString(UTF_8)
                    .lines()
                    .filter(line -> line.split("[,;\t ]+", -1).length >= LEAST_ROWS)
                    .toList());
    if (columns.size() < 3
        || columns.size() > MOST_COLUMNS
        || columns.stream().anyMatch(column -> column.size() != columns.get(0).size())) {
      return new SequenceInputStream(new ByteArrayInputStream(all.toByteArray()), in);
    }
    in.close();
    notes.accept("each of its " + columns.size() + " long lines is read as a column");
    String rows =
        IntStream.range(0, columns.get(0).size())
            .mapToObj(
                at ->
                    columns.stream()
                        .map(column -> column.get(at))
                        .collect(Collectors.joining(";", "", "\n")))
            .collect(Collectors.joining());
    return new ByteArrayInputStream(rows.getBytes(UTF_8));
  }
}
