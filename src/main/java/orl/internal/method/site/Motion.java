package orl.internal.method.site;

import java.util.Arrays;
import orl.internal.method.kalman.FilterBank;
import orl.internal.method.live.History;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.SceneScale;

/** How one walker is moving now, in metres and seconds, and the hints that this alone gives. */
final class Motion {
  static final double LOOK_BACK_SECONDS = 2.8;

  /** The seconds over which velocities are taken. */
  private static final double[] WINDOWS = {0.4, 0.8, 1.6, LOOK_BACK_SECONDS};

  /**
   * That of the leading Kalman filter, which stands for all; those of the windows; a smooth one.
   */
  private static final int VELOCITIES = WINDOWS.length + 2;

  static final int HINTS = 3 * VELOCITIES + 6;

  // In metres a second.
  private static final double SLOW = 0.6;
  private static final double USUAL_UNREST = 0.2;

  /** A filter that takes most of a tracker's jitter away. */
  private static final int SMOOTH = 3;

  // In pixels.
  double x;
  double y;
  double pixelsPerMetre;

  double velocityX;
  double velocityY;

  /** The velocity over the longest window. */
  double driftX;

  double driftY;

  /** The velocity over the last second, which is that of the constant-velocity baseline. */
  double lastSecondX;

  double lastSecondY;

  /** The direction of travel, which shrinks to nothing for someone who stands. */
  double headingX;

  double headingY;

  /** From 1 for someone who stands to 0 for someone who walks. */
  double standing;

  /** From 1 at a walk's start to 0. */
  double youth;

  /** How far the velocities over the windows disagree. */
  double unrest;

  private final int[] windows;
  private final int second;
  private final double stepsPerSecond;
  private final double[] velocitiesX = new double[VELOCITIES];
  private final double[] velocitiesY = new double[VELOCITIES];

  Motion(LiveSettings settings) {
    stepsPerSecond = settings.stepsPerSecond();
    second = settings.steps(1);
    windows = Arrays.stream(WINDOWS).mapToInt(settings::steps).toArray();
  }

  private double velocity(double[] values, int now, int window) {
    int back = Math.min(window, now);
    return (values[now] - values[now - back]) * stepsPerSecond / Math.max(1, back);
  }

  /** {@code leader} is the filter that does best in this scene. */
  void update(History history, FilterBank bank, int leader, SceneScale scale) {
    double[] xs = history.values(0);
    double[] ys = history.values(1);
    int now = history.now();
    x = xs[now];
    y = ys[now];
    for (int i = 0; i < windows.length; i++) {
      velocitiesX[1 + i] = velocity(xs, now, windows[i]);
      velocitiesY[1 + i] = velocity(ys, now, windows[i]);
    }
    velocitiesX[0] = bank.velocity(leader, 0);
    velocitiesY[0] = bank.velocity(leader, 1);
    velocitiesX[VELOCITIES - 1] = bank.velocity(SMOOTH, 0);
    velocitiesY[VELOCITIES - 1] = bank.velocity(SMOOTH, 1);
    pixelsPerMetre = scale.pixelsPerMetre(Hints.length(velocitiesX[0], velocitiesY[0]));
    lastSecondX = velocity(xs, now, second) / pixelsPerMetre;
    lastSecondY = velocity(ys, now, second) / pixelsPerMetre;
    double squares = 0;
    for (int i = 0; i < VELOCITIES; i++) {
      velocitiesX[i] /= pixelsPerMetre;
      velocitiesY[i] /= pixelsPerMetre;
      double dx = velocitiesX[i] - velocitiesX[0];
      double dy = velocitiesY[i] - velocitiesY[0];
      squares += dx * dx + dy * dy;
    }
    unrest = Math.sqrt(squares / VELOCITIES);
    velocityX = velocitiesX[0];
    velocityY = velocitiesY[0];
    driftX = velocitiesX[windows.length];
    driftY = velocitiesY[windows.length];

    double square = velocityX * velocityX + velocityY * velocityY;
    headingX = velocityX / Math.sqrt(square + 0.04);
    headingY = velocityY / Math.sqrt(square + 0.04);
    standing = Hints.bell(square / (SLOW * SLOW));
    double seconds = Math.min(now, windows[windows.length - 1]) / stepsPerSecond;
    youth = Hints.bell(seconds * seconds / 2);
  }

  /**
   * Adds {@link #HINTS} hints. {@code baseX} and {@code baseY} are the Kalman filter's forecast. A
   * hint that is added at a quarter of its size has its coefficient held more firmly to zero.
   */
  void addHints(double baseX, double baseY, Hints hints) {
    int first = hints.count;
    hints.add(velocityX / 4, velocityY / 4);
    for (int i = 1; i < VELOCITIES; i++) {
      hints.add(velocitiesX[i] - velocityX, velocitiesY[i] - velocityY);
    }
    double restless = unrest / (unrest + USUAL_UNREST) - 0.4;
    for (int i = first; i < first + VELOCITIES; i++) {
      hints.addScaled(i, restless);
      hints.addAlong(i, headingX, headingY);
    }
    hints.add(velocityX - baseX, velocityY - baseY);
    hints.add(youth * headingX, youth * headingY);
    double lingering = Hints.bell((driftX * driftX + driftY * driftY) / (SLOW * SLOW));
    hints.add(standing * baseX, standing * baseY);
    hints.add(lingering * baseX, lingering * baseY);
    hints.add(restless * baseX, restless * baseY);
    hints.add(youth * baseX, youth * baseY);
  }
}
