package orl.internal.cli.option;

import java.util.regex.Pattern;
import orl.internal.support.BadInputException;
import orl.internal.support.Decimals;
import orl.internal.support.Limits;
import orl.internal.support.Progress;

/** A length of time as the user gave it: {@code 60} steps or {@code 2s}. */
public record TimeSpan(double amount, boolean inSeconds) {
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?([0-9]+\\.?[0-9]*|\\.[0-9]+)([eE][-+]?[0-9]+)?");

  public static TimeSpan parse(String text) {
    boolean inSeconds = text.endsWith("s");
    String digits = inSeconds ? text.substring(0, text.length() - 1) : text;
    double amount = NUMBER.matcher(digits).matches() ? Double.parseDouble(digits) : -1;
    Limits.check(
        amount >= 0 && amount <= 1e9 && (inSeconds || amount == Math.rint(amount)),
        "a time",
        "whole steps such as 60, or seconds such as 2s",
        text);
    return new TimeSpan(amount, inSeconds);
  }

  /** A plain number, or {@code inf}. */
  public static double number(String text) {
    if (text.equalsIgnoreCase("inf") || text.equalsIgnoreCase("infinity")) {
      return Double.POSITIVE_INFINITY;
    }
    if (!NUMBER.matcher(text).matches()) {
      throw new BadInputException("'" + text + "' is not a number");
    }
    return Double.parseDouble(text);
  }

  /**
   * The nearest whole number of steps, and at least one unless the span is zero. Says if it rounds.
   */
  public int steps(String flag, double stepsPerSecond, Progress progress) {
    double exact = inSeconds ? amount * stepsPerSecond : amount;
    long steps = exact == 0 ? 0 : Math.max(1, Math.round(exact));
    Limits.check(steps <= Limits.HORIZON, flag, "at most " + Limits.HORIZON + " steps", steps);
    if (Math.abs((double) steps - exact) > 1e-6) {
      progress.note(
          flag
              + " "
              + Decimals.brief(amount)
              + "s is taken as "
              + Decimals.count(steps, "step")
              + " ("
              + Decimals.brief((double) steps / stepsPerSecond)
              + " s)");
    }
    return (int) steps;
  }
}
