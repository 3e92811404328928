package orl.internal.method.futures;

import orl.internal.method.learn.Plane;

/** Sums on whole paths. */
final class PathSums {
  private PathSums() {}

  /**
   * Which of some paths lies nearest to the truth, by the mean distance over all steps.
   *
   * @param weights paths whose weight is 0 are passed over
   */
  static int nearest(double[] paths, double[] weights, double[] truth, int[] steps) {
    int nearest = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int k = 0; k < weights.length; k++) {
      double sum = 0;
      for (int h = 0, at = k * truth.length; h < steps.length; h++, at += 2) {
        // A learned step stands for half of the steps on either side of it.
        int after = h + 1 < steps.length ? steps[h + 1] : steps[h] + 1;
        int before = h > 0 ? steps[h - 1] : 0;
        sum +=
            (after - before)
                * Plane.length(paths[at] - truth[2 * h], paths[at + 1] - truth[2 * h + 1]);
      }
      if (weights[k] > 0 && sum < least) {
        least = sum;
        nearest = k;
      }
    }
    return nearest;
  }

  /** Turns and scales points in place, by multiplying them by the complex number (re, im). */
  static double[] multiply(double[] points, double re, double im) {
    for (int j = 0; j < points.length; j += 2) {
      double x = points[j];
      points[j] = re * x - im * points[j + 1];
      points[j + 1] = im * x + re * points[j + 1];
    }
    return points;
  }
}
