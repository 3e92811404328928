package orl;

import java.util.Arrays;
import orl.internal.support.Limits;

/** The experts' paths for one episode of one track: fixed, or generated step by step. */
@FunctionalInterface
public interface Advice {
  /**
   * Where each expert puts the track at a step, as {@code [expert][coordinate]}. It is asked once
   * for each step, in order: for steps 0 to k when the episode starts, and for step t + k when the
   * position at t arrives.
   *
   * @param latest the track's latest position
   */
  double[][] at(int step, double[] latest);

  /**
   * The last step that has advice; by default there is none such. Forecasts beyond it continue each
   * path in a straight line, and when the track gets there a new episode starts.
   */
  default int reach() {
    return Integer.MAX_VALUE;
  }

  /** Fixed paths, as {@code paths[expert][step][coordinate]}. The arrays are not copied. */
  static Advice fixed(double[][][] paths) {
    if (Limits.given(paths, "paths").length == 0
        || paths[0].length == 0
        || Arrays.stream(paths).anyMatch(path -> path.length != paths[0].length)) {
      throw new IllegalArgumentException("there must be at least one path, and all of one length");
    }
    return new Advice() {
      @Override
      public double[][] at(int step, double[] latest) {
        return Arrays.stream(paths).map(path -> path[step]).toArray(double[][]::new);
      }

      @Override
      public int reach() {
        return paths[0].length - 1;
      }
    };
  }
}
