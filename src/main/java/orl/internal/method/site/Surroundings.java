package orl.internal.method.site;

import orl.internal.method.live.StateCodec;

/** What a walker last saw of the site, for one horizon. Each array holds x and y of some hints. */
final class Surroundings {
  /** Shared by the walker's horizons. */
  final double[] crowd;

  final double[] habits = new double[Habits.NUMBERS];
  final double[] ground = new double[2 * Ground.HINTS];

  Surroundings(double[] crowd) {
    this.crowd = crowd;
  }

  void transfer(StateCodec state) {
    state.numbers(crowd, habits, ground);
  }
}
