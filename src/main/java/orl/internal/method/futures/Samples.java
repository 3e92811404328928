package orl.internal.method.futures;

import java.util.Arrays;

/**
 * Weighted sample paths, and their clustering by k-medians. Paths are compared at two steps:
 * halfway and at the horizon. They should be about 1 long there. For one thread; it is reused.
 */
@SuppressWarnings("EnumOrdinal") // Ordinals only index arrays.
final class Samples {
  static final int SOURCES = Source.values().length;

  private static final int ROUNDS = 6;

  /** Each round moves a centre further than Weiszfeld's step, which converges sooner. */
  private static final double OVERSHOOT = 1.8;

  /** Within this distance of a centre, samples pull as on a mean and not on a median. */
  private static final double NEAR = 0.6;

  /** Squared distances are kept in these units, so that rounding them loses nothing that counts. */
  private static final double UNITS = 0x1p30;

  /** Adding and then subtracting this rounds a number to a multiple of 64. */
  private static final double ROUNDER = 0x1p58;

  /** Further samples are outliers, and would leave no low bits for a centre's number. */
  private static final double FARTHEST = 500;

  private int width;
  private int middle;
  private int size;
  private double[] weights = {};
  private int[] sources = {};

  // A sample's path stays where it is: in this array, from this index, with y times this sign.
  private double[][] arrays = {};
  private int[] starts = {};
  private double[] signs = {};

  /** x and y halfway, and x and y at the horizon. */
  private final double[][] probes = new double[4][0];

  /** A sample's squared distance to its nearest centre, plus that centre's number. */
  private double[] nearest = {};

  private double[] pulls = {};

  /**
   * K clusters.
   *
   * @param centres their paths, one after the other
   * @param masses {@code masses[k * SOURCES + s]} is the weight of source s in cluster k, as added
   */
  @SuppressWarnings("ArrayRecordComponent") // Never written to.
  record Clusters(double[] centres, double[] masses) {}

  /**
   * Starts again, for paths of {@code numbers} numbers whose halfway point starts at {@code
   * halfway}.
   */
  void clear(int numbers, int halfway) {
    width = numbers;
    middle = halfway;
    size = 0;
  }

  /** Adds the path that starts at {@code from}, without copying it. A sign of -1 mirrors it. */
  void add(Source source, double weight, double[] paths, int from, double sign) {
    if (size == weights.length) {
      int room = 2 * size + 64;
      weights = Arrays.copyOf(weights, room);
      sources = Arrays.copyOf(sources, room);
      arrays = Arrays.copyOf(arrays, room);
      starts = Arrays.copyOf(starts, room);
      signs = Arrays.copyOf(signs, room);
      Arrays.setAll(probes, d -> Arrays.copyOf(probes[d], room));
      nearest = new double[room];
      pulls = new double[room];
    }
    probes[0][size] = paths[from + middle];
    probes[1][size] = sign * paths[from + middle + 1];
    probes[2][size] = paths[from + width - 2];
    probes[3][size] = sign * paths[from + width - 1];
    double square = 0;
    for (double[] probe : probes) {
      square += probe[size] * probe[size];
    }
    weights[size] = weight;
    sources[size] = source.ordinal();
    arrays[size] = paths;
    starts[size] = from;
    signs[size] = sign;
    size += weight > 0 && square < FARTHEST * FARTHEST ? 1 : 0;
  }

  /** The share of a source's weight that ends further than this from the single forecast. */
  double shareBeyond(Source source, double distance) {
    double all = 1e-9;
    double far = 0;
    for (int i = 0; i < size; i++) {
      if (sources[i] == source.ordinal()) {
        all += weights[i];
        far +=
            probes[2][i] * probes[2][i] + probes[3][i] * probes[3][i] > distance * distance
                ? weights[i]
                : 0;
      }
    }
    return far / all;
  }

  /** Each sample's weight is first multiplied by the factor of its source. */
  Clusters cluster(int count, double[] factors) {
    for (int i = 0; i < size; i++) {
      weights[i] *= factors[sources[i]];
    }
    // Few centres are cheap, and depend much on their seeds, so they get several tries.
    int tries = Math.max(1, 12 / count);
    double[][] best = null;
    double least = Double.POSITIVE_INFINITY;
    for (int attempt = 0; attempt < tries; attempt++) {
      double[][] centres = seed(count, (double) attempt / tries);
      for (int round = 1; round < ROUNDS; round++) {
        move(centres, count > 4 ? OVERSHOOT : 1.2);
        assignAll(centres);
      }
      double cost = 0;
      for (int i = 0; i < size && tries > 1; i++) {
        cost += weights[i] * Math.sqrt(nearest[i]);
      }
      best = cost < least ? centres : best;
      least = Math.min(least, cost);
    }
    if (tries > 1) {
      assignAll(best);
    }
    return wholePaths(count, factors);
  }

  private void assignAll(double[][] centres) {
    Arrays.fill(nearest, 0, size, Double.MAX_VALUE);
    for (int k = 0; k < centres.length; k++) {
      assign(k, centres[k]);
    }
  }

  /**
   * As in k-means++, but with evenly spread numbers in place of random ones. The first centre is
   * the single forecast.
   */
  private double[][] seed(int count, double offset) {
    double[][] centres = new double[count][4];
    Arrays.fill(nearest, 0, size, Double.MAX_VALUE);
    assign(0, centres[0]);
    for (int k = 1; k < count; k++) {
      // With few centres the far samples matter most, and with many the dense ones.
      if (k < 3) {
        for (int i = 0; i < size; i++) {
          pulls[i] = weights[i] * Math.sqrt(nearest[i]);
        }
      } else {
        for (int i = 0; i < size; i++) {
          pulls[i] = weights[i] * Math.sqrt(Math.sqrt(nearest[i]));
        }
      }
      for (int i = 1; i < size; i++) {
        pulls[i] += pulls[i - 1];
      }
      int at =
          Arrays.binarySearch(pulls, 0, size, pulls[size - 1] * ((offset + k * 0.6180339887) % 1));
      at = Math.min(size - 1, at < 0 ? -at - 1 : at);
      for (int d = 0; d < 4; d++) {
        centres[k][d] = probes[d][at];
      }
      assign(k, centres[k]);
    }
    return centres;
  }

  /**
   * Gives centre k the samples to which it is the nearest so far. It has no branch, so it
   * vectorises.
   */
  private void assign(int k, double[] centre) {
    double[] a = probes[0];
    double[] b = probes[1];
    double[] c = probes[2];
    double[] d = probes[3];
    double[] best = nearest;
    double ca = centre[0];
    double cb = centre[1];
    double cc = centre[2];
    double cd = centre[3];
    double number = k;
    for (int i = 0, count = size; i < count; i++) {
      double da = a[i] - ca;
      double db = b[i] - cb;
      double dc = c[i] - cc;
      double dd = d[i] - cd;
      best[i] =
          Math.min(
              best[i],
              (da * da + db * db + dc * dc + dd * dd) * UNITS + ROUNDER - ROUNDER + number);
    }
  }

  private int clusterOf(int sample) {
    return (int) ((long) nearest[sample] & 63);
  }

  /** Weiszfeld's weights, under which a mean is a step towards the median. */
  private void setPulls() {
    for (int i = 0; i < size; i++) {
      pulls[i] = weights[i] / Math.sqrt(nearest[i] * (1 / UNITS) + NEAR * NEAR);
    }
  }

  private void move(double[][] centres, double overshoot) {
    setPulls();
    double[] sums = new double[5 * centres.length];
    for (int i = 0; i < size; i++) {
      int at = 5 * clusterOf(i);
      double pull = pulls[i];
      sums[at] += pull * probes[0][i];
      sums[at + 1] += pull * probes[1][i];
      sums[at + 2] += pull * probes[2][i];
      sums[at + 3] += pull * probes[3][i];
      sums[at + 4] += pull;
    }
    for (int k = 0; k < centres.length; k++) {
      for (int d = 0; d < 4 && sums[5 * k + 4] > 0; d++) {
        centres[k][d] += overshoot * (sums[5 * k + d] / sums[5 * k + 4] - centres[k][d]);
      }
    }
  }

  private Clusters wholePaths(int count, double[] factors) {
    setPulls();
    double[] centres = new double[count * width];
    double[] totals = new double[count];
    double[] masses = new double[count * SOURCES];
    for (int i = 0; i < size; i++) {
      int k = clusterOf(i);
      totals[k] += pulls[i];
      masses[k * SOURCES + sources[i]] += weights[i] / factors[sources[i]];
      double[] path = arrays[i];
      double pullX = pulls[i];
      double pullY = pulls[i] * signs[i];
      for (int from = starts[i], to = k * width, end = to + width; to < end; from += 2, to += 2) {
        centres[to] += pullX * path[from];
        centres[to + 1] += pullY * path[from + 1];
      }
    }
    for (int k = 0; k < count; k++) {
      for (int at = k * width; at < (k + 1) * width && totals[k] > 0; at++) {
        centres[at] /= totals[k];
      }
    }
    return new Clusters(centres, masses);
  }
}
