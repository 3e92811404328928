package orl.internal.method.site;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.StateCodec;

/** Who was where in the frames before this one, and how that may sway a walker. */
final class Crowd {
  /** The velocity of the walker's companions, and of those who are where the walker is heading. */
  static final int HINTS = 2;

  /** How near, in metres, someone is who counts. */
  private static final double NEAR = 2;

  /** How alike, in metres a second, a companion's drift is, and a forerunner's velocity. */
  private static final double COMPANION = 0.25;

  private static final double FORERUNNER = 1;

  /** How many seconds ahead forerunners are looked for. */
  private static final double LEAD = 2;

  /** The weight on going one's own way. */
  private static final double ALONE = 0.5;

  private static final double RANGE_METRES = 6;
  private static final int MOST_NEIGHBOURS = 256;

  /** Someone's position in pixels and velocities in pixels a second. */
  private static final class Sighting {
    String track = "";
    long frame;
    final double[] numbers = new double[6];

    double x() {
      return numbers[0];
    }

    void transfer(StateCodec state) {
      track = state.text(track);
      frame = state.whole(frame);
      state.numbers(numbers);
    }
  }

  private static final Comparator<Sighting> WEST_TO_EAST =
      Comparator.comparingDouble(Sighting::x).thenComparing(sighting -> sighting.track);

  private final double framesPerSecond;
  private final long lifeInFrames;
  private final List<Sighting> fresh = new ArrayList<>();
  private final List<Sighting> known = new ArrayList<>();

  Crowd(LiveSettings settings) {
    framesPerSecond = settings.stepsPerSecond() * (double) settings.frameStep();
    lifeInFrames = settings.lessonStride() * settings.frameStep();
  }

  void add(String track, long frame, Motion motion) {
    Sighting sighting = new Sighting();
    sighting.track = track;
    sighting.frame = frame;
    double[] numbers = {
      motion.x, motion.y, motion.velocityX, motion.velocityY, motion.driftX, motion.driftY
    };
    Arrays.setAll(sighting.numbers, i -> numbers[i] * (i < 2 ? 1 : motion.pixelsPerMetre));
    fresh.add(sighting);
  }

  void endFrame() {
    if (fresh.isEmpty()) {
      return;
    }
    Map<String, Sighting> latest = new HashMap<>();
    long frame = Long.MIN_VALUE;
    for (Sighting sighting : fresh) {
      latest.put(sighting.track, sighting);
      frame = Math.max(frame, sighting.frame);
    }
    long now = frame;
    known.removeIf(
        old -> Math.abs(now - old.frame) >= lifeInFrames || latest.containsKey(old.track));
    known.addAll(latest.values());
    known.sort(WEST_TO_EAST);
    fresh.clear();
  }

  /** Overwrites {@code out} with the x and y of each hint. */
  void sway(String track, long frame, Motion me, double[] out) {
    Arrays.fill(out, 0);
    double[] totals = {ALONE, ALONE};
    int middle = firstFrom(me.x);
    double range = RANGE_METRES * me.pixelsPerMetre;
    int end = Math.min(firstFrom(me.x + range), middle + MOST_NEIGHBOURS / 2);
    for (int i = Math.max(firstFrom(me.x - range), middle - MOST_NEIGHBOURS / 2); i < end; i++) {
      Sighting other = known.get(i);
      long age = frame - other.frame;
      if (Math.abs(other.numbers[1] - me.y) < range
          && age > 0
          && age <= lifeInFrames
          && !other.track.equals(track)) {
        addNeighbour(other.numbers, (double) age / framesPerSecond, me, out, totals);
      }
    }

    for (int i = 0; i < out.length; i++) {
      out[i] /= totals[i / 2];
    }
  }

  private static void addNeighbour(
      double[] other, double secondsAgo, Motion me, double[] out, double[] totals) {
    double metres = 1 / me.pixelsPerMetre;
    double x = (other[0] + secondsAgo * other[2] - me.x) * metres;
    double y = (other[1] + secondsAgo * other[3] - me.y) * metres;
    double vx = other[2] * metres - me.velocityX;
    double vy = other[3] * metres - me.velocityY;
    double driftX = other[4] * metres - me.driftX;
    double driftY = other[5] * metres - me.driftY;
    double leadX = x - LEAD * me.velocityX;
    double leadY = y - LEAD * me.velocityY;
    add(
        0,
        Hints.bell(
            (x * x + y * y) / (NEAR * NEAR)
                + (driftX * driftX + driftY * driftY) / (COMPANION * COMPANION)),
        2 * vx,
        2 * vy,
        out,
        totals);
    add(
        1,
        Hints.bell(
            (leadX * leadX + leadY * leadY) / (NEAR * NEAR)
                + (vx * vx + vy * vy) / (FORERUNNER * FORERUNNER)),
        vx,
        vy,
        out,
        totals);
  }

  private static void add(
      int hint, double weight, double x, double y, double[] out, double[] totals) {
    out[2 * hint] += weight * x;
    out[2 * hint + 1] += weight * y;
    totals[hint] += weight;
  }

  private int firstFrom(double x) {
    int low = 0;
    for (int high = known.size(); low < high; ) {
      int middle = (low + high) >>> 1;
      if (known.get(middle).x() < x) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  void transfer(StateCodec state) {
    state.each(fresh, Sighting::new, sighting -> sighting.transfer(state));
    state.each(known, Sighting::new, sighting -> sighting.transfer(state));
  }
}
