package orl.internal.text;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads ISO 8601 timestamps, as written with a T or a blank, and times of day. */
final class Timestamps {
  private static final Pattern STAMP =
      Pattern.compile(
          "(?:([0-9]{4})[-/]([0-9]{1,2})[-/]([0-9]{1,2})[Tt _])?"
              + "([0-9]{1,2}):([0-9]{1,2}):([0-9]{2})(?:[.,]([0-9]{1,12}))?"
              + " ?(?:[Zz]|UTC|([-+][0-9]{2}(?::?[0-9]{2})?))?");

  /** The fraction tells these from hours and minutes. */
  private static final Pattern MINUTES = Pattern.compile("[0-9]{1,2}:[0-9]{2}[.,][0-9]+");

  private Timestamps() {}

  /** Seconds since 1970, or since midnight if there is no date; NaN for any other text. */
  static double seconds(String text) {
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
}
