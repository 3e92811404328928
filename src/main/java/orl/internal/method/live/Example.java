package orl.internal.method.live;

/**
 * A training example: a forecast, which waits for its outcome and is then learned from.
 *
 * @param due the sample of the walk that gives the outcome
 * @param weight the share of a stride's rows that it stands for
 * @param truth where the walk was at that sample; empty until then
 * @param seen false if the truth was filled in across a gap
 */
@SuppressWarnings("ArrayRecordComponent") // Never written to.
public record Example<T>(
    String track, long due, double weight, T forecast, double[] truth, boolean seen) {
  private static final double[] UNKNOWN = {};

  /** One whose outcome is yet to come. */
  public Example(String track, long due, double weight, T forecast) {
    this(track, due, weight, forecast, UNKNOWN, false);
  }

  public Example<T> settled(double[] position, boolean wasSeen) {
    return new Example<>(track, due, weight, forecast, position, wasSeen);
  }
}
