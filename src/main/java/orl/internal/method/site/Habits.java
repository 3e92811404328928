package orl.internal.method.site;

import java.util.Arrays;
import orl.internal.method.live.Lessons;
import orl.internal.method.live.SceneScale;
import orl.internal.method.live.StateCodec;

/** How the earlier people who were most like a walker, in place and in motion, went on. */
final class Habits {
  /** For each hint: how unlike, in metres, a footprint may be and still count. */
  private static final double[] WIDTHS = {1, 2.5, 2.5};

  /**
   * For each hint: 0 to change one's velocity as they changed theirs, 1 to end up moving as they
   * did.
   */
  private static final double[] ADOPTED = {0.3, 0.3, 1};

  /** For each horizon there are x and y of these hints, then the support and the spread. */
  static final int HINTS = WIDTHS.length;

  static final int SUPPORT = 2 * HINTS;
  static final int SPREAD = SUPPORT + 1;
  static final int NUMBERS = SPREAD + 1;

  private static final int NEIGHBOURS = 48;

  /** Velocities are as unlike as the places that they lead to in this many seconds. */
  private static final double VELOCITY_SECONDS = 2.5;

  /** Square metres of unlikeness for each newer footprint in the cell, so that old routes fade. */
  private static final double AGEING = 1.0 / 256;

  // The median: its rounds, its weight on "no change", and the least distance in metres a second.
  private static final int ROUNDS = 3;
  private static final double UNMOVED = 0.5;
  private static final double LEAST = 0.1;

  final Lessons settled = new Lessons();
  private final Footprints footprints;

  // The nearest footprints so far, as a heap with the least alike on top.
  private final double[] unlikeness = new double[NEIGHBOURS];
  private final double[][] homes = new double[NEIGHBOURS][];
  private final int[] places = new int[NEIGHBOURS];
  private int found;

  private final double[] weights = new double[NEIGHBOURS];
  private final double[] changesX = new double[NEIGHBOURS];
  private final double[] changesY = new double[NEIGHBOURS];

  Habits(int horizons) {
    footprints = new Footprints(horizons);
  }

  /** A footprint whose outcomes are yet to be filled in. */
  double[] footprint(Motion me) {
    double m = me.pixelsPerMetre;
    return Arrays.copyOf(
        new double[] {me.x, me.y, m * me.velocityX, m * me.velocityY}, footprints.width());
  }

  void endFrame(SceneScale scale) {
    footprints.rescale(scale.pixelsPerMetre());
    settled.drain().forEach(lesson -> footprints.add(lesson.numbers(), 0));
  }

  /** Overwrites {@code out[horizon]} with {@link #NUMBERS} numbers. */
  void recall(Motion me, Surroundings[] out) {
    found = 0;
    for (Footprints.Cell cell : footprints.near(me)) {
      search(cell, me);
    }
    double metres = 1 / me.pixelsPerMetre;
    for (int horizon = 0; horizon < out.length; horizon++) {
      for (int w = 0; w < HINTS; w++) {
        double mix = ADOPTED[w];
        for (int i = 0; i < found; i++) {
          int outcome = places[i] + Footprints.OUTCOMES + 2 * horizon;
          int velocity = places[i] + Footprints.VELOCITY;
          changesX[i] =
              (homes[i][outcome] - (1 - mix) * homes[i][velocity]) * metres - mix * me.velocityX;
          changesY[i] =
              (homes[i][outcome + 1] - (1 - mix) * homes[i][velocity + 1]) * metres
                  - mix * me.velocityY;
          weights[i] = Hints.bell(unlikeness[i] / (WIDTHS[w] * WIDTHS[w]));
        }
        median(out[horizon].habits, 2 * w);
      }
    }
  }

  private void search(Footprints.Cell cell, Motion me) {
    double metres = 1 / me.pixelsPerMetre;
    double[] numbers = cell.numbers;
    int width = footprints.width();
    double limit = 8 * WIDTHS[WIDTHS.length - 1] * WIDTHS[WIDTHS.length - 1];
    for (int i = 0, at = 0; i < cell.size; i++, at += width) {
      double x = (numbers[at] - me.x) * metres;
      double y = (numbers[at + 1] - me.y) * metres;
      double vx = numbers[at + Footprints.VELOCITY] * metres - me.velocityX;
      double vy = numbers[at + Footprints.VELOCITY + 1] * metres - me.velocityY;

      int newer = cell.next - 1 - i + (i < cell.next ? 0 : cell.size);
      double square =
          x * x
              + y * y
              + VELOCITY_SECONDS * VELOCITY_SECONDS * (vx * vx + vy * vy)
              + AGEING * newer;
      if (square < (found < NEIGHBOURS ? limit : unlikeness[0])) {
        keep(square, numbers, at);
      }
    }
  }

  private void keep(double square, double[] home, int place) {
    int slot = 0;
    if (found < NEIGHBOURS) {
      for (slot = found++; slot > 0 && unlikeness[(slot - 1) / 2] < square; slot = (slot - 1) / 2) {
        move((slot - 1) / 2, slot);
      }
    } else {
      for (int child = 1; child < NEIGHBOURS; slot = child, child = 2 * slot + 1) {
        child += child + 1 < NEIGHBOURS && unlikeness[child + 1] > unlikeness[child] ? 1 : 0;
        if (unlikeness[child] <= square) {
          break;
        }
        move(child, slot);
      }
    }
    unlikeness[slot] = square;
    homes[slot] = home;
    places[slot] = place;
  }

  private void move(int from, int to) {
    unlikeness[to] = unlikeness[from];
    homes[to] = homes[from];
    places[to] = places[from];
  }

  /**
   * Steps from "no change" towards the changes' weighted geometric median, by Weiszfeld's
   * iteration. A little weight stays on "no change", so that one stray footprint moves nothing.
   */
  private void median(double[] out, int at) {
    double x = 0;
    double y = 0;
    double support = UNMOVED;
    double shares = 1;
    for (int round = 0; round < ROUNDS; round++) {
      double sumX = 0;
      double sumY = 0;
      shares = UNMOVED / Math.max(Hints.length(x, y), LEAST);
      support = UNMOVED;
      for (int i = 0; i < found; i++) {
        double share = weights[i] / Math.max(Hints.length(changesX[i] - x, changesY[i] - y), LEAST);
        sumX += share * changesX[i];
        sumY += share * changesY[i];
        shares += share;
        support += weights[i];
      }
      x = sumX / shares;
      y = sumY / shares;
    }
    out[at] = x;
    out[at + 1] = y;
    out[SUPPORT] = (support - UNMOVED) / (support + 4);
    out[SPREAD] = support / shares - LEAST;
  }

  void transfer(StateCodec state) {
    settled.transfer(state);
    footprints.transfer(state);
  }
}
