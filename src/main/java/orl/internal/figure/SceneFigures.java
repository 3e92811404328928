package orl.internal.figure;

import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import orl.internal.method.Kalman;
import orl.internal.method.OrlPlus;
import orl.internal.score.DrawnFuture;
import orl.internal.score.RunDescription;
import orl.internal.score.SceneDigest;
import orl.internal.support.Decimals;
import orl.internal.tracks.Units;

/** The report's maps of one scene. */
public final class SceneFigures {
  /** Viridis, from light to dark. */
  private static final int[] SHADES = {0xFDE725, 0x5EC962, 0x21918C, 0x3B528B, 0x440154};

  /** A cell with fewer forecasts than this is left out, unless all cells have few. */
  private static final int FEWEST_IN_A_CELL = 5;

  private static final int BLUE = 0x0072B2;
  private static final int REPLAY_WIDTH = 620;

  /**
   * The background of the replay, and what its script draws there.
   *
   * @param shots JSON: the digest's shots, in the figure's coordinates
   * @param futures JSON: for each shot and future, its opacity, its width and its points; or empty
   */
  public record Replay(
      Figure figure, String shots, String futures, int lastShot, long millis, long firstFrame) {}

  private final SceneDigest digest;
  private final Optional<BufferedImage> photo;
  private final RunDescription run;
  private final Units units;
  private final List<SceneDigest.Cell> cells;

  public SceneFigures(SceneDigest digest, Optional<BufferedImage> photo, RunDescription run) {
    this.digest = digest;
    this.photo = photo;
    this.run = run;
    units = run.units();
    List<SceneDigest.Cell> all = digest.grid().cells();
    int fewest =
        Math.min(
            FEWEST_IN_A_CELL, all.stream().mapToInt(SceneDigest.Cell::steps).max().orElse(0) / 4);
    cells = all.stream().filter(cell -> cell.steps() >= fewest).toList();
  }

  private List<Series> walks(double opacity) {
    Pen pen = Pen.line(BLUE, 1).withOpacity(opacity);
    return digest.walks().stream().map(xy -> Series.path("", pen, xy)).toList();
  }

  private Chart map(int width) {
    return Chart.map(width, walks(1), photo, units);
  }

  public Figure walks() {
    return map(Chart.WIDTH).add(walks(0.6)).figure("Walks in " + digest.scene(), "");
  }

  /** Empty, as the two maps below are, if the digest has the walks alone. */
  public Optional<Replay> replay() {
    if (digest.replay().shots().isEmpty()) {
      return Optional.empty();
    }
    Chart chart = map(REPLAY_WIDTH).add(photo.isPresent() ? List.of() : walks(0.12));
    List<DoubleUnaryOperator> places =
        List.of(chart::x, chart::y, chart::x, chart::y, chart::length, chart::x, chart::y);
    SceneDigest.Replay replay = digest.replay();
    List<String> shots = new ArrayList<>();
    for (double[] shot : replay.shots()) {
      double[] placed = new double[shot.length];
      Arrays.setAll(
          placed,
          i -> Math.round(10 * places.get(i % places.size()).applyAsDouble(shot[i])) / 10.0);
      shots.add(Arrays.toString(placed));
    }
    List<List<String>> futures =
        replay.futures().stream()
            .map(shot -> shot.stream().map(future -> placed(future, chart)).toList())
            .toList();
    return Optional.of(
        new Replay(
            chart.figure("A busy stretch in " + digest.scene(), ""),
            shots.toString().replace(" ", ""),
            futures.stream().allMatch(List::isEmpty) ? "" : futures.toString().replace(" ", ""),
            shots.size() - 1,
            Math.round(1000 * replay.shotSeconds()),
            replay.firstFrame()));
  }

  private static String placed(DrawnFuture future, Chart chart) {
    Pen pen = Pen.future(future.probability());
    double[] xy = future.points();
    return IntStream.range(0, xy.length)
        .mapToObj(
            i ->
                Double.toString(
                    Math.round(10 * (i % 2 == 0 ? chart.x(xy[i]) : chart.y(xy[i]))) / 10.0))
        .collect(Collectors.joining(",", "[" + pen.opacity() + "," + pen.width() + ",", "]"));
  }

  /** Each shade has about as many cells as the others. */
  public Optional<Figure> errors() {
    if (cells.isEmpty()) {
      return Optional.empty();
    }
    double[] sorted = cells.stream().mapToDouble(SceneDigest.Cell::error).sorted().toArray();
    double[] tops = new double[SHADES.length];
    Chart chart = map(Chart.WIDTH);
    for (int i = 0; i < tops.length; i++) {
      tops[i] = sorted[Math.max(0, (i + 1) * sorted.length / tops.length - 1)];
      chart.key("to " + Decimals.error(units.length(tops[i])), Pen.fill(SHADES[i]));
    }
    double side = digest.grid().side();
    for (SceneDigest.Cell cell : cells) {
      int shade = SHADES[(int) Arrays.stream(tops).filter(top -> top < cell.error()).count()];
      chart.box(
          cell.x(), cell.y(), cell.x() + side, cell.y() + side, Pen.fill(shade).withOpacity(0.85));
    }
    return Optional.of(chart.figure("Mean error by place (" + units.name() + ")", ""));
  }

  /** All moves shrink alike, so that a long one about fills its cell. */
  public Optional<Figure> moves() {
    if (cells.isEmpty() || !run.has(OrlPlus.NAME) || !run.has(Kalman.NAME)) {
      return Optional.empty();
    }
    double[] lengths =
        cells.stream()
            .mapToDouble(cell -> Math.hypot(cell.plain()[0], cell.plain()[1]))
            .sorted()
            .toArray();
    double side = digest.grid().side();
    double shrink = 0.95 * side / Math.max(1e-9, lengths[lengths.length * 8 / 10]);
    Chart chart = map(Chart.WIDTH);
    for (SceneDigest.Cell cell : cells) {
      double x = cell.x() + side / 2;
      double y = cell.y() + side / 2;
      Function<double[], double[]> line =
          move -> new double[] {x, y, x + shrink * move[0], y + shrink * move[1]};
      chart.add(
          List.of(
              Series.path(OrlPlus.NAME, Pen.series(0), line.apply(cell.learned())),
              Series.path(Kalman.NAME, Pen.line(BLUE, 0.8), line.apply(cell.plain()))));
      chart.dot(x, y, 1.2, Pen.fill(Pen.BLACK));
    }
    return Optional.of(
        chart.figure(
            "What was learned about the site",
            "From each dot, the mean forecast move in its commonest direction. The two part where"
                + " people here turn, slow down or speed up."));
  }
}
