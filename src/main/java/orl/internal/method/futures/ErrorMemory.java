package orl.internal.method.futures;

import java.util.Arrays;
import java.util.stream.Stream;
import orl.internal.method.live.State;

/**
 * The errors of a scene's latest forecasts, as whole paths in each walker's own frame and scale.
 * Each has a key that describes the walker's motion. Each class of speed has a ring of its own, so
 * that people who stand do not push out those who walk.
 */
final class ErrorMemory {
  private static final int KEYS = 3;

  /** In metres a second. */
  private static final double[] SPEED_CLASSES = {0.2, 0.8};

  private static final int PER_CLASS = 1024;

  /** About this many of the nearest errors are used. */
  private static final int WANTED = 200;

  private static final double WEIGHT = 0.12;

  /** Distances between keys are counted in this many bins, of which 64 make a unit. */
  private static final int BINS = 256;

  private static final class Ring {
    final double[][] keys = new double[KEYS][0];
    double[] paths = {};
    double[] weights = {};
    long count;

    int size() {
      return (int) Math.min(count, PER_CLASS);
    }
  }

  private final int width;
  private final Ring[] rings =
      Stream.generate(Ring::new).limit(SPEED_CLASSES.length + 1).toArray(Ring[]::new);

  ErrorMemory(int width) {
    this.width = width;
  }

  static double[] key(double speed, Situation now) {
    return new double[] {
      0.8 * StrictMath.log(speed + 0.1), StrictMath.log(now.unsteadiness() + 0.05), 3 * now.youth()
    };
  }

  void add(double speed, double[] key, double[] error, double weight) {
    Ring ring = rings[speed < SPEED_CLASSES[0] ? 0 : speed < SPEED_CLASSES[1] ? 1 : 2];
    int at = (int) (ring.count++ % PER_CLASS);
    if (at == ring.weights.length) {
      int room = Math.min(PER_CLASS, 2 * at + 16);
      ring.paths = Arrays.copyOf(ring.paths, room * width);
      ring.weights = Arrays.copyOf(ring.weights, room);
      Arrays.setAll(ring.keys, d -> Arrays.copyOf(ring.keys[d], room));
    }
    for (int d = 0; d < KEYS; d++) {
      ring.keys[d][at] = key[d];
    }
    ring.weights[at] = weight;
    System.arraycopy(error, 0, ring.paths, at * width, width);
  }

  /** Adds the errors whose keys are nearest to {@code key}, and their mirror images. */
  void sample(double[] key, Samples out) {
    double[][] distances = new double[rings.length][];
    int[] histogram = new int[BINS];
    for (int r = 0; r < rings.length; r++) {
      distances[r] = distances(rings[r], key);
      for (double distance : distances[r]) {
        histogram[Math.min(BINS - 1, (int) distance)]++;
      }
    }
    int limit = 0;
    int found = 0;
    while (limit < BINS - 1 && found < WANTED) {
      found += histogram[limit++];
    }
    // Where many are equally near, as people who stand are, only some are taken.
    int every = 1 + found / (2 * WANTED);
    for (int r = 0, seen = 0; r < rings.length; r++) {
      Ring ring = rings[r];
      for (int i = 0; i < distances[r].length; i++) {
        if (distances[r][i] < limit && seen++ % every == 0) {
          double weight = WEIGHT * ring.weights[i] * (1 - 0.5 * distances[r][i] / limit);
          out.add(Source.PAST_ERRORS, weight, ring.paths, i * width, 1);
          out.add(Source.PAST_ERRORS, weight, ring.paths, i * width, -1);
        }
      }
    }
  }

  private static double[] distances(Ring ring, double[] key) {
    double[] a = ring.keys[0];
    double[] b = ring.keys[1];
    double[] c = ring.keys[2];
    double ka = key[0];
    double kb = key[1];
    double kc = key[2];
    double[] distances = new double[ring.size()];
    for (int i = 0; i < distances.length; i++) {
      distances[i] =
          64
              * Math.sqrt(
                  (a[i] - ka) * (a[i] - ka)
                      + (b[i] - kb) * (b[i] - kb)
                      + (c[i] - kc) * (c[i] - kc));
    }
    return distances;
  }

  void transfer(State state) {
    for (int r = 0; r < rings.length; r++) {
      Ring ring = rings[r];
      state.group(
          "speed class " + r,
          group -> {
            ring.count = group.whole("count", ring.count);
            ring.paths = group.array("paths", ring.paths);
            ring.weights = group.array("weights", ring.weights);
            Arrays.setAll(ring.keys, d -> group.array("key " + d, ring.keys[d]));
          });
    }
  }
}
