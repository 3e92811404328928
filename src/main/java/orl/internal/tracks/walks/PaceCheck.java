package orl.internal.tracks.walks;

import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import orl.internal.support.Decimals;
import orl.internal.tracks.Conventions;
import orl.internal.tracks.Units;
import orl.internal.tracks.Walk;

/**
 * Checks a reading against how people walk. It only warns: a unit or a rate that was guessed from
 * whole tracks would let the future change a forecast.
 */
public final class PaceCheck {
  private static final double WINDOW_SECONDS = 0.5;
  private static final int ENOUGH_SPEEDS = 8;
  private static final int ENOUGH_ACCELERATIONS = 30;

  /** In metres a second. */
  private static final double RUNNING = 3.5;

  private static final double SPRINTING = 6;
  private static final double DRIVING = 60;
  private static final double TOO_SLOW = 0.15;

  private static final String DEGREES = "if x is longitude and y is latitude, give --unit deg";

  /** The last two positions of a track, and where its present window began. */
  private static final class Recent {
    double[] before;
    double[] last;
    long lastFrame;
    double[] anchor;
    long anchorFrame;

    /** How many windows it has had, and in how many it was faster than people are. */
    int windows;

    int fastWindows;
  }

  private final Conventions conventions;
  private final Map<Object, Recent> tracks = new HashMap<>();
  private final DoubleStream.Builder speeds = DoubleStream.builder();
  private final DoubleStream.Builder accelerations = DoubleStream.builder();
  private final DoubleSummaryStatistics xs = new DoubleSummaryStatistics();
  private final DoubleSummaryStatistics ys = new DoubleSummaryStatistics();
  private int speedCount;

  public PaceCheck(Conventions conventions) {
    this.conventions = conventions;
  }

  /** Judges a file by the start of some of its walks. */
  public static Optional<String> of(List<Walk> walks, Conventions conventions, boolean people) {
    PaceCheck check = new PaceCheck(conventions);
    int samples = (int) Math.max(50, 8 * conventions.stepsPerSecond());
    double scale = conventions.units().scale();
    for (int w = 0; w < walks.size(); w += 1 + walks.size() / 200) {
      Walk walk = walks.get(w);
      double[][] positions = walk.positions(0, Math.min(samples, walk.length()));
      for (int t = 0; t < positions[0].length; t++) {
        if (walk.seen(t)) {
          check.add(w, walk.frame(t), positions[0][t] / scale, positions[1][t] / scale);
        }
      }
    }
    return check.warning(people);
  }

  /** Takes each track's positions in order, in the data's unit. */
  public void add(Object track, long frame, double x, double y) {
    Recent recent = tracks.computeIfAbsent(track, t -> new Recent());
    if (recent.last != null && frame <= recent.lastFrame) {
      return;
    }
    double[] here = {x, y};
    xs.accept(x);
    ys.accept(y);
    if (recent.before != null) {
      accelerations.add(
          Math.hypot(
              x - 2 * recent.last[0] + recent.before[0],
              y - 2 * recent.last[1] + recent.before[1]));
    }
    double seconds = (double) (frame - recent.anchorFrame) / conventions.fps();
    if (recent.anchor == null || seconds >= WINDOW_SECONDS) {
      if (recent.anchor != null) {
        double speed = Math.hypot(x - recent.anchor[0], y - recent.anchor[1]) / seconds;
        speeds.add(speed);
        recent.windows++;
        recent.fastWindows += speed * conventions.units().metres() > SPRINTING ? 1 : 0;
        speedCount++;
      }
      recent.anchor = here;
      recent.anchorFrame = frame;
    }
    recent.before = recent.last;
    recent.last = here;
    recent.lastFrame = frame;
  }

  /** Whether a stream has shown enough for a warning. */
  public boolean hasSeenEnough() {
    return speedCount >= 500 || xs.getCount() >= 100_000;
  }

  /** What is implausible and which flag cures it, if anything is. Call it once. */
  public Optional<String> warning(boolean people) {
    double extent = Math.hypot(xs.getMax() - xs.getMin(), ys.getMax() - ys.getMin());
    double[] acceleration = accelerations.build().sorted().toArray();
    if (tracks.size() >= 3
        && acceleration.length >= ENOUGH_ACCELERATIONS
        && acceleration[acceleration.length / 2] > extent / 5) {
      return Optional.of(
          "tracks jump about the whole scene from one sample to the next; if the track and the"
              + " frame are in other columns, say which with --columns");
    }
    double[] speed = speeds.build().sorted().toArray();
    if (speed.length < ENOUGH_SPEEDS) {
      return Optional.empty();
    }
    double upperQuartile = speed[speed.length * 3 / 4];
    double fastest = speed[speed.length * 19 / 20];
    Units units = conventions.units();
    if (units.name().equals("px") || units.name().equals("units")) {
      boolean small = units.scale() == 1 && fastest > 0 && fastest < 10 && extent < 300;
      return !small || conventions.scaleKnown() || (fastest > 3 && extent > 100)
          ? Optional.empty()
          : Optional.of(
              Decimals.format(
                  "hardly anybody covers %.2g px a second; %s",
                  fastest,
                  fastest < 1e-3 && mayBeDegrees()
                      ? DEGREES
                      : extent < 1.5
                          ? "if these are fractions of the image, give its width with --scale"
                          : "if this data is in metres, add --unit m"));
    }
    double metres = units.metres();
    if (upperQuartile * metres > (people ? RUNNING : DRIVING)) {
      return Optional.of(
          Decimals.format(
              "read this way, many move at %.1f m/s, and people walk at about 1.3; check --fps; if"
                  + " the positions are not in %s, give --unit px or another unit; if some are"
                  + " vehicles, pick classes with --labels",
              upperQuartile * metres, units.name()));
    }
    long fast =
        tracks.values().stream()
            .filter(track -> track.windows >= 2 && 2 * track.fastWindows > track.windows)
            .count();
    if (people && 25 * fast > tracks.size()) {
      return Optional.of(
          Decimals.format(
              "%d of the %d tracks checked move at over %.0f m/s, as vehicles do; --labels picks"
                  + " classes, and --columns label=HEADING names their column",
              fast, tracks.size(), SPRINTING));
    }
    if (fastest > 0 && fastest * metres < 1e-3 && mayBeDegrees()) {
      return Optional.of("hardly anybody moves; " + DEGREES);
    }
    return fastest > 0 && fastest * metres < TOO_SLOW
        ? Optional.of(
            Decimals.format(
                "read this way, hardly anybody reaches %.2g m/s, and people walk at about 1.3;"
                    + " check --unit and --fps",
                fastest * metres))
        : Optional.empty();
  }

  private boolean mayBeDegrees() {
    return Math.max(-xs.getMin(), xs.getMax()) <= 180 && Math.max(-ys.getMin(), ys.getMax()) <= 180;
  }
}
