package orl.internal.method.site;

import orl.internal.method.live.State;

/** Some vectors in the plane, in metres a second: the features or the experts of one forecast. */
final class Vectors {
  final double[] x;
  final double[] y;
  private int count;

  Vectors(int size) {
    x = new double[size];
    y = new double[size];
  }

  /** Sets the next one. */
  Vectors add(double nextX, double nextY) {
    x[count] = nextX;
    y[count++] = nextY;
    return this;
  }

  /** Saves or loads any number of them, or null. */
  static Vectors transfer(Vectors vectors, State state, String name) {
    Vectors kept =
        state.has(name + " x") ? new Vectors(state.array(name + " x", null).length) : vectors;
    if (kept != null) {
      state.numbers(name + " x", kept.x);
      state.numbers(name + " y", kept.y);
    }
    return kept;
  }

  /** Saves or loads them; {@code places} are those of {@link State#labels}. */
  Vectors transfer(State state, String name, int[] places) {
    state.numbers(name + " x", x, places);
    state.numbers(name + " y", y, places);
    return this;
  }
}
