package orl.internal.evaluate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import orl.internal.support.Decimals;

/**
 * A table of scores, as text for a terminal or a paper. Its first column holds the user's names.
 */
public record ScoreTable(
    String caption, List<String> header, List<List<String>> rows, List<String> notes) {
  /** As {@code --table} takes them. */
  public enum Style {
    text,
    markdown,
    latex
  }

  public String format(Style style) {
    return switch (style) {
      case text -> text();
      case markdown -> markdown();
      case latex -> latex();
    };
  }

  private Stream<List<String>> lines(UnaryOperator<String> escape) {
    return Stream.concat(Stream.of(header), rows.stream())
        .map(
            row ->
                row.stream().map(cell -> escape.apply(cell.replaceAll("\\p{Cc}", "?"))).toList());
  }

  private String text() {
    int[] widths =
        IntStream.range(0, header.size())
            .map(
                column ->
                    lines(cell -> cell)
                        .mapToInt(row -> Math.max(1, row.get(column).length()))
                        .max()
                        .orElseThrow())
            .toArray();
    String layout =
        "%-"
            + widths[0]
            + "s"
            + Arrays.stream(widths)
                .skip(1)
                .mapToObj(width -> "  %" + width + "s")
                .collect(Collectors.joining());
    return caption
        + "\n\n"
        + lines(cell -> cell)
            .map(row -> Decimals.format(layout, row.toArray()) + "\n")
            .collect(Collectors.joining())
        + "\n"
        + String.join("\n", notes);
  }

  private String markdown() {
    UnaryOperator<String> escape = text -> text.replaceAll("[\\\\|*_`<>\\[\\]&]", "\\\\$0");
    List<String> table =
        new ArrayList<>(lines(escape).map(row -> "| " + String.join(" | ", row) + " |").toList());
    table.add(1, "|---" + "|---:".repeat(header.size() - 1) + "|");
    return escape.apply(caption)
        + "\n\n"
        + String.join("\n", table)
        + "\n\n"
        + escape.apply(String.join("\n", notes));
  }

  /** It needs the package booktabs. */
  private String latex() {
    List<String> table =
        new ArrayList<>(
            lines(cell -> escapeLatex(cell).replaceAll("(?<![\\w-])-(?=\\d)", "\\$-\\$"))
                .map(
                    row ->
                        "{"
                            + row.get(0)
                            + "} & "
                            + String.join(" & ", row.subList(1, row.size()))
                            + " \\\\")
                .toList());
    if (rows.size() > 1) {
      table.add(table.size() - 1, "\\midrule");
    }
    table.add(1, "\\midrule");
    return Decimals.format(
        """
        \\begin{table*}
        \\centering\\footnotesize\\setlength{\\tabcolsep}{4pt}
        \\caption{%s}\\smallskip
        \\begin{tabular}{l%s}
        \\toprule
        %s
        \\bottomrule
        \\end{tabular}
        \\end{table*}\
        """,
        escapeLatex(caption + " " + String.join(" ", notes)).replace("--", "-{}-"),
        "r".repeat(header.size() - 1),
        String.join("\n", table));
  }

  private static String escapeLatex(String text) {
    return Pattern.compile("[\\\\~^<>|&%$#_{}]")
        .matcher(text)
        .replaceAll(
            found ->
                Matcher.quoteReplacement(
                    "&%$#_{}".contains(found.group())
                        ? "\\" + found.group()
                        : "\\texttt{\\char" + (int) found.group().charAt(0) + "}"));
  }
}
