package orl.internal.support;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Numbers as text, the same in every locale. */
public final class Decimals {
  private static final long MILLION = 1_000_000;

  private Decimals() {}

  /** Six decimals. Tables hold millions of these, and String.format is 20 times slower. */
  public static String six(double value) {
    StringBuilder text = new StringBuilder(20);
    appendSix(text, value);
    return text.toString();
  }

  public static void appendSix(StringBuilder text, double value) {
    if (!(Math.abs(value) < 1e9)) {
      text.append(format("%.6f", value));
      return;
    }
    long millionths = Math.round(Math.abs(value) * MILLION);
    int point =
        text.append(value < 0 && millionths > 0 ? "-" : "").append(millionths / MILLION).length();
    text.append(MILLION + millionths % MILLION).setCharAt(point, '.');
  }

  /** Up to six significant digits, without trailing zeros. */
  public static String brief(double value) {
    if (!Double.isFinite(value)) {
      return value > 0 ? "inf" : String.valueOf(value);
    }
    BigDecimal rounded = new BigDecimal(value, new MathContext(6)).stripTrailingZeros();
    return Math.abs(value) < 1e-6 || Math.abs(value) >= 1e9
        ? rounded.toString()
        : rounded.toPlainString();
  }

  /** An error for a table: two decimals, and three for values under 1. */
  public static String error(double value) {
    return format(Math.abs(value) < 1 ? "%.3f" : "%.2f", value);
  }

  /** Such as "1 walk" or "1,200 walks". */
  public static String count(long count, String noun) {
    return format("%,d %s%s", count, noun, count == 1 ? "" : "s");
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a run-time dependency.
  public static String format(String format, Object... values) {
    return String.format(Locale.ROOT, format, values);
  }
}
