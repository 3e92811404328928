package orl.internal.text;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads decimal numbers, with a point or a comma, exactly as Double.parseDouble would. */
final class Numbers {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][+-]?[0-9]{1,3})?");

  /** Digits in groups of three, and then perhaps decimals after another mark. */
  private static final Pattern GROUPED =
      Pattern.compile(
          "[+-]?[1-9][0-9]{0,2}([., '\u2019])[0-9]{3}(?:\\1[0-9]{3})*(?:(?!\\1)[.,][0-9]*)?");

  private static final int MOST_CHARACTERS = 400;

  /** Up to here, digits and powers of ten are exact doubles, so their quotient rounds rightly. */
  private static final int EXACT_DIGITS = 15;

  private static final double[] POWERS = {
    1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
  };

  /** The last number's decimal mark; 0 if it had none. */
  byte mark;

  /** How many characters followed the mark. */
  int decimals;

  /** Whether its mark may as well part thousands, as in 1,150 and 1.150. */
  boolean ambiguous;

  /** The number in {@code bytes[from, to)}, or NaN if that is anything else. */
  double parse(byte[] bytes, int from, int to) {
    boolean negative = from < to && bytes[from] == '-';
    long digits = 0;
    int count = 0;
    int point = -1;
    for (int at = negative ? from + 1 : from; at < to; at++) {
      int digit = bytes[at] - '0';
      if (digit >= 0 && digit <= 9) {
        digits = 10 * digits + digit;
        count++;
      } else if (point < 0 && (bytes[at] == '.' || bytes[at] == ',')) {
        point = at;
      } else {
        return parseSlowly(bytes, from, to);
      }
    }
    if (count == 0 || count > EXACT_DIGITS) {
      return parseSlowly(bytes, from, to);
    }
    mark = point < 0 ? 0 : bytes[point];
    decimals = point < 0 ? 0 : to - point - 1;
    ambiguous =
        decimals == 3 && count > 3 && count <= 6 && bytes[negative ? from + 1 : from] != '0';
    double value = point < 0 ? (double) digits : (double) digits / POWERS[decimals];
    return negative ? -value : value;
  }

  private double parseSlowly(byte[] bytes, int from, int to) {
    String text = new String(bytes, from, to - from, StandardCharsets.UTF_8);
    // In a code page, the one such byte that a number can have is a no-break space.
    return parseAny(
        text.indexOf(0xfffd) < 0
            ? text
            : new String(bytes, from, to - from, StandardCharsets.ISO_8859_1));
  }

  double parse(String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    return parse(bytes, 0, bytes.length);
  }

  /** With an exponent, full-width digits, grouped thousands, or a minus as accountants write it. */
  private double parseAny(String written) {
    String text = ascii(written);
    if (text.endsWith("-") || (text.startsWith("(") && text.endsWith(")"))) {
      text = "-" + text.substring(text.endsWith("-") ? 0 : 1, text.length() - 1);
    }
    ambiguous = false;
    if (!isNumber(text)) {
      Matcher grouped = GROUPED.matcher(text);
      if (text.length() > MOST_CHARACTERS || !grouped.matches()) {
        return Double.NaN;
      }
      text = text.replace(grouped.group(1), "");
    } else if (text.length() <= "-123,456".length()) {
      ambiguous = GROUPED.matcher(text).matches();
    }
    int point = Math.max(text.indexOf('.'), text.indexOf(','));
    mark = point < 0 ? 0 : (byte) text.charAt(point);
    decimals = point < 0 ? 0 : text.length() - point - 1;
    return Double.parseDouble(text.replace(',', '.'));
  }

  /** A number by itself, with any lone mark taken as decimal; NaN if it is none. */
  static double roughly(String text) {
    return new Numbers().parse(text);
  }

  static String ascii(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFKC)
        .replace('\u2212', '-')
        .replace('\u2013', '-')
        .strip();
  }

  static boolean isNumber(String text) {
    return text.length() <= MOST_CHARACTERS && NUMBER.matcher(text).matches();
  }

  /** Makes "1.0" and "1E+00" the id "1". Other text, such as "007", stays as it is. */
  static String asId(String written) {
    String text = isNumber(ascii(written)) ? ascii(written) : written;
    if ((text.contains(".") || text.contains(",") || text.indexOf('+') > 0) && isNumber(text)) {
      BigDecimal value = new BigDecimal(text.replace(',', '.')).stripTrailingZeros();
      if (value.scale() <= 0 && value.precision() - value.scale() <= EXACT_DIGITS) {
        return value.toPlainString();
      }
    }
    return text;
  }
}
