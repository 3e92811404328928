package orl.internal.method.live;

import orl.internal.support.Limits;

/**
 * What each forecast of a live method holds, besides a position and a radius at the horizon.
 *
 * @param wholePath whether every step up to the horizon is reported
 * @param futures how many alternative paths it has; 0 for none
 * @param coversPath whether the coverage is about the whole path, and not each step on its own
 */
public record Outputs(boolean wholePath, int futures, boolean coversPath) {
  public static final int MOST_FUTURES = 64;
  public static final Outputs HORIZON = new Outputs(false, 0, false);
  public static final Outputs WHOLE_PATH = new Outputs(true, 0, false);

  public Outputs {
    if (futures != 0) {
      Limits.checkCount("the number of futures", futures, MOST_FUTURES);
    }
  }

  /** Whether the steps before the horizon must be learned too. */
  boolean needsPath() {
    return wholePath || futures > 0 || coversPath;
  }
}
