package orl.internal.score;

import java.util.Arrays;
import orl.internal.method.Forecasts;
import orl.internal.method.Method;

/**
 * Errors pooled by the time since t = 0, in bins that start at t = k.
 *
 * @param width steps in a bin
 * @param distance {@code [method][bin]}, summed, in pixels
 * @param steps how many steps each bin holds
 */
@SuppressWarnings("ArrayRecordComponent") // Accumulators.
public record ErrorOverTime(int width, double[][] distance, double[] steps) {
  private static final int MOST_BINS = 150;

  public static ErrorOverTime empty(RunDescription setup) {
    int scored = Math.max(1, setup.reach() + 1 - setup.horizon());
    int width = (scored + MOST_BINS - 1) / MOST_BINS;
    int bins = (scored + width - 1) / width;
    return new ErrorOverTime(width, new double[setup.methods().size()][bins], new double[bins]);
  }

  public void add(Forecasts forecasts) {
    for (int t = forecasts.horizon(); t < forecasts.steps(); t++) {
      int bin = (t - forecasts.horizon()) / width;
      steps[bin]++;
      for (int m = 0; m < distance.length; m++) {
        distance[m][bin] += Math.sqrt(forecasts.squaredError(m, t));
      }
    }
  }

  public void add(ErrorOverTime other) {
    for (int bin = 0; bin < steps.length; bin++) {
      steps[bin] += other.steps[bin];
      for (int m = 0; m < distance.length; m++) {
        distance[m][bin] += other.distance[m][bin];
      }
    }
  }

  /** How many bins hold a step. They come first. */
  public int used() {
    return (int) Arrays.stream(steps).filter(count -> count > 0).count();
  }

  /** The step at the middle of a bin. */
  public double centre(int bin, int horizon) {
    return horizon + (double) bin * width + (width - 1) / 2.0;
  }

  public double ade(Method method, int bin) {
    return distance[method.index()][bin] / steps[bin];
  }
}
