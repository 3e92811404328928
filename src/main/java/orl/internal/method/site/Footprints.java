package orl.internal.method.site;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import orl.internal.method.live.StateCodec;
import orl.internal.tracks.Units;

/**
 * What earlier people did, filed by place and direction. Each cell keeps its latest footprints, and
 * the cell that has gone longest without one makes room, so memory and search time are bounded.
 */
final class Footprints {
  // A footprint's numbers, in pixels and seconds. The outcomes are a mean velocity for each
  // horizon.
  static final int X = 0;
  static final int VELOCITY = 2;
  static final int OUTCOMES = 4;

  private static final double CELL_METRES = 3;
  private static final int PER_CELL = 256;
  private static final int MOST_FOOTPRINTS = 200_000;

  /** Slower people are filed apart from the four directions. */
  private static final double STANDING = 0.3;

  /** Directions within this many metres a second of a walker's velocity are searched. */
  private static final double WIDE = 0.4;

  private final int width;
  private final Map<Long, Cell> cells = new LinkedHashMap<>();
  private double pixelsPerMetre = Units.USUAL_PIXELS_PER_METRE;
  private int count;

  /** A ring of footprints. */
  static final class Cell {
    double[] numbers = {};
    int size;
    int next;
    private long key;
  }

  Footprints(int horizons) {
    width = OUTCOMES + 2 * horizons;
  }

  int width() {
    return width;
  }

  void add(double[] footprint, int from) {
    long key =
        Hints.cellKey(
            place(footprint[from + X]),
            place(footprint[from + X + 1]),
            direction(
                footprint[from + VELOCITY] / pixelsPerMetre,
                footprint[from + VELOCITY + 1] / pixelsPerMetre));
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
    System.arraycopy(footprint, from, cell.numbers, cell.next * width, width);
    cell.next = (cell.next + 1) % PER_CELL;
    while (count > MOST_FOOTPRINTS) {
      count -= cells.remove(cells.keySet().iterator().next()).size;
    }
  }

  private double place(double pixels) {
    return pixels / (CELL_METRES * pixelsPerMetre);
  }

  private static int direction(double x, double y) {
    return x * x + y * y < STANDING * STANDING ? 4 : (x + y > 0 ? 1 : 0) + (x - y > 0 ? 2 : 0);
  }

  /** The cells in which footprints like this walker's may be. */
  List<Cell> near(Motion me) {
    int directions = 1 << direction(me.velocityX, me.velocityY);
    for (int side = -1; side <= 1; side += 2) {
      directions |= 1 << direction(me.velocityX + side * WIDE, me.velocityY);
      directions |= 1 << direction(me.velocityX, me.velocityY + side * WIDE);
    }
    List<Cell> found = new ArrayList<>();
    for (int direction = 0; direction < 5; direction++) {
      // The four cells that meet at the nearest corner.
      for (int i = 0; (directions >> direction & 1) == 1 && i < 4; i++) {
        Cell cell =
            cells.get(
                Hints.cellKey(
                    place(me.x) + (i & 1) - 0.5, place(me.y) + (i >> 1) - 0.5, direction));
        if (cell != null) {
          found.add(cell);
        }
      }
    }
    return found;
  }

  /** Files everything again if the scene's scale has changed. */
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

  void transfer(StateCodec state) {
    pixelsPerMetre = state.number(pixelsPerMetre);
    count = state.count(count, MOST_FOOTPRINTS);
    List<Cell> all = new ArrayList<>(cells.values());
    state.each(
        all,
        Cell::new,
        cell -> {
          cell.key = state.whole(cell.key);
          cell.next = state.count(cell.next, PER_CELL - 1);
          cell.numbers = state.array(Arrays.copyOf(cell.numbers, cell.size * width));
          cell.size = cell.numbers.length / width;
        });
    all.forEach(cell -> cells.put(cell.key, cell));
  }
}
