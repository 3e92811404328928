package orl.internal.method.live;

import java.util.Arrays;
import java.util.Optional;
import orl.internal.support.Decimals;
import orl.internal.tracks.Units;

/**
 * How many pixels make a metre in a scene. Where that is not known, it follows from how fast people
 * have walked so far, so that no forecast depends on a later row.
 */
public final class SceneScale {

  private static final double WALKING_METRES_PER_SECOND = 1.3;
  private static final int REMEMBERED = 2048;

  /** The estimate moves only when it is off by this factor, since each move re-sorts the site. */
  private static final double TOLERANCE = 1.2;

  /** If those who walk straight are this much faster than all, the others are mostly jitter. */
  private static final double JITTER = 3;

  /** The latest speeds, in pixels a second. */
  private static final class Speeds {
    double[] all = {};
    double[] fresh = new double[8];
    int freshCount;

    void add(double speed) {
      fresh = freshCount < fresh.length ? fresh : Arrays.copyOf(fresh, 2 * freshCount);
      fresh[freshCount++] = speed;
    }

    /** Takes in the new ones if there are enough, and returns whether it did. */
    boolean endFrame() {
      if (freshCount <= all.length / 16) {
        return false;
      }
      Arrays.sort(fresh, 0, freshCount);
      int old = Math.max(0, Math.min(all.length, REMEMBERED - freshCount));
      all = Arrays.copyOfRange(all, all.length - old, all.length + freshCount);
      System.arraycopy(fresh, 0, all, old, freshCount);
      freshCount = 0;
      return true;
    }

    void transfer(State state, String name) {
      all = state.array(name, all);
      fresh = state.array("new " + name, Arrays.copyOf(fresh, freshCount));
      freshCount = fresh.length;
      fresh = Arrays.copyOf(fresh, freshCount + 8);
    }
  }

  private final boolean known;
  private final Speeds speeds = new Speeds();
  private final Speeds straightSpeeds = new Speeds();
  private double estimate;
  private boolean overturned;

  public SceneScale(boolean known) {
    this.known = known;
  }

  public boolean isKnown() {
    return known;
  }

  /** False while an unknown scale has had nobody to go by. */
  public boolean isSettled() {
    return known || estimate > 0;
  }

  public double pixelsPerMetre() {
    return estimate > 0 && !known ? estimate : Units.USUAL_PIXELS_PER_METRE;
  }

  /** The scale, or before there is one, what it would be if this speed were a usual one. */
  public double pixelsPerMetre(double ownSpeed) {
    return isSettled() ? pixelsPerMetre() : Math.max(ownSpeed / WALKING_METRES_PER_SECOND, 1e-6);
  }

  /**
   * Notes someone's speed, in pixels a second. It counts after {@link #endFrame}.
   *
   * @param straight whether they have gone steadily one way for some seconds
   */
  public void add(double speed, boolean straight) {
    if (!known && speed > 1e-6) {
      speeds.add(speed);
      if (straight) {
        straightSpeeds.add(speed);
      }
    }
  }

  /** Whether the last {@link #endFrame} found that the scale had been taken from jitter. */
  public boolean wasOverturned() {
    return overturned;
  }

  public void endFrame() {
    overturned = false;
    boolean changed = speeds.endFrame();
    if (!straightSpeeds.endFrame() && !changed) {
      return;
    }
    double usual = typical(speeds.all.clone());
    double walking = straightSpeeds.all.length < 3 ? 0 : typical(straightSpeeds.all.clone());
    double found = (walking > JITTER * usual ? walking : usual) / WALKING_METRES_PER_SECOND;
    overturned = estimate > 0 && walking > JITTER * usual && found > JITTER * estimate;
    if (found > estimate * TOLERANCE || found < estimate / TOLERANCE) {
      estimate = found;
    }
  }

  /**
   * The speed at which half of the distance is covered, so that people who stand do not count. The
   * fastest tenth, where a tracker's jumps are, is left out.
   */
  private static double typical(double[] speeds) {
    Arrays.sort(speeds);
    int count = Math.max(1, speeds.length * 9 / 10);
    double left = Arrays.stream(speeds, 0, count).sum() / 2;
    int at = 0;
    while (at < count - 1 && left > speeds[at]) {
      left -= speeds[at++];
    }
    return speeds[at];
  }

  /** Tells the user of the estimate, if there is one. */
  public Optional<String> describe(String scene) {
    return known || estimate == 0
        ? Optional.empty()
        : Optional.of(
            Decimals.format(
                "%sthe scale is not known, and by how fast people walk it is about %.3g px to the"
                    + " metre; --unit px --scale %.3g would fix it at that",
                scene.isEmpty() ? "" : scene + ": ",
                estimate,
                Units.USUAL_PIXELS_PER_METRE / estimate));
  }

  public void transfer(State state) {
    speeds.transfer(state, "speeds");
    straightSpeeds.transfer(state, "straight speeds");
    estimate = state.number("estimate", estimate);
  }
}
