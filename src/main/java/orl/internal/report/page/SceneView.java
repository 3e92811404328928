package orl.internal.report.page;

import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import orl.internal.score.SceneDigest;
import orl.internal.support.Decimals;
import orl.internal.tracks.Units;

/** The pictures of the report's scene: its walks, the replay, and the two maps. */
final class SceneView {
  private static final int SHADES = 5;

  /** A cell's mean says little with fewer forecasts than this, if others have more. */
  private static final int FEWEST_IN_A_CELL = 5;

  record Square(long x, long y, long side, int shade) {}

  record Shade(int shade, String label) {}

  record Arrows(long x, long y, String plain, String learned) {}

  final String name;
  final Canvas canvas;
  final List<String> walks;
  final String shots;
  final int lastShot;
  final long shotMillis;
  final long firstFrame;
  final List<Square> squares = new ArrayList<>();
  final List<Shade> shades = new ArrayList<>();
  final List<Arrows> arrows = new ArrayList<>();

  SceneView(SceneDigest digest, Optional<BufferedImage> photo, Units units) {
    name = digest.scene();
    canvas = new Canvas(digest.walks(), photo, units);
    walks = digest.walks().stream().map(canvas::points).toList();
    SceneDigest.Replay replay = digest.replay();
    shots = replay.shots().stream().map(this::shot).collect(Collectors.joining(",", "[", "]"));
    lastShot = replay.shots().size() - 1;
    shotMillis = Math.round(1000 * replay.shotSeconds());
    firstFrame = replay.firstFrame();
    int fewest =
        Math.min(
            FEWEST_IN_A_CELL,
            digest.grid().cells().stream().mapToInt(SceneDigest.Cell::steps).max().orElseThrow()
                / 4);
    List<SceneDigest.Cell> cells =
        digest.grid().cells().stream().filter(cell -> cell.steps() >= fewest).toList();
    mapErrors(cells, digest.grid().side(), units);
    mapMoves(cells, digest.grid().side());
  }

  private String shot(double[] numbers) {
    List<Long> placed = new ArrayList<>();
    for (int at = 0; at < numbers.length; at += SceneDigest.Replay.NUMBERS) {
      placed.addAll(
          List.of(
              canvas.x(numbers[at]),
              canvas.y(numbers[at + 1]),
              canvas.x(numbers[at + 2]),
              canvas.y(numbers[at + 3]),
              canvas.length(numbers[at + 4]),
              canvas.x(numbers[at + 5]),
              canvas.y(numbers[at + 6])));
    }
    return placed.toString().replace(" ", "");
  }

  /** Each shade has about as many cells as the others. */
  private void mapErrors(List<SceneDigest.Cell> cells, double side, Units units) {
    double[] sorted = cells.stream().mapToDouble(SceneDigest.Cell::error).sorted().toArray();
    double[] tops =
        IntStream.rangeClosed(1, SHADES)
            .mapToDouble(i -> sorted[Math.max(0, i * sorted.length / SHADES - 1)])
            .toArray();
    for (int shade = 0; shade < SHADES; shade++) {
      shades.add(
          new Shade(
              shade,
              "to "
                  + Decimals.error(units.length(tops[shade]))
                  + (shade == SHADES - 1 ? " " + units.name() : "")));
    }
    for (SceneDigest.Cell cell : cells) {
      squares.add(
          new Square(
              canvas.x(cell.x()),
              Math.min(canvas.y(cell.y()), canvas.y(cell.y() + side)),
              canvas.length(side),
              (int) Arrays.stream(tops).filter(top -> top < cell.error()).count()));
    }
  }

  /** All moves shrink alike, so that a long one about fills its cell. */
  private void mapMoves(List<SceneDigest.Cell> cells, double side) {
    double[] lengths =
        cells.stream()
            .mapToDouble(cell -> Math.hypot(cell.plain()[0], cell.plain()[1]))
            .sorted()
            .toArray();
    double shrink = 0.95 * side / Math.max(1e-9, lengths[lengths.length * 8 / 10]);
    for (SceneDigest.Cell cell : cells) {
      double x = cell.x() + side / 2;
      double y = cell.y() + side / 2;
      arrows.add(
          new Arrows(
              canvas.x(x),
              canvas.y(y),
              canvas.points(x, y, x + shrink * cell.plain()[0], y + shrink * cell.plain()[1]),
              canvas.points(x, y, x + shrink * cell.learned()[0], y + shrink * cell.learned()[1])));
    }
  }
}
