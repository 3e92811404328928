package orl.internal.method.site;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import orl.internal.method.learn.Plane;
import orl.internal.method.live.Example;
import orl.internal.method.live.Examples;
import orl.internal.method.live.SceneScale;
import orl.internal.method.live.State;

/**
 * A grid of where people have been seen, and of the lines along which they moved there. Unlike a
 * piece of a past walk, a visit counts at once, and for both directions.
 */
final class FlowMap {

  private static final double CELL_METRES = 1;
  private static final int MOST_CELLS = 50_000;

  /** A cell is half visited after this many visits, and remembers about this many. */
  private static final double HALF_VISITED = 6;

  private static final double REMEMBERED = 50;

  /** All cells fade by half once there have been this many visits for each. */
  private static final int VISITS_TO_FADE = 40;

  /**
   * A cell holds its visits, and then the summed x and y of the lines in each part of a half turn.
   */
  private static final int SECTORS = 8;

  private static final double[] UNVISITED = new double[1 + 2 * SECTORS];

  private static final int PROBES = 2;
  private static final int STRIDES = 6;

  /** The spacing of the probes around a walk's end, as a share of its length. */
  private static final double SPACING = 0.25;

  /** How sharply a line's weight falls with its angle to the heading. */
  private static final double SHARPNESS = 4;

  private final Map<Long, double[]> cells = new LinkedHashMap<>();

  /** The frame's visits, each a position in pixels and a velocity in metres a second. */
  private final Examples<double[]> fresh = new Examples<>();

  private double pixelsPerMetre;
  private long visits;

  void add(String track, Motion me) {
    double[] visit = {me.x(), me.y(), me.velocityX(), me.velocityY()};
    fresh.add(new Example<>(track, 0, 1, visit).settled(visit, true));
  }

  void endFrame(SceneScale scale) {
    if (scale.pixelsPerMetre() != pixelsPerMetre) {
      pixelsPerMetre = scale.pixelsPerMetre();
      cells.clear();
    }
    fresh.drain().forEach(example -> add(example.forecast()));
    if (visits > VISITS_TO_FADE * Math.max(500L, cells.size())) {
      visits = 0;
      cells.values().forEach(cell -> fade(cell, 0.5));
      cells.values().removeIf(cell -> cell[0] < 0.1);
    }
  }

  private void add(double[] visit) {
    long key = key(visit[0] / pixelsPerMetre, visit[1] / pixelsPerMetre);
    double[] cell = Objects.requireNonNullElseGet(cells.remove(key), UNVISITED::clone);
    cells.put(key, cell);
    if (cells.size() > MOST_CELLS) {
      cells.remove(cells.keySet().iterator().next());
    }
    visits++;
    fade(cell, 1 - 1 / REMEMBERED);
    cell[0]++;
    double speed = Plane.length(visit[2], visit[3]);
    if (speed > 0.4) {
      double x = Math.copySign(1 / speed, visit[3]) * visit[2];
      double y = Math.abs(visit[3]) / speed;
      int sector = Math.min(SECTORS - 1, (int) (StrictMath.atan2(y, x) / Math.PI * SECTORS));
      cell[1 + 2 * sector] += x;
      cell[2 + 2 * sector] += y;
    }
  }

  private static void fade(double[] cell, double kept) {
    for (int i = 0; i < cell.length; i++) {
      cell[i] *= kept;
    }
  }

  private static long key(double x, double y) {
    return Plane.cellKey(x / CELL_METRES, y / CELL_METRES, 0);
  }

  private double[] at(double x, double y) {
    return cells.getOrDefault(key(x, y), UNVISITED);
  }

  private double visited(double x, double y) {
    double count = at(x, y)[0];
    return count / (count + HALF_VISITED);
  }

  /** Sets the pulls towards visited ground, short of where that ends, and along the flow. */
  void describe(Motion me, double seconds, Context out) {
    double vx = me.velocityX();
    double vy = me.velocityY();
    double x = me.x() / me.pixelsPerMetre();
    double y = me.y() / me.pixelsPerMetre();
    towardsVisited(x, y, vx, vy, seconds, out);
    int open = STRIDES;
    while (open > 0
        && at(x + seconds * vx * open / STRIDES, y + seconds * vy * open / STRIDES)[0] == 0) {
      open--;
    }
    double closed = visited(x, y) * (STRIDES - open) / STRIDES;
    out.set(Context.Cue.UNVISITED, -closed * vx, -closed * vy);
    alongFlow(x, y, vx, vy, seconds, out);
  }

  /** One step of mean shift from the walk's end. */
  private void towardsVisited(
      double x, double y, double vx, double vy, double seconds, Context out) {
    double speed = Plane.length(vx, vy);
    double spacing = SPACING * (speed + 0.2);
    double aheadX = speed > 1e-6 ? spacing * vx / speed : spacing;
    double aheadY = speed > 1e-6 ? spacing * vy / speed : 0;
    double sumX = 0;
    double sumY = 0;
    double total = 0.02;
    for (int i = -PROBES; i <= PROBES; i++) {
      for (int j = -PROBES; j <= PROBES; j++) {
        double dx = i * aheadX - j * aheadY;
        double dy = i * aheadY + j * aheadX;
        double weight =
            Plane.kernel(0.4 * (i * i + j * j))
                * visited(x + seconds * (vx + dx), y + seconds * (vy + dy));
        sumX += weight * dx;
        sumY += weight * dy;
        total += weight;
      }
    }
    out.set(Context.Cue.VISITED, 2 * sumX / total, 2 * sumY / total);
  }

  /** Walks on at the same speed, turning at each stride to the lines that are near the heading. */
  private void alongFlow(double x, double y, double vx, double vy, double seconds, Context out) {
    double speed = Plane.length(vx, vy) + 1e-9;
    double stride = speed * seconds / STRIDES;
    double headingX = vx / speed;
    double headingY = vy / speed;
    double goneX = 0;
    double goneY = 0;
    for (int i = 0; i < STRIDES; i++) {
      double[] cell = at(x + goneX + headingX * stride / 2, y + goneY + headingY * stride / 2);
      double sumX = headingX;
      double sumY = headingY;
      for (int line = 1; line < cell.length; line += 2) {
        double along = cell[line] * headingX + cell[line + 1] * headingY;
        double square = cell[line] * cell[line] + cell[line + 1] * cell[line + 1];
        double weight =
            square > 1e-12
                ? Math.copySign(Plane.kernel(SHARPNESS * (1 - along * along / square)), along)
                    * along
                    * along
                    / square
                : 0;
        sumX += weight * cell[line];
        sumY += weight * cell[line + 1];
      }
      double length = Plane.length(sumX, sumY) + 1e-9;
      headingX = sumX / length;
      headingY = sumY / length;
      goneX += headingX * stride;
      goneY += headingY * stride;
    }
    out.set(Context.Cue.FLOW, goneX / seconds - vx, goneY / seconds - vy);
  }

  void transfer(State state) {
    fresh.transfer(state, "visit", new double[0], (visit, group) -> group.array("numbers", visit));
    pixelsPerMetre = state.number("scale", pixelsPerMetre);
    visits = state.whole("count", visits);
    List<Map.Entry<Long, double[]>> all = new ArrayList<>(cells.entrySet());
    state.each(
        "cell",
        all,
        () -> Map.entry(0L, UNVISITED),
        (cell, group) ->
            Map.entry(group.whole("key", cell.getKey()), group.array("sums", cell.getValue())));
    all.forEach(cell -> cells.put(cell.getKey(), cell.getValue()));
  }
}
