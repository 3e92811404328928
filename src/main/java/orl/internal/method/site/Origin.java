package orl.internal.method.site;

import java.util.Arrays;
import orl.internal.method.live.Lesson;

/**
 * Where and at what scale a forecast was made: what turns positions in pixels into mean velocities
 * in metres a second, and back. Every lesson of orl-plus starts with it.
 *
 * @param reach the pixels that 1 m/s covers by the horizon
 */
record Origin(double x, double y, double reach) {
  static final int NUMBERS = 3;

  static Origin of(Lesson lesson) {
    double[] numbers = lesson.numbers();
    return new Origin(numbers[0], numbers[1], numbers[2]);
  }

  /** The numbers of a lesson: these, and then the parts. */
  double[] with(double[]... parts) {
    int size = NUMBERS;
    for (double[] part : parts) {
      size += part.length;
    }
    double[] numbers = Arrays.copyOf(new double[] {x, y, reach}, size);
    int at = NUMBERS;
    for (double[] part : parts) {
      System.arraycopy(part, 0, numbers, at, part.length);
      at += part.length;
    }
    return numbers;
  }

  /** Fills the parts that were given to {@link #with}. */
  static void unpack(Lesson lesson, double[]... parts) {
    int at = NUMBERS;
    for (double[] part : parts) {
      System.arraycopy(lesson.numbers(), at, part, 0, part.length);
      at += part.length;
    }
  }

  double velocityX(double position) {
    return (position - x) / reach;
  }

  double velocityY(double position) {
    return (position - y) / reach;
  }
}
