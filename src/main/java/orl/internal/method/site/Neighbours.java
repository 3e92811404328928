package orl.internal.method.site;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import orl.internal.method.learn.Plane;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.State;

/** Who was where in the frames before this one, and how they move against a walker. */
final class Neighbours {
  /** How near, in metres, someone is who counts. */
  private static final double NEAR = 2;

  /** How alike, in metres a second, a companion's drift is, and a leader's velocity. */
  private static final double COMPANION = 0.25;

  private static final double LEADER = 1;

  /** A leader is someone who is where the walker will be in this many seconds. */
  private static final double LEAD = 2;

  /** The weight on keeping one's own velocity. */
  private static final double ALONE = 0.5;

  private static final double RANGE_METRES = 6;
  private static final int MOST_NEIGHBOURS = 256;

  /**
   * Someone's position in pixels, and velocity and drift in pixels a second. The hash is the
   * track's.
   */
  record Sighting(
      String track,
      int hash,
      long frame,
      double x,
      double y,
      double vx,
      double vy,
      double driftX,
      double driftY) {
    static Sighting of(String track, long frame, Motion me) {
      double pixels = me.pixelsPerMetre();
      return new Sighting(
          track,
          track.hashCode(),
          frame,
          me.x(),
          me.y(),
          me.velocityX() * pixels,
          me.velocityY() * pixels,
          me.velocitiesX()[Motion.DRIFT] * pixels,
          me.velocitiesY()[Motion.DRIFT] * pixels);
    }

    Sighting transfer(State state) {
      double[] v = state.array("motion", new double[] {x, y, vx, vy, driftX, driftY});
      String name = state.text("track", track);
      return new Sighting(
          name, name.hashCode(), state.frame("frame", frame), v[0], v[1], v[2], v[3], v[4], v[5]);
    }
  }

  private static final Sighting BLANK = new Sighting("", 0, 0, 0, 0, 0, 0, 0, 0);
  private static final Comparator<Sighting> BY_X =
      (a, b) -> a.x == b.x ? a.track.compareTo(b.track) : Double.compare(a.x, b.x);

  private final double framesPerSecond;
  private final long lifeInFrames;
  private final List<Sighting> fresh = new ArrayList<>();

  /** By x. */
  private final List<Sighting> known = new ArrayList<>();

  // Their positions again, which a search reads without touching the others.
  private double[] knownX = {};
  private double[] knownY = {};

  Neighbours(LiveSettings settings) {
    framesPerSecond = settings.stepsPerSecond() * (double) settings.frameStep();
    lifeInFrames = settings.exampleStride() * settings.frameStep();
  }

  void add(Sighting sighting) {
    fresh.add(sighting);
  }

  void endFrame() {
    if (fresh.isEmpty()) {
      return;
    }
    Map<String, Sighting> latest = new HashMap<>(2 * fresh.size());
    fresh.forEach(sighting -> latest.put(sighting.track, sighting));
    long now = fresh.stream().mapToLong(Sighting::frame).max().orElseThrow();
    List<Sighting> added = new ArrayList<>(latest.values());
    added.sort(BY_X);
    List<Sighting> older = List.copyOf(known);
    known.clear();
    int next = 0;
    for (Sighting old : older) {
      while (next < added.size() && BY_X.compare(added.get(next), old) < 0) {
        known.add(added.get(next++));
      }
      if (Math.abs(now - old.frame) < lifeInFrames && !latest.containsKey(old.track)) {
        known.add(old);
      }
    }
    known.addAll(added.subList(next, added.size()));
    fresh.clear();
    index();
  }

  private void index() {
    if (knownX.length < known.size()) {
      knownX = new double[2 * known.size()];
      knownY = new double[2 * known.size()];
    }
    for (int i = 0; i < known.size(); i++) {
      knownX[i] = known.get(i).x;
      knownY[i] = known.get(i).y;
    }
  }

  /** Sets the weighted mean velocity of the walker's companions and leaders, less the walker's. */
  void describe(String track, long frame, Motion me, Context[] contexts) {
    // The summed x, y and weight.
    double[] companions = {0, 0, ALONE};
    double[] leaders = {0, 0, ALONE};
    int hash = track.hashCode();
    int middle = firstFrom(me.x());
    double range = RANGE_METRES * me.pixelsPerMetre();
    double metres = 1 / me.pixelsPerMetre();
    int end = Math.min(firstFrom(me.x() + range), middle + MOST_NEIGHBOURS / 2);
    for (int i = Math.max(firstFrom(me.x() - range), middle - MOST_NEIGHBOURS / 2); i < end; i++) {
      if (!(Math.abs(knownY[i] - me.y()) < range)) {
        continue;
      }
      Sighting other = known.get(i);
      long age = frame - other.frame;
      if (age > 0 && age <= lifeInFrames && (other.hash != hash || !other.track.equals(track))) {
        double secondsAgo = (double) age / framesPerSecond;
        double x = (other.x + secondsAgo * other.vx - me.x()) * metres;
        double y = (other.y + secondsAgo * other.vy - me.y()) * metres;
        double vx = other.vx * metres - me.velocityX();
        double vy = other.vy * metres - me.velocityY();
        double driftX = other.driftX * metres - me.velocitiesX()[Motion.DRIFT];
        double driftY = other.driftY * metres - me.velocitiesY()[Motion.DRIFT];
        add(weight(x, y, driftX, driftY, COMPANION), 2 * vx, 2 * vy, companions);
        add(
            weight(x - LEAD * me.velocityX(), y - LEAD * me.velocityY(), vx, vy, LEADER),
            vx,
            vy,
            leaders);
      }
    }
    for (Context context : contexts) {
      context.set(
          Context.Cue.COMPANIONS, companions[0] / companions[2], companions[1] / companions[2]);
      context.set(Context.Cue.LEADERS, leaders[0] / leaders[2], leaders[1] / leaders[2]);
    }
  }

  private static double weight(double x, double y, double vx, double vy, double alike) {
    return Plane.kernel((x * x + y * y) / (NEAR * NEAR) + (vx * vx + vy * vy) / (alike * alike));
  }

  private static void add(double weight, double x, double y, double[] sums) {
    sums[0] += weight * x;
    sums[1] += weight * y;
    sums[2] += weight;
  }

  private int firstFrom(double x) {
    int low = 0;
    for (int high = known.size(); low < high; ) {
      int middle = (low + high) >>> 1;
      if (knownX[middle] < x) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  void transfer(State state) {
    state.each("new", fresh, () -> BLANK, Sighting::transfer);
    state.each("known", known, () -> BLANK, Sighting::transfer);
    index();
  }
}
