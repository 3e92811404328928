package orl.internal.experts;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import orl.internal.io.Spool;

/**
 * One episode of an experts file.
 *
 * @param scene empty if the file names none
 * @param frame that of t = 0
 * @param spacing frames between knots; 0 for the data's frame step
 * @param where its place in the file, for messages
 * @param coordinates the knots, laid out as in {@link ExpertPaths}
 */
public record StoredPaths(
    String scene,
    String track,
    long frame,
    long spacing,
    int experts,
    int knots,
    String where,
    List<Supplier<double[]>> coordinates) {

  /** Scales the knots in place, and hands them to the spool. */
  public static List<Supplier<double[]>> keep(double[][] knots, double scale, Spool spool) {
    List<Supplier<double[]>> kept = new ArrayList<>();
    for (double[] values : knots) {
      for (int i = 0; i < values.length; i++) {
        values[i] *= scale;
      }
      kept.add(spool.keep(values));
    }
    return kept;
  }

  double stepsPerKnot(long frameStep) {
    return spacing == 0 ? 1 : (double) spacing / (double) frameStep;
  }

  int reach(long frameStep) {
    return ExpertPaths.reach(knots, stepsPerKnot(frameStep));
  }

  public ExpertPaths load(long frameStep) {
    return new ExpertPaths(
        experts,
        stepsPerKnot(frameStep),
        coordinates.stream().map(Supplier::get).toArray(double[][]::new));
  }
}
