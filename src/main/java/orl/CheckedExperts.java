package orl;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import orl.internal.method.live.PathSource;
import orl.internal.support.BadInputException;
import orl.internal.support.Limits;

/** A program's experts as the methods take them: checked, and in pixels. */
record CheckedExperts(Experts experts, int past, double scale) implements PathSource {
  /** Whether these are 2 or 3 finite numbers of a sane size. */
  static boolean isPosition(double[] position) {
    return position.length >= 2
        && position.length <= 3
        && Arrays.stream(position).allMatch(value -> Math.abs(value) <= 1e9);
  }

  /** Turns {@code [a][b]} into {@code [b][a]}, divided by {@code scale}. */
  static double[][] transposed(double[][] values, double scale) {
    return IntStream.range(0, values[0].length)
        .mapToObj(b -> Arrays.stream(values).mapToDouble(row -> row[b] / scale).toArray())
        .toArray(double[][]::new);
  }

  @Override
  public Optional<Paths> start(String track, long frame, double[][] before, double pixelsPerMetre) {
    return Limits.given(
            experts.start(track, frame, transposed(before, scale)), "what Experts.start returns")
        .map(advice -> new Checked(advice, scale));
  }

  private static final class Checked implements Paths {
    private final Advice advice;
    private final double scale;
    private final int reach;
    private int experts;

    Checked(Advice advice, double scale) {
      this.advice = advice;
      this.scale = scale;
      reach = Math.min(advice.reach(), Integer.MAX_VALUE - 2 * Limits.HORIZON);
      Limits.check(reach >= 0, "the advice's reach", "0 or more", reach);
    }

    @Override
    public int reach() {
      return reach;
    }

    @Override
    public double[][] at(int step, double[] latest) {
      double[][] points =
          advice.at(step, Arrays.stream(latest).map(value -> value / scale).toArray());
      Limits.given(points, "what Advice.at returns");
      Limits.checkCount("the number of experts", points.length, Limits.EXPERTS);
      Limits.check(
          step == 0 || points.length == experts,
          "the number of experts",
          "the same at every step",
          points.length);
      experts = points.length;
      for (int i = 0; i < points.length; i++) {
        if (points[i].length != latest.length || !isPosition(points[i])) {
          throw new BadInputException(
              "expert "
                  + i
                  + " must give "
                  + latest.length
                  + " finite numbers within 1e9 for step "
                  + step);
        }
      }
      return Arrays.stream(points)
          .map(point -> Arrays.stream(point).map(value -> value * scale).toArray())
          .toArray(double[][]::new);
    }
  }
}
