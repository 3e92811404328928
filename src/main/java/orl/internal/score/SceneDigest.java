package orl.internal.score;

import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * What the report shows of one scene, in pixels.
 *
 * @param photo its path, or empty
 * @param walks some of them, each as x and y in turn
 */
public record SceneDigest(
    String scene,
    String photo,
    List<double[]> walks,
    Replay replay,
    Grid grid,
    ByHorizon byHorizon) {
  /**
   * The busiest stretch.
   *
   * @param firstFrame where it starts
   * @param shotSeconds the time from one shot to the next
   * @param shots for each, and for each person in it: x and y, the forecast's x and y, its radius,
   *     and x and y of where they really were at the horizon
   * @param futures for each shot, the most probable futures of its people; none without futures
   */
  public record Replay(
      long firstFrame, double shotSeconds, List<double[]> shots, List<List<DrawnFuture>> futures) {
    /** Shards before version 3 have no futures. */
    public Replay {
      futures = Objects.requireNonNullElse(futures, List.of());
    }
  }

  /**
   * Square cells that have forecasts.
   *
   * @param side of a cell
   */
  public record Grid(double side, List<Cell> cells) {}

  /**
   * The forecasts that were made in one cell.
   *
   * @param error the lead method's mean
   * @param plain for the commonest direction there: x and y of the Kalman filter's mean move
   * @param learned the same of the lead method
   */
  @SuppressWarnings("ArrayRecordComponent") // Never written to.
  public record Cell(
      double x, double y, int steps, double error, double[] plain, double[] learned) {}

  /** Mean errors by method, at some numbers of steps ahead; none if nothing could be measured. */
  @SuppressWarnings("ArrayRecordComponent") // Never written to.
  public record ByHorizon(int[] steps, Map<String, double[]> errors) {
    public static final ByHorizon NONE = new ByHorizon(new int[0], Map.of());
  }
}
