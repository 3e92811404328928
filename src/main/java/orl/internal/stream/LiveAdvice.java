package orl.internal.stream;

import orl.Advice;
import orl.internal.support.BadInputException;
import orl.internal.support.Limits;

/** The user's advice, checked, in pixels, as {@code [coordinate][expert]}, and without an end. */
final class LiveAdvice {
  private final Advice advice;
  private final double scale;
  private final int reach;
  private int step;
  private double[][] last;
  private double[][] before;

  LiveAdvice(Advice advice, double scale) {
    this.advice = advice;
    this.scale = scale;
    reach = Math.min(advice.reach(), Integer.MAX_VALUE - 2 * Limits.HORIZON);
    Limits.check(reach >= 0, "the advice's reach", "0 or more", reach);
  }

  int reach() {
    return reach;
  }

  /** The advice for the next step; {@code latest} is in pixels. */
  double[][] next(double[] latest) {
    double[][] next = step <= reach ? ask(latest) : straightOn();
    before = step++ == 0 ? next : last;
    last = next;
    return next;
  }

  private double[][] ask(double[] latest) {
    double[] shown = new double[latest.length];
    for (int d = 0; d < shown.length; d++) {
      shown[d] = latest[d] / scale;
    }
    double[][] points = advice.at(step, shown);
    Limits.checkCount("the number of experts", points.length, Limits.EXPERTS);
    Limits.check(
        last == null || points.length == last[0].length,
        "the number of experts",
        "the same at every step",
        points.length);
    double[][] pixels = new double[latest.length][points.length];
    for (int i = 0; i < points.length; i++) {
      if (points[i].length != latest.length || !Tracker.isPlausible(points[i])) {
        throw new BadInputException(
            "expert "
                + i
                + " must give "
                + latest.length
                + " finite numbers within 1e9 for step "
                + step);
      }
      for (int d = 0; d < latest.length; d++) {
        pixels[d][i] = points[i][d] * scale;
      }
    }
    return pixels;
  }

  private double[][] straightOn() {
    double[][] next = new double[last.length][last[0].length];
    for (int d = 0; d < last.length; d++) {
      for (int i = 0; i < last[d].length; i++) {
        next[d][i] = 2 * last[d][i] - before[d][i];
      }
    }
    return next;
  }
}
