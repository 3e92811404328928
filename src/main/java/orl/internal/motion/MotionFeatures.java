package orl.internal.motion;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The motion head's inputs for one query, in the person's own frame. It mirrors {@code
 * models/training/motion_features.py}; a change to either needs a new version of the weights file.
 */
final class MotionFeatures {
  /** Where the history is read, in thirtieths of a second. */
  private static final int[] TICKS =
      IntStream.iterate(0, t -> t <= 240, MotionFeatures::nextTick).toArray();

  /** The ticks at which the straight-line fits to the history end. */
  private static final int[] WINDOWS = {3, 6, 10, 15, 22, 30, 44, 60, 90, 120, 180, 240};

  /** The index of the window that gives the base velocity. */
  private static final int BASE_WINDOW = 5;

  private static final double[] PROBE_RADII = {0.25, 0.5, 0.8, 1.15};
  private static final double[] PROBE_DEGREES = {-70, -35, -14, 0, 14, 35, 70};
  private static final int PROBES = PROBE_RADII.length * PROBE_DEGREES.length;
  private static final int SUMMARY = 5 * WINDOWS.length;
  private static final int SCENE = SUMMARY + 7;

  static final int COUNT = SCENE + 2 + 2 * PROBES;
  static final double HISTORY_SECONDS = TICKS[TICKS.length - 1] / 30.0;

  final float[] values = new float[COUNT];

  /** The unit vector that the person faces. */
  double headingX;

  double headingY;

  /** The velocity over the last second, in pixels a second. */
  double baseX;

  double baseY;

  /** The mean speed over all windows; zero only for a person who has not moved. */
  double activity;

  private final SceneMap map;
  private final double rate;
  private final double horizon;
  private final LineFit[] fits = new LineFit[WINDOWS.length];
  private final double[] stepsBack = new double[TICKS.length];
  private final double[] secondsBack = new double[TICKS.length];
  private final double[] probeAhead = new double[PROBES];
  private final double[] probeAside = new double[PROBES];

  /** For {@code rate} steps a second and a horizon in seconds. */
  MotionFeatures(SceneMap map, double rate, double horizon) {
    this.map = map;
    this.rate = rate;
    this.horizon = horizon;
    Arrays.setAll(stepsBack, tick -> TICKS[tick] / 30.0 * rate);
    Arrays.setAll(secondsBack, tick -> stepsBack[tick] / rate);
    Arrays.setAll(fits, j -> new LineFit());
    for (int i = 0; i < PROBES; i++) {
      double angle = Math.toRadians(PROBE_DEGREES[i % PROBE_DEGREES.length]);
      probeAhead[i] = PROBE_RADII[i / PROBE_DEGREES.length] * StrictMath.cos(angle);
      probeAside[i] = PROBE_RADII[i / PROBE_DEGREES.length] * StrictMath.sin(angle);
    }
    values[SUMMARY + 3] = (float) (StrictMath.log(horizon) / 1.5 - 0.7);
    values[SUMMARY + 4] = (float) (horizon / (horizon + 8) * 4 - 1.5);
    values[SUMMARY + 5] = (float) (Math.max(0, Math.min(StrictMath.log(30 / rate), 4)) / 2);
  }

  /** Overwrites every field from the samples up to {@code now}, times {@code zoom}. */
  void update(double[] x, double[] y, int now, double zoom) {
    fitLines(x, y, now, zoom);
    findFrame();
    double unit = activity + 8;
    int count = WINDOWS.length;
    for (int j = 0; j < count; j++) {
      LineFit fit = fits[j];
      double size = 2 + 0.1 * unit * WINDOWS[j] / 30;
      double dx = 2 * (fit.velocityX - baseX) / unit;
      double dy = 2 * (fit.velocityY - baseY) / unit;
      values[j] = soften(dx * headingX + dy * headingY);
      values[count + j] = soften(dy * headingX - dx * headingY);
      values[2 * count + j] = soften((fit.endX * headingX + fit.endY * headingY) / size);
      values[3 * count + j] = soften((fit.endY * headingX - fit.endX * headingY) / size);
      values[4 * count + j] = soften(2 * Math.sqrt(fit.misfit + 0.01) / size) - 1.5f;
    }
    values[SUMMARY] = (float) (length(baseX, baseY) / unit);
    values[SUMMARY + 1] = (float) (StrictMath.log1p(activity) / 2 - 1);
    values[SUMMARY + 2] = (float) (activity / (activity + 30) * 4 - 2);
    values[SUMMARY + 6] = (float) (2 / (1 + Math.min(now / rate, HISTORY_SECONDS)) - 0.4);
    if (map.known()) {
      readScene(zoom * x[now], zoom * y[now]);
    }
  }

  /** Turns {@link #values} into those of the mirror image, with left and right swapped. */
  void mirror() {
    for (int j = 0; j < WINDOWS.length; j++) {
      values[WINDOWS.length + j] *= -1;
      values[3 * WINDOWS.length + j] *= -1;
    }
    for (int fan = SCENE + 2; fan < COUNT; fan += PROBE_DEGREES.length) {
      for (int left = fan, right = fan + PROBE_DEGREES.length - 1; left < right; left++, right--) {
        float value = values[left];
        values[left] = values[right];
        values[right] = value;
      }
    }
  }

  /** Each window's fit goes on from the sums of the one before. Ticks before sample 0 weigh 0. */
  private void fitLines(double[] x, double[] y, int now, double zoom) {
    double lastAge = -Math.min(TICKS[1] / 30.0 * rate, now) / rate;
    double oldest = now / rate;
    int tick = 0;
    for (int j = 0; j < WINDOWS.length; j++) {
      fits[j].startFrom(j == 0 ? LineFit.EMPTY : fits[j - 1]);
      for (; tick < TICKS.length && TICKS[tick] <= WINDOWS[j]; tick++) {
        boolean known = stepsBack[tick] <= now;
        double back = known ? stepsBack[tick] : now;
        double age = known ? secondsBack[tick] : oldest;
        fits[j].add(age - lastAge, age, zoom * offset(x, now, back), zoom * offset(y, now, back));
        lastAge = age;
      }
      fits[j].solve();
    }
  }

  private void findFrame() {
    double speeds = 0;
    for (LineFit fit : fits) {
      speeds += length(fit.velocityX, fit.velocityY);
    }
    activity = speeds / fits.length;
    baseX = fits[BASE_WINDOW].velocityX;
    baseY = fits[BASE_WINDOW].velocityY;
    double towardsX = baseX + 0.1 * fits[fits.length - 1].velocityX;
    double towardsY = baseY + 0.1 * fits[fits.length - 1].velocityY;
    double size = length(towardsX, towardsY);
    headingX = size < 1e-6 ? 1 : towardsX / size;
    headingY = size < 1e-6 ? 0 : towardsY / size;
  }

  private void readScene(double x, double y) {
    double travel = activity * horizon;
    double room = Math.min(toEdge(x, headingX, map.width()), toEdge(y, headingY, map.height()));
    values[SCENE] = 1;
    values[SCENE + 1] = (float) (4 * travel / (travel + room + SceneMap.CELL) - 1);
    double reach = (activity + 10) * (horizon + 2);
    for (int i = 0; i < PROBES; i++) {
      double ground =
          map.walkable(
              x + reach * (probeAhead[i] * headingX - probeAside[i] * headingY),
              y + reach * (probeAhead[i] * headingY + probeAside[i] * headingX));
      boolean outside = ground == SceneMap.OUTSIDE;
      values[SCENE + 2 + i] = outside ? 0 : (float) (ground - 0.5);
      values[SCENE + 2 + PROBES + i] = outside ? 1 : 0;
    }
  }

  /** Where the walk was {@code back} steps ago, which need not be a whole number, less now. */
  private static double offset(double[] samples, int now, double back) {
    int whole = (int) back;
    double newer = samples[now - whole];
    double older = samples[now - whole - (back > whole ? 1 : 0)];
    return newer - samples[now] + (back - whole) * (older - newer);
  }

  private static int nextTick(int tick) {
    return tick + (tick < 20 ? 1 : tick < 44 ? 2 : tick == 44 ? 4 : tick < 90 ? 6 : 15);
  }

  private static double toEdge(double position, double direction, double extent) {
    double gap = direction > 0 ? extent - position : position;
    return Math.abs(direction) < 1e-9 ? 1e18 : Math.max(0, gap) / Math.abs(direction);
  }

  private static float soften(double value) {
    return (float) (4 * value / (1 + Math.abs(value)));
  }

  private static double length(double x, double y) {
    return Math.sqrt(x * x + y * y);
  }
}
