package orl.internal.method.site;

import java.util.List;
import orl.internal.method.futures.Proposals;
import orl.internal.method.futures.Source;
import orl.internal.method.learn.Plane;

/** One search for the pieces of past walks that are most like a walker, in place and velocity. */
final class SimilarWalks {
  /**
   * A summary of their outcomes.
   *
   * @param width the distance, in metres, at which a piece's weight is 1 / e
   * @param adopted 0 to change one's velocity as they changed theirs, 1 to move as they did
   */
  private record Summary(Context.Cue cue, double width, double adopted) {}

  private static final double WIDEST = 2.5;
  private static final List<Summary> SUMMARIES =
      List.of(
          new Summary(Context.Cue.SIMILAR_NEAR, 1, 0.3),
          new Summary(Context.Cue.SIMILAR_WIDE, WIDEST, 0.3),
          new Summary(Context.Cue.SIMILAR_VELOCITY, WIDEST, 1));

  private static final int MOST = 48;

  /** Velocities are as far apart as the places that they lead to in this many seconds. */
  private static final double VELOCITY_SECONDS = 2.5;

  /** Square metres that are added for each newer piece in the cell, so that old routes fade. */
  private static final double AGEING = 1.0 / 256;

  // The median: its rounds, its weight on "no change", and the least distance in metres a second.
  private static final int ROUNDS = 3;
  private static final double NO_CHANGE = 0.5;
  private static final double LEAST = 0.1;

  private final Motion me;
  private final double metres;

  // The nearest pieces so far, as a heap with the farthest on top.
  private final double[] squares = new double[MOST];
  private final double[][] arrays = new double[MOST][];
  private final int[] places = new int[MOST];
  private int found;

  SimilarWalks(PastWalks index, Motion me) {
    this.me = me;
    metres = 1 / me.pixelsPerMetre();
    for (PastWalks.Cell cell : index.near(me)) {
      search(cell, index.width);
    }
  }

  private void search(PastWalks.Cell cell, int width) {
    double[] numbers = cell.numbers;
    for (int i = 0, at = 0; i < cell.size; i++, at += width) {
      double x = (numbers[at] - me.x()) * metres;
      double y = (numbers[at + 1] - me.y()) * metres;
      double vx = numbers[at + PastWalks.VELOCITY] * metres - me.velocityX();
      double vy = numbers[at + PastWalks.VELOCITY + 1] * metres - me.velocityY();
      int newer = cell.next - 1 - i + (i < cell.next ? 0 : cell.size);
      double square =
          x * x
              + y * y
              + VELOCITY_SECONDS * VELOCITY_SECONDS * (vx * vx + vy * vy)
              + AGEING * newer;
      if (square < (found < MOST ? 8 * WIDEST * WIDEST : squares[0])) {
        keep(square, numbers, at);
      }
    }
  }

  private void keep(double square, double[] array, int place) {
    int slot = 0;
    if (found < MOST) {
      for (slot = found++; slot > 0 && squares[(slot - 1) / 2] < square; slot = (slot - 1) / 2) {
        move((slot - 1) / 2, slot);
      }
    } else {
      for (int child = 1; child < MOST; slot = child, child = 2 * slot + 1) {
        child += child + 1 < MOST && squares[child + 1] > squares[child] ? 1 : 0;
        if (squares[child] <= square) {
          break;
        }
        move(child, slot);
      }
    }
    squares[slot] = square;
    arrays[slot] = array;
    places[slot] = place;
  }

  private void move(int from, int to) {
    squares[to] = squares[from];
    arrays[to] = arrays[from];
    places[to] = places[from];
  }

  /** Sets how they went on, at each horizon. */
  void describe(Context[] contexts) {
    double[] weights = new double[found];
    Vectors changes = new Vectors(found);
    for (Summary summary : SUMMARIES) {
      double mix = summary.adopted();
      for (int i = 0; i < found; i++) {
        weights[i] = Plane.kernel(squares[i] / (summary.width() * summary.width()));
      }
      for (int h = 0; h < contexts.length; h++) {
        for (int i = 0; i < found; i++) {
          int outcome = places[i] + PastWalks.OUTCOMES + 2 * h;
          int velocity = places[i] + PastWalks.VELOCITY;
          changes.x[i] =
              (arrays[i][outcome] - (1 - mix) * arrays[i][velocity]) * metres
                  - mix * me.velocityX();
          changes.y[i] =
              (arrays[i][outcome + 1] - (1 - mix) * arrays[i][velocity + 1]) * metres
                  - mix * me.velocityY();
        }
        setMedian(changes, weights, summary.cue(), contexts[h]);
      }
    }
  }

  /** The courses that they took, eased from the walker's own place and velocity into theirs. */
  Proposals proposals(int[] steps, double stepsPerSecond) {
    double[] weights = new double[found];
    double[] courses = new double[2 * steps.length * found];
    for (int i = 0, at = 0; i < found; i++) {
      weights[i] = 0.5 * Plane.kernel(squares[i] / (3.5 * 3.5));
      double[] piece = arrays[i];
      for (int h = 0; h < steps.length; h++) {
        double done = (double) steps[h] / steps[steps.length - 1];
        double ownShare = 1 - 0.7 * Math.min(1, 2 * done);
        for (int d = 0; d < 2; d++) {
          double faster =
              (d == 0 ? me.velocityX() : me.velocityY())
                  - piece[places[i] + PastWalks.VELOCITY + d] * metres;
          double offset = (piece[places[i] + d] - (d == 0 ? me.x() : me.y())) * metres;
          courses[at++] =
              steps[h]
                      / stepsPerSecond
                      * (piece[places[i] + PastWalks.OUTCOMES + 2 * h + d] * metres
                          + ownShare * faster)
                  + 0.5 * done * offset;
        }
      }
    }
    return new Proposals(Source.SIMILAR_WALKS, weights, courses);
  }

  /**
   * Steps from "no change" towards the changes' weighted geometric median, by Weiszfeld's
   * iteration. A little weight stays on "no change", so that one stray piece moves nothing.
   */
  private static void setMedian(Vectors changes, double[] weights, Context.Cue cue, Context out) {
    double x = 0;
    double y = 0;
    double support = NO_CHANGE;
    double shares = 1;
    for (int round = 0; round < ROUNDS; round++) {
      double sumX = 0;
      double sumY = 0;
      shares = NO_CHANGE / Math.max(Plane.length(x, y), LEAST);
      support = NO_CHANGE;
      for (int i = 0; i < weights.length; i++) {
        double share =
            weights[i] / Math.max(Plane.length(changes.x[i] - x, changes.y[i] - y), LEAST);
        sumX += share * changes.x[i];
        sumY += share * changes.y[i];
        shares += share;
        support += weights[i];
      }
      x = sumX / shares;
      y = sumY / shares;
    }
    out.set(cue, x, y);
    out.support = (support - NO_CHANGE) / (support + 4);
    out.spread = support / shares - LEAST;
  }
}
