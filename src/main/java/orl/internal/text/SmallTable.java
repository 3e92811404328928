package orl.internal.text;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Splits a table that is read whole and holds no tracks, such as a list of classes or a matrix. */
public final class SmallTable {
  private SmallTable() {}

  /** At most {@code most} lines of a file, in any encoding. */
  public static List<String> lines(Path file, Optional<Charset> encoding, int most) {
    List<String> text = new ArrayList<>();
    try (Lines lines = Lines.open(file, encoding)) {
      while (text.size() < most && lines.next()) {
        text.add(lines.text());
      }
    }
    return text;
  }

  /** The cells of each line that has any. The last such line shows the delimiter. */
  public static List<List<String>> split(List<String> lines) {
    List<String> used =
        lines.stream()
            .map(line -> line.replace("\ufeff", ""))
            .filter(line -> !line.matches("[\\s,;|]*|```\\w*"))
            .toList();
    String last = used.isEmpty() ? "" : used.get(used.size() - 1).strip();
    // In "1,5 2,5" the commas are decimal marks; in "1, 5" and "1,5" they part the cells.
    char delimiter =
        last.contains(";")
            ? ';'
            : last.contains("\t")
                ? '\t'
                : last.contains("|")
                    ? '|'
                    : last.contains(",")
                            && !last.matches("(?:-?[0-9]++(?:,[-+0-9eE]++)?+ ++)++[-+0-9,eE]++")
                        ? ','
                        : ' ';
    return used.stream().map(line -> LayoutFinder.split(line, delimiter)).toList();
  }

  /** The number in a cell, with either decimal mark; NaN for any other text. */
  public static double number(String cell) {
    return Numbers.roughly(cell);
  }
}
