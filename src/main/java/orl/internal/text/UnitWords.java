package orl.internal.text;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the unit in a heading such as "x (m)", "x/cm" or "time_ms", or in a cell of units. */
public final class UnitWords {
  private static final Pattern LAST_WORD = Pattern.compile("(?:.*[ _/(\\[])?(\\p{L}+)[)\\]]?");

  private UnitWords() {}

  /** One of px, m, cm and mm. */
  public static Optional<String> length(String text) {
    return lastWord(text)
        .map(word -> word.replaceFirst("met(er|re)s?$", "m").replaceFirst("^pixels?$", "px"))
        .map(word -> word.replace("centi", "c").replace("milli", "m"))
        .filter(List.of("px", "m", "cm", "mm")::contains);
  }

  public static boolean isDegrees(String text) {
    return text.contains("°")
        || lastWord(text).filter(word -> word.matches("deg(rees?)?")).isPresent();
  }

  /** How many of a unit of time make a second. */
  public static Optional<Double> perSecond(String text) {
    return lastWord(text.replaceFirst("(?<=\\p{Ll})Ms$", "_ms"))
        .map(
            word ->
                switch (word) {
                  case "s", "sec", "secs", "seconds" -> 1.0;
                  case "ms", "msec", "millis", "milliseconds" -> 1e3;
                  case "us", "μs", "µs", "microseconds" -> 1e6;
                  case "ns", "nanoseconds" -> 1e9;
                  default -> null;
                });
  }

  private static Optional<String> lastWord(String text) {
    Matcher word = LAST_WORD.matcher(text.toLowerCase(Locale.ROOT));
    return word.matches() ? Optional.of(word.group(1)) : Optional.empty();
  }
}
