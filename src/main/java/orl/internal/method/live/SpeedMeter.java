package orl.internal.method.live;

import java.util.Arrays;

/** Measures a walk's speed once a second, from which {@link SceneScale} judges the scale. */
public final class SpeedMeter {
  private static final int SECONDS = 4;

  /** The x and y at the latest measurements, newest first. */
  private double[] marks = {};

  private long markAge;
  private double speed;
  private boolean straight;

  /** Takes the walk's sample {@code age}, in pixels. */
  public void extend(long age, double[] position, LiveSettings settings) {
    if (age > 0 && age - markAge < settings.steps(1)) {
      return;
    }
    double[] older = marks;
    marks = new double[Math.min(older.length + 2, 2 * SECONDS + 2)];
    System.arraycopy(position, 0, marks, 0, 2);
    System.arraycopy(older, 0, marks, 2, marks.length - 2);
    speed = age == 0 ? 0 : distance(0, 1) * settings.stepsPerSecond() / (double) (age - markAge);
    markAge = age;
    double longest = 0;
    for (int i = 0; 2 * i + 2 < marks.length; i++) {
      longest = Math.max(longest, distance(i, i + 1));
    }
    // Neither a tracker's jitter nor one jump gets this far.
    straight = marks.length > 2 * SECONDS && distance(0, SECONDS) > 0.75 * SECONDS * longest;
  }

  private double distance(int i, int j) {
    double x = marks[2 * i] - marks[2 * j];
    double y = marks[2 * i + 1] - marks[2 * j + 1];
    return Math.sqrt(x * x + y * y);
  }

  /** Hands the scene the latest measurement, once. */
  public void submit(SceneScale scale) {
    scale.add(speed, straight);
    speed = 0;
  }

  public void transfer(State state) {
    markAge = state.whole("mark age", markAge);
    marks =
        state.array(
            "marks", state.has("mark") ? Arrays.copyOf(state.array("mark", marks), 2) : marks);
  }
}
