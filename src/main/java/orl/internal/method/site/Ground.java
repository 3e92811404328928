package orl.internal.method.site;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import orl.internal.method.live.Lesson;
import orl.internal.method.live.Lessons;
import orl.internal.method.live.SceneScale;
import orl.internal.method.live.StateCodec;

/**
 * Where people have been seen, and along which lines they moved there, in square cells. Unlike a
 * footprint, a mark on the ground counts at once, and for both directions.
 */
final class Ground {
  /** Towards trodden ground; short of where that ends; along the flow. */
  static final int HINTS = 3;

  private static final double CELL_METRES = 1;
  private static final int MOST_CELLS = 50_000;

  /** A cell is half trodden after this many marks, and remembers about this many. */
  private static final double HALF_TRODDEN = 6;

  private static final double REMEMBERED = 50;

  /** All cells fade by half once there have been this many marks for each. */
  private static final int MARKS_TO_FADE = 40;

  /**
   * A cell holds its marks, and then the summed x and y of the lines in each part of a half turn.
   */
  private static final int SECTORS = 8;

  private static final double[] UNTRODDEN = new double[1 + 2 * SECTORS];

  private static final int PROBES = 2;
  private static final int STRIDES = 6;

  /** The spacing of the probes around a walk's end, as a share of its length. */
  private static final double SPACING = 0.25;

  /** How sharply a line's weight falls with its angle to the heading. */
  private static final double SHARPNESS = 4;

  private final Map<Long, double[]> cells = new LinkedHashMap<>();
  private final Lessons fresh = new Lessons();
  private double pixelsPerMetre;
  private long marks;

  void mark(String track, Motion me) {
    fresh.add(new Lesson(track, 0, 1, new double[] {me.x, me.y, me.velocityX, me.velocityY}));
  }

  void endFrame(SceneScale scale) {
    if (scale.pixelsPerMetre() != pixelsPerMetre) {
      pixelsPerMetre = scale.pixelsPerMetre();
      cells.clear();
    }
    fresh.drain().forEach(lesson -> add(lesson.numbers()));
    if (marks > MARKS_TO_FADE * Math.max(500L, cells.size())) {
      marks = 0;
      cells.values().forEach(cell -> fade(cell, 0.5));
      cells.values().removeIf(cell -> cell[0] < 0.1);
    }
  }

  private void add(double[] mark) {
    long key = key(mark[0] / pixelsPerMetre, mark[1] / pixelsPerMetre);
    double[] cell = Objects.requireNonNullElseGet(cells.remove(key), UNTRODDEN::clone);
    cells.put(key, cell);
    if (cells.size() > MOST_CELLS) {
      cells.remove(cells.keySet().iterator().next());
    }
    marks++;
    fade(cell, 1 - 1 / REMEMBERED);
    cell[0]++;
    double speed = Hints.length(mark[2], mark[3]);
    if (speed > 0.4) {
      double x = Math.copySign(1 / speed, mark[3]) * mark[2];
      double y = Math.abs(mark[3]) / speed;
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
    return Hints.cellKey(x / CELL_METRES, y / CELL_METRES, 0);
  }

  private double[] at(double x, double y) {
    return cells.getOrDefault(key(x, y), UNTRODDEN);
  }

  private double trodden(double x, double y) {
    double count = at(x, y)[0];
    return count / (count + HALF_TRODDEN);
  }

  /** Overwrites {@code out} with x and y of each hint. */
  void steer(Motion me, double seconds, double[] out) {
    double vx = me.velocityX;
    double vy = me.velocityY;
    double x = me.x / me.pixelsPerMetre;
    double y = me.y / me.pixelsPerMetre;
    towardsTrodden(x, y, vx, vy, seconds, out);
    int open = STRIDES;
    while (open > 0
        && at(x + seconds * vx * open / STRIDES, y + seconds * vy * open / STRIDES)[0] == 0) {
      open--;
    }
    double closed = trodden(x, y) * (STRIDES - open) / STRIDES;
    out[2] = -closed * vx;
    out[3] = -closed * vy;
    alongFlow(x, y, vx, vy, seconds, out);
  }

  /** One step of mean shift from the walk's end. */
  private void towardsTrodden(
      double x, double y, double vx, double vy, double seconds, double[] out) {
    double speed = Hints.length(vx, vy);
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
            Hints.bell(0.4 * (i * i + j * j))
                * trodden(x + seconds * (vx + dx), y + seconds * (vy + dy));
        sumX += weight * dx;
        sumY += weight * dy;
        total += weight;
      }
    }
    out[0] = 2 * sumX / total;
    out[1] = 2 * sumY / total;
  }

  /** Walks on at the same speed, turning at each stride to the lines that are near the heading. */
  private void alongFlow(double x, double y, double vx, double vy, double seconds, double[] out) {
    double speed = Hints.length(vx, vy) + 1e-9;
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
                ? Math.copySign(Hints.bell(SHARPNESS * (1 - along * along / square)), along)
                    * along
                    * along
                    / square
                : 0;
        sumX += weight * cell[line];
        sumY += weight * cell[line + 1];
      }
      double length = Hints.length(sumX, sumY) + 1e-9;
      headingX = sumX / length;
      headingY = sumY / length;
      goneX += headingX * stride;
      goneY += headingY * stride;
    }
    out[4] = goneX / seconds - vx;
    out[5] = goneY / seconds - vy;
  }

  void transfer(StateCodec state) {
    fresh.transfer(state);
    pixelsPerMetre = state.number(pixelsPerMetre);
    marks = state.whole(marks);
    Iterator<Long> keys = List.copyOf(cells.keySet()).iterator();
    for (int left = state.count(cells.size(), MOST_CELLS); left > 0; left--) {
      state.numbers(
          cells.computeIfAbsent(
              state.whole(keys.hasNext() ? keys.next() : 0), key -> UNTRODDEN.clone()));
    }
  }
}
