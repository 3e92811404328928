package orl.internal.method.site;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import orl.internal.method.learn.Plane;
import orl.internal.method.live.Examples;
import orl.internal.method.live.SceneScale;
import orl.internal.method.live.State;
import orl.internal.tracks.Units;

/**
 * Pieces of earlier walks, indexed by place and direction. A piece is a position and a velocity,
 * and then its outcomes: the mean velocity from there up to each horizon, in pixels and seconds.
 *
 * <p>Each cell keeps its latest pieces, and the cell that has gone longest without a new one is
 * dropped first, so memory and search time are bounded.
 */
final class PastWalks {
  // Where a piece's numbers start.
  static final int X = 0;
  static final int VELOCITY = 2;
  static final int OUTCOMES = 4;

  private static final double CELL_METRES = 3;
  private static final int PER_CELL = 256;
  private static final int MOST_PIECES = 200_000;

  /** Slower people are indexed apart from the four directions. */
  private static final double STANDING = 0.3;

  /** Directions within this many metres a second of a walker's velocity are searched. */
  private static final double WIDE = 0.4;

  /** A ring of pieces. */
  static final class Cell {
    double[] numbers = {};
    int size;
    int next;
    private long key;
  }

  final Examples<double[]> examples = new Examples<>();
  final int width;
  private final int[] steps;
  private final Map<Long, Cell> cells = new LinkedHashMap<>();
  private double pixelsPerMetre = Units.USUAL_PIXELS_PER_METRE;
  private int count;

  /** The horizons of the state that is being saved or loaded. */
  private int[] savedSteps;

  PastWalks(int[] steps) {
    this.steps = steps;
    width = OUTCOMES + 2 * steps.length;
  }

  /** A piece whose outcomes are yet to be set. */
  double[] start(Motion me) {
    double pixels = me.pixelsPerMetre();
    return Arrays.copyOf(
        new double[] {me.x(), me.y(), pixels * me.velocityX(), pixels * me.velocityY()}, width);
  }

  static void setOutcome(double[] piece, int horizon, double[] position, double seconds) {
    for (int d = 0; d < 2; d++) {
      piece[OUTCOMES + 2 * horizon + d] = (position[d] - piece[X + d]) / seconds;
    }
  }

  void endFrame(SceneScale scale) {
    rescale(scale.pixelsPerMetre());
    examples.drain().forEach(example -> add(example.forecast(), 0));
  }

  void add(double[] piece, int from) {
    long key =
        Plane.cellKey(
            place(piece[from + X]),
            place(piece[from + X + 1]),
            direction(
                piece[from + VELOCITY] / pixelsPerMetre,
                piece[from + VELOCITY + 1] / pixelsPerMetre));
    Cell cell = Objects.requireNonNullElseGet(cells.remove(key), Cell::new);
    cell.key = key;
    cells.put(key, cell);
    if (cell.size < PER_CELL) {
      if (cell.size * width == cell.numbers.length) {
        cell.numbers = Arrays.copyOf(cell.numbers, Math.min(PER_CELL, 2 * cell.size + 1) * width);
      }
      cell.size++;
      count++;
    }
    System.arraycopy(piece, from, cell.numbers, cell.next * width, width);
    cell.next = (cell.next + 1) % PER_CELL;
    while (count > MOST_PIECES) {
      count -= cells.remove(cells.keySet().iterator().next()).size;
    }
  }

  private double place(double pixels) {
    return pixels / (CELL_METRES * pixelsPerMetre);
  }

  private static int direction(double x, double y) {
    return x * x + y * y < STANDING * STANDING ? 4 : (x + y > 0 ? 1 : 0) + (x - y > 0 ? 2 : 0);
  }

  /** The cells in which pieces like this walker's may be. */
  List<Cell> near(Motion me) {
    int directions = 1 << direction(me.velocityX(), me.velocityY());
    for (int side = -1; side <= 1; side += 2) {
      directions |= 1 << direction(me.velocityX() + side * WIDE, me.velocityY());
      directions |= 1 << direction(me.velocityX(), me.velocityY() + side * WIDE);
    }
    List<Cell> found = new ArrayList<>();
    for (int direction = 0; direction < 5; direction++) {
      // The four cells that meet at the nearest corner.
      for (int i = 0; (directions >> direction & 1) == 1 && i < 4; i++) {
        Cell cell =
            cells.get(
                Plane.cellKey(
                    place(me.x()) + (i & 1) - 0.5, place(me.y()) + (i >> 1) - 0.5, direction));
        if (cell != null) {
          found.add(cell);
        }
      }
    }
    return found;
  }

  /** Indexes everything again if the scene's scale has changed. */
  void rescale(double scale) {
    if (scale != pixelsPerMetre) {
      pixelsPerMetre = scale;
      List<Cell> old = List.copyOf(cells.values());
      cells.clear();
      count = 0;
      for (Cell cell : old) {
        for (int i = 0; i < cell.size; i++) {
          add(cell.numbers, (cell.next + i) % cell.size * width);
        }
      }
    }
  }

  void transfer(State state) {
    savedSteps =
        Arrays.stream(state.array("horizons", Arrays.stream(steps).asDoubleStream().toArray()))
            .mapToInt(step -> (int) step)
            .toArray();
    pixelsPerMetre = state.number("scale", pixelsPerMetre);
    transfer(examples, state);
    List<Cell> all = new ArrayList<>(cells.values());
    state.each(
        "cell",
        all,
        Cell::new,
        (cell, group) -> {
          cell.key = group.whole("key", cell.key);
          cell.next = group.count("next", cell.next);
          cell.numbers =
              atTheseHorizons(
                  group.array("pieces", Arrays.copyOf(cell.numbers, cell.size * width)));
          cell.size = cell.numbers.length / width;
          return cell;
        });
    all.forEach(cell -> cells.put(cell.key, cell));
    count = all.stream().mapToInt(cell -> cell.size).sum();
  }

  /** Saves or loads pieces that are under way, after the index. Another horizon drops them. */
  void transfer(Examples<double[]> queue, State state) {
    if (savedSteps != null && savedSteps[savedSteps.length - 1] == steps[steps.length - 1]) {
      queue.transfer(
          state,
          "piece",
          new double[0],
          (piece, group) -> {
            double[] saved = group.array("numbers", piece);
            return Arrays.equals(steps, savedSteps)
                    || saved.length == OUTCOMES + 2 * savedSteps.length
                ? atTheseHorizons(saved)
                : null;
          });
    }
  }

  /** Outcomes are interpolated between the saved horizons, and held beyond the last. */
  private double[] atTheseHorizons(double[] saved) {
    if (Arrays.equals(steps, savedSteps)) {
      return saved;
    }
    int savedWidth = OUTCOMES + 2 * savedSteps.length;
    double[] pieces = new double[saved.length / savedWidth * width];
    for (int to = 0, from = 0; from < saved.length; to += width, from += savedWidth) {
      System.arraycopy(saved, from, pieces, to, OUTCOMES);
      for (int h = 0, next = 0; h < steps.length; h++) {
        while (next + 1 < savedSteps.length && savedSteps[next] < steps[h]) {
          next++;
        }
        int before = next == 0 ? 0 : savedSteps[next - 1];
        double share = Math.min(1, (double) (steps[h] - before) / (savedSteps[next] - before));
        for (int d = 0, at = from + OUTCOMES + 2 * next; d < 2; d++, at++) {
          // The velocity comes just before the outcomes, and serves as that at horizon 0.
          pieces[to + OUTCOMES + 2 * h + d] = (1 - share) * saved[at - 2] + share * saved[at];
        }
      }
    }
    return pieces;
  }
}
