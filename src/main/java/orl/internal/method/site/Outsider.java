package orl.internal.method.site;

import java.util.Set;

/** Weighs the forecast of someone else's model against ours, and learns its bias. */
final class Outsider {
  private static final int HINTS = 20;

  /** A bias that depends on the place is taken to change over this many metres. */
  private static final double WAVE_METRES = 10;

  /** The size of the hints whose coefficients are held more firmly to zero. */
  private static final double SMALL = 0.3;

  final CorrectedBlend blend;

  Outsider(double overlap, Set<Part> parts) {
    blend = new CorrectedBlend(new double[] {1, 0.25}, 0.5, HINTS, 2, overlap, parts);
  }

  /**
   * Leaves the joint forecast in {@link #blend}.
   *
   * @param ours the forecast so far
   * @param theirs the model's forecast in x and y, and then by how much it last missed this walker
   */
  void forecast(CorrectedBlend ours, double[] theirs, Motion motion) {
    blend.expertsX[0] = ours.x;
    blend.expertsY[0] = ours.y;
    blend.expertsX[1] = theirs[0];
    blend.expertsY[1] = theirs[1];
    Hints hints = blend.hints;
    hints.count = 0;
    hints.add(theirs[0] - ours.x, theirs[1] - ours.y);
    hints.addAlong(0, motion.headingX, motion.headingY);
    hints.addScaled(0, motion.standing);
    hints.add(theirs[2], theirs[3]);
    hints.add(theirs[0], theirs[1]);
    hints.add(-theirs[1], theirs[0]);
    hints.add(SMALL * theirs[0], -SMALL * theirs[1]);
    hints.add(SMALL * theirs[1], SMALL * theirs[0]);
    hints.add(ours.x - motion.velocityX, ours.y - motion.velocityY);
    hints.add(SMALL * motion.headingX, SMALL * motion.headingY);
    hints.add(SMALL, 0);
    hints.add(0, SMALL);
    for (double place : new double[] {motion.x, motion.y}) {
      double phase = place / (WAVE_METRES * motion.pixelsPerMetre);
      for (double wave : new double[] {StrictMath.sin(phase), StrictMath.cos(phase)}) {
        hints.add(SMALL / 3 * wave, 0);
        hints.add(0, SMALL / 3 * wave);
      }
    }
    blend.forecast();
  }
}
