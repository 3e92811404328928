package orl.internal.method.site;

import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.SceneScale;
import orl.internal.method.paper.OrlSettings;

/** Axes that are turned and moved, so that a test can speak of "ahead" and "aside" in metres. */
record Compass(double angle) {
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
    Motion motion = new Motion(SETTINGS);
    motion.pixelsPerMetre = SCALE.pixelsPerMetre();
    motion.x = motion.pixelsPerMetre * (40.5 + x(ahead, aside));
    motion.y = motion.pixelsPerMetre * (-17.5 + y(ahead, aside));
    motion.velocityX = x(speedAhead, speedAside);
    motion.velocityY = y(speedAhead, speedAside);
    motion.driftX = motion.velocityX;
    motion.driftY = motion.velocityY;
    return motion;
  }

  /** One of the hints whose x and y alternate, as ahead and aside. */
  double[] hint(double[] hints, int index) {
    double x = hints[2 * index];
    double y = hints[2 * index + 1];
    return new double[] {x * x(1, 0) + y * y(1, 0), x * x(0, 1) + y * y(0, 1)};
  }
}
