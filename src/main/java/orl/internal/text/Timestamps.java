package orl.internal.text;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads and writes times: numbers, ISO 8601 timestamps with a T or a blank, and times of day. */
public final class Timestamps {
  static final double MOST_SECONDS = 1e11;

  private static final Pattern STAMP =
      Pattern.compile(
          "(?:([0-9]{4})[-/]([0-9]{1,2})[-/]([0-9]{1,2})[Tt _])?"
              + "([0-9]{1,2}):([0-9]{1,2}):([0-9]{2})(?:[.,]([0-9]{1,12}))?"
              + " ?(?:[Zz]|UTC|([-+][0-9]{2}(?::?[0-9]{2})?))?");

  /** The fraction tells these from hours and minutes. */
  private static final Pattern MINUTES = Pattern.compile("[0-9]{1,2}:[0-9]{2}[.,][0-9]+");

  private Timestamps() {}

  /** Seconds since 1970, or since midnight if there is no date; NaN for any other text. */
  public static double seconds(String text) {
    String plain = Numbers.ascii(text);
    Matcher stamp = STAMP.matcher(MINUTES.matcher(plain).matches() ? "0:" + plain : plain);
    if (!stamp.matches()) {
      return Double.NaN;
    }
    IntUnaryOperator part = group -> Integer.parseInt(stamp.group(group));
    try {
      LocalDate day =
          stamp.group(1) == null
              ? LocalDate.EPOCH
              : LocalDate.of(part.applyAsInt(1), part.applyAsInt(2), part.applyAsInt(3));
      long whole =
          day.toEpochSecond(
              LocalTime.of(part.applyAsInt(4), part.applyAsInt(5), part.applyAsInt(6)),
              stamp.group(8) == null ? ZoneOffset.UTC : ZoneOffset.of(stamp.group(8)));
      return (double) whole
          + (stamp.group(7) == null ? 0 : Double.parseDouble("." + stamp.group(7)));
    } catch (DateTimeException noSuchTime) {
      return Double.NaN;
    }
  }

  /**
   * A number too large for seconds since 1970 counts their thousandths, millionths or billionths.
   */
  public static double perSecond(double value, double stated) {
    double perSecond = stated;
    while (Math.abs(value) / perSecond > MOST_SECONDS) {
      perSecond *= 1000;
    }
    return perSecond;
  }

  /** The seconds that the last digit of a time stands for. */
  public static double resolution(String text, double perSecond) {
    int mark = Math.max(text.lastIndexOf('.'), text.lastIndexOf(','));
    int end = mark + 1;
    while (mark >= 0 && end < text.length() && Character.isDigit(text.charAt(end))) {
      end++;
    }
    double digit = Math.pow(10, mark + 1 - end);
    return text.contains(":") ? digit : digit / perSecond(Numbers.roughly(text), perSecond);
  }

  /**
   * A later time, spelt as {@code text} is, with more decimals only if it needs them. Empty if
   * {@code text} is no time.
   *
   * @param perSecond how many units of a number make a second
   */
  public static String later(String text, double seconds, double perSecond) {
    String plain = Numbers.ascii(text);
    BigDecimal shift = BigDecimal.valueOf(Math.round(seconds * 1e6), 6);
    if (Double.isNaN(seconds(plain))) {
      double value = Numbers.roughly(plain);
      if (!Double.isFinite(value)) {
        return "";
      }
      BigDecimal time =
          Numbers.isNumber(plain)
              ? new BigDecimal(plain.replace(',', '.'))
              : BigDecimal.valueOf(value);
      String later =
          plus(time, shift.multiply(BigDecimal.valueOf(perSecond(value, perSecond))))
              .toPlainString();
      return plain.contains(",") && Numbers.isNumber(plain) ? later.replace('.', ',') : later;
    }
    boolean minutes = MINUTES.matcher(plain).matches();
    Matcher stamp = STAMP.matcher(minutes ? "0:" + plain : plain);
    String whole = stamp.matches() ? stamp.group() : "";
    BigDecimal fraction =
        plus(new BigDecimal(stamp.group(7) == null ? "0" : "0." + stamp.group(7)), shift);
    String digits = fraction.toPlainString().replaceFirst("^[0-9]*", "");
    String local = whole.substring(0, stamp.end(6));
    LocalDateTime time =
        LocalDateTime.ofEpochSecond(
            (long) seconds(local) + fraction.longValue(), 0, ZoneOffset.UTC);
    int[] parts = {
      time.getYear(),
      time.getMonthValue(),
      time.getDayOfMonth(),
      time.getHour(),
      time.getMinute(),
      time.getSecond()
    };
    StringBuilder out = new StringBuilder(local);
    for (int group = 6; group >= (stamp.group(1) == null ? 4 : 1); group--) {
      String part = Integer.toString(parts[group - 1]);
      out.replace(
          stamp.start(group),
          stamp.end(group),
          "0".repeat(Math.max(0, stamp.group(group).length() - part.length())) + part);
    }
    String rest = whole.substring(stamp.end(stamp.group(7) == null ? 6 : 7));
    return out.substring(minutes && time.getHour() == 0 ? 2 : 0)
        + (whole.contains(",") ? digits.replace('.', ',') : digits)
        + rest;
  }

  private static BigDecimal plus(BigDecimal time, BigDecimal shift) {
    BigDecimal sum = time.add(shift).stripTrailingZeros();
    return sum.setScale(Math.max(sum.scale(), Math.max(0, time.scale())));
  }
}
