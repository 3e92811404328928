package orl.internal.method.site;

import java.util.List;
import orl.internal.method.kalman.FilterBank;
import orl.internal.method.learn.Plane;
import orl.internal.method.live.History;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.SceneScale;

/**
 * How one walker is moving now. The position is in pixels, and all else in metres and seconds.
 *
 * @param velocitiesX one for each of {@link #VELOCITIES}
 * @param lastSecondX the velocity over the last second, as the constant-velocity baseline has it
 * @param headingX the direction of travel, which shrinks to nothing for someone who stands
 * @param youth from 1 at a walk's start to 0
 * @param unsteadiness how far the velocities disagree
 */
@SuppressWarnings("ArrayRecordComponent") // Never written to.
record Motion(
    double x,
    double y,
    double pixelsPerMetre,
    double[] velocitiesX,
    double[] velocitiesY,
    double lastSecondX,
    double lastSecondY,
    double headingX,
    double headingY,
    double youth,
    double unsteadiness) {
  static final double LOOK_BACK_SECONDS = 2.8;

  /** That of the best Kalman filter; those over {@link #WINDOWS}; that of a smooth filter. */
  static final List<String> VELOCITIES =
      List.of(
          "velocity",
          "velocity 0.4 s",
          "velocity 0.8 s",
          "velocity 1.6 s",
          "velocity 2.8 s",
          "smooth velocity");

  /** The velocity over the longest window. */
  static final int DRIFT = 4;

  private static final double[] WINDOWS = {0.4, 0.8, 1.6, LOOK_BACK_SECONDS};

  /** In metres a second. */
  private static final double SLOW = 0.6;

  /** A filter that takes most of a tracker's jitter away. */
  private static final int SMOOTH = 3;

  /** {@code filter} is the one that does best in this scene. */
  static Motion of(
      History history, FilterBank bank, int filter, SceneScale scale, LiveSettings settings) {
    int now = history.now();
    double pixelsPerMetre =
        scale.pixelsPerMetre(Plane.length(bank.velocity(filter, 0), bank.velocity(filter, 1)));
    double[][] velocities = new double[2][WINDOWS.length + 2];
    double[] lastSecond = new double[2];
    for (int d = 0; d < 2; d++) {
      velocities[d][0] = bank.velocity(filter, d) / pixelsPerMetre;
      for (int i = 0; i < WINDOWS.length; i++) {
        velocities[d][1 + i] = velocity(history, d, WINDOWS[i], settings) / pixelsPerMetre;
      }
      velocities[d][WINDOWS.length + 1] = bank.velocity(SMOOTH, d) / pixelsPerMetre;
      lastSecond[d] = velocity(history, d, 1, settings) / pixelsPerMetre;
    }
    double vx = velocities[0][0];
    double vy = velocities[1][0];
    double squares = 0;
    for (int i = 0; i < velocities[0].length; i++) {
      double dx = velocities[0][i] - vx;
      double dy = velocities[1][i] - vy;
      squares += dx * dx + dy * dy;
    }
    double softSpeed = Math.sqrt(vx * vx + vy * vy + 0.04);
    double seconds = Math.min(now, settings.steps(LOOK_BACK_SECONDS)) / settings.stepsPerSecond();
    return new Motion(
        history.values(0)[now],
        history.values(1)[now],
        pixelsPerMetre,
        velocities[0],
        velocities[1],
        lastSecond[0],
        lastSecond[1],
        vx / softSpeed,
        vy / softSpeed,
        Plane.kernel(seconds * seconds / 2),
        Math.sqrt(squares / velocities[0].length));
  }

  private static double velocity(History history, int d, double seconds, LiveSettings settings) {
    int now = history.now();
    int back = Math.min(settings.steps(seconds), now);
    double[] values = history.values(d);
    return (values[now] - values[now - back]) * settings.stepsPerSecond() / Math.max(1, back);
  }

  double velocityX() {
    return velocitiesX[0];
  }

  double velocityY() {
    return velocitiesY[0];
  }

  /** From 1 for someone who stands now to 0 for someone who walks. */
  double standing() {
    return slowness(0);
  }

  /** Whether the walker sits or stands, and has for as long as is known. */
  boolean rests() {
    return speed(DRIFT) < 0.12 && speed(DRIFT - 1) < 0.2 && speed(DRIFT + 1) < 0.25;
  }

  /** Whether the walker moves much faster than over the last seconds. */
  boolean starts() {
    return speed(DRIFT + 1) > 0.15 + 2 * speed(DRIFT);
  }

  private double speed(int i) {
    return Plane.length(velocitiesX[i], velocitiesY[i]);
  }

  /** Someone whose velocity is not known. */
  static Motion unknown(double[] position, double pixelsPerMetre) {
    double[] zeros = new double[VELOCITIES.size()];
    return new Motion(position[0], position[1], pixelsPerMetre, zeros, zeros, 0, 0, 0, 0, 1, 0);
  }

  /** The same as {@link #standing}, over the longest window. */
  double lingering() {
    return slowness(DRIFT);
  }

  private double slowness(int i) {
    return Plane.kernel(
        (velocitiesX[i] * velocitiesX[i] + velocitiesY[i] * velocitiesY[i]) / (SLOW * SLOW));
  }

  /**
   * Whether the walker could have this mean velocity over so many seconds. Another model's forecast
   * that fails this is an outlier. False for NaN.
   */
  boolean couldAverage(double vx, double vy, double seconds) {
    return Plane.length(vx - lastSecondX, vy - lastSecondY)
        < 3 + 2 * Plane.length(lastSecondX, lastSecondY) + 1 / seconds;
  }

  /** Adds the part of a vector that lies along the heading. */
  void addAlongHeading(double vectorX, double vectorY, Vectors out) {
    double along = vectorX * headingX + vectorY * headingY;
    out.add(along * headingX, along * headingY);
  }
}
