package orl.internal.figure;

import java.util.Arrays;
import java.util.List;
import orl.internal.support.Decimals;

/** Errors over two settings: the lighter, the better. */
public final class Heatmap {
  private static final int KEYS = 4;
  private static final int MOST_NUMBERED = 9;

  /** A setting's name, and its values as text. */
  public record Side(String name, List<String> values) {}

  private Heatmap() {}

  /** {@code errors} is by x and then y, and finite. */
  public static Figure of(String title, String measure, Side x, Side y, double[][] errors) {

    double[] z = Arrays.stream(errors).flatMapToDouble(Arrays::stream).toArray();
    double least = Arrays.stream(z).min().orElseThrow();
    // A few diverging settings must not wash out the differences among the good ones.
    double most =
        Math.max(Math.min(Arrays.stream(z).max().orElseThrow(), 3 * least), least * 1.001 + 1e-6);
    int longest = x.values().stream().mapToInt(String::length).max().orElseThrow();
    Chart chart =
        new Chart(
            600,
            Axis.categories(x.name(), x.values(), Math.max(1, 70 / (longest + 1))),
            Axis.categories(y.name(), y.values(), 18),
            width -> 320);
    boolean numbered = Math.max(errors.length, errors[0].length) <= MOST_NUMBERED;
    for (int i = 0; i < errors.length; i++) {
      for (int j = 0; j < errors[i].length; j++) {
        double error = errors[i][j];
        double share = Math.min(1, (error - least) / (most - least));
        chart.box(i - 0.5, j - 0.5, i + 0.5, j + 0.5, shade(share));
        if (numbered) {
          chart.text(number(error), i, j, 0.5, share > 0.5 ? 0xFFFFFF : Pen.BLACK, error == least);
        }
      }
    }
    for (int key = 0; key < KEYS; key++) {
      double share = key / (KEYS - 1.0);
      chart.key(
          (key == 0 ? measure + " " : "")
              + number(least + share * (most - least))
              + (share == 1 ? " or more" : ""),
          shade(share));
    }
    return chart.figure(title, "");
  }

  private static String number(double error) {
    return error < 1e4 ? Decimals.error(error) : Decimals.format("%.0e", error);
  }

  private static Pen shade(double share) {
    return Pen.fill(
        (int) (240 - 232 * share) << 16
            | (int) (246 - 198 * share) << 8
            | (int) (255 - 148 * share));
  }
}
