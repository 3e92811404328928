package orl.internal.method.site;

import orl.internal.method.live.State;

/**
 * Where and at what scale a forecast was made. It turns a position in pixels into the mean velocity
 * that leads there by the horizon, in metres a second.
 *
 * @param reach the pixels that 1 m/s covers by the horizon
 */
record Origin(double x, double y, double reach) {
  double velocityX(double position) {
    return (position - x) / reach;
  }

  double velocityY(double position) {
    return (position - y) / reach;
  }

  Origin transfer(State state) {
    return new Origin(state.number("x", x), state.number("y", y), state.number("reach", reach));
  }
}
