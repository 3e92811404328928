package orl.internal.method.site;

import java.util.Arrays;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.SceneScale;
import orl.internal.method.paper.OrlSettings;

/** Axes that are turned and moved, so that a test can speak of "ahead" and "aside" in metres. */
record Axes(double angle) {
  static final LiveSettings SETTINGS = new LiveSettings(OrlSettings.PAPER, 30, 2, 120, 0.9, 1);
  static final SceneScale SCALE = new SceneScale(true);

  double x(double ahead, double aside) {
    return ahead * Math.cos(angle) - aside * Math.sin(angle);
  }

  double y(double ahead, double aside) {
    return ahead * Math.sin(angle) + aside * Math.cos(angle);
  }

  /** Someone who has long moved at this velocity. */
  Motion person(double ahead, double aside, double speedAhead, double speedAside) {
    double pixels = SCALE.pixelsPerMetre();
    return steady(
        pixels * (40.5 + x(ahead, aside)),
        pixels * (-17.5 + y(ahead, aside)),
        x(speedAhead, speedAside),
        y(speedAhead, speedAside),
        0,
        0);
  }

  /** At a place in pixels, with one velocity over all spans. */
  static Motion steady(
      double x, double y, double vx, double vy, double youth, double unsteadiness) {
    double[][] velocities = new double[2][Motion.VELOCITIES.size()];
    Arrays.fill(velocities[0], vx);
    Arrays.fill(velocities[1], vy);
    return new Motion(
        x,
        y,
        SCALE.pixelsPerMetre(),
        velocities[0],
        velocities[1],
        vx,
        vy,
        0,
        0,
        youth,
        unsteadiness);
  }

  /** A cue, as ahead and aside. */
  double[] cue(Context context, Context.Cue cue) {
    double x = context.x(cue);
    double y = context.y(cue);
    return new double[] {x * x(1, 0) + y * y(1, 0), x * x(0, 1) + y * y(0, 1)};
  }
}
