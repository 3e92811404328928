package orl.internal.io;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;

/** CSV as orl writes it: UTF-8, commas and line feeds. */
public final class Csv {
  private static final Pattern FORMULA = Pattern.compile("'*[=+\\-@\\t\\r].*", Pattern.DOTALL);
  private static final Pattern NEGATIVE = Pattern.compile("-[0-9]+");

  private Csv() {}

  /** Flush it when done. */
  public static CsvWriter writer(OutputStream out) {
    return writer(new OutputStreamWriter(out, StandardCharsets.UTF_8));
  }

  public static CsvWriter writer(Writer out) {
    return CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(out);
  }

  /** A user's name for a cell, with an apostrophe in front if a spreadsheet would evaluate it. */
  public static String guard(String name) {
    boolean plain = name.isEmpty() || Character.isLetterOrDigit(name.charAt(0));
    return !plain && FORMULA.matcher(name).matches() && !NEGATIVE.matcher(name).matches()
        ? "'" + name
        : name;
  }

  /** A cell, in quotation marks if it needs them. */
  public static String cell(String text) {
    boolean plain = !text.startsWith("#");
    for (int i = 0; plain && i < text.length(); i++) {
      plain = ",\"\r\n".indexOf(text.charAt(i)) < 0;
    }
    return plain ? text : '"' + text.replace("\"", "\"\"") + '"';
  }

  /** Undoes {@link #guard}. */
  public static String unguard(String cell) {
    return cell.startsWith("'") && FORMULA.matcher(cell).matches() ? cell.substring(1) : cell;
  }
}
