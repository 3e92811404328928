package orl.internal.live;

import orl.internal.method.live.State;

/**
 * A scene's present frame. One row with a wild frame does not move it; it follows rows that agree
 * on another time, as they do when the scene was empty, the tracker restarted or the video looped.
 */
final class SceneClock {
  /** What a row's frame means. */
  enum Reading {
    /** It is the present frame, or that of a source that lags a little. */
    NOW,
    /** It starts the next frame. */
    NEXT,
    /** It is off the clock, at a time that no row has just had. */
    STRAY,
    /** It is off the clock, in line with the stray row before it. */
    STRAY_AGAIN,
    /** Enough strays have agreed, and the clock has gone over to them. */
    JUMPED
  }

  /**
   * After this many stray frames in a row, even ones that disagree, the clock is taken to be lost.
   */
  private static final int MOST_STRAYS = 16;

  private final long stride;
  private final long quiet;
  private boolean started;
  private long now;
  private long elapsed;

  /** The frame of the latest row, if that was a stray. */
  private long rival;

  /** How many frames in a row the strays have had; 0 if the latest row was on the clock. */
  private long votes;

  private long strays;

  /**
   * @param stride the most frames from one position of a walk to its next
   * @param quiet frames up to which a row may be merely late
   */
  SceneClock(long stride, long quiet) {
    this.stride = stride;
    this.quiet = quiet;
  }

  /** {@code inOrder} tells whether the row is later than all others of its track. */
  Reading read(long frame, boolean inOrder) {
    if (started && inOrder && frame < now && now - frame <= stride) {
      return advance(now, Reading.NOW, 0);
    }
    if (!started || (frame >= now && frame - now <= stride)) {
      return advance(
          frame, frame == now && started ? Reading.NOW : Reading.NEXT, started ? frame - now : 0);
    }
    if (votes > 0 && frame == rival) {
      return Reading.STRAY_AGAIN;
    }
    boolean follows = votes > 0 && frame > rival && frame - rival <= stride;
    // Time passes even where no two frames are near each other, or no track would ever be
    // forgotten.
    elapsed += votes > 0 && !follows ? 1 : 0;
    votes = follows ? votes + 1 : 1;
    rival = frame;
    boolean late = frame < now && now - frame <= quiet;
    if (votes >= (late ? 3 : 2) || ++strays >= MOST_STRAYS) {
      return advance(frame, Reading.JUMPED, late ? 0 : stride);
    }
    return follows ? Reading.STRAY_AGAIN : Reading.STRAY;
  }

  private Reading advance(long frame, Reading reading, long passed) {
    started = true;
    now = frame;
    elapsed += passed;
    strays = 0;
    votes = 0;
    return reading;
  }

  long now() {
    return now;
  }

  /** Frames that have passed, with a jump counted as short. It never goes back. */
  long elapsed() {
    return elapsed;
  }

  void transfer(State state) {
    started = state.flag("started", started);
    now = state.frame("now", now);
    elapsed = state.frame("elapsed", elapsed);
    rival = state.frame("stray frame", rival);
    votes = state.whole("votes", votes);
    strays = state.whole("strays", strays);
  }
}
