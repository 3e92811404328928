package orl.internal.score;

import java.util.Arrays;
import orl.internal.method.live.Prediction;
import orl.internal.support.Spread;

/**
 * A future as the report draws it.
 *
 * @param points x and y in turn, in pixels, from where the forecast was made to the horizon
 */
@SuppressWarnings("ArrayRecordComponent") // Never written to.
public record DrawnFuture(double probability, double[] points) {
  /** With at most {@code pieces} straight pieces. */
  public static DrawnFuture of(Prediction.Future future, int pieces) {
    Prediction path = future.path();
    return new DrawnFuture(
        future.probability(),
        Spread.of(path.horizon() + 1, pieces + 1)
            .mapToObj(step -> step == 0 ? path.origin() : path.position(step))
            .flatMapToDouble(at -> Arrays.stream(at, 0, 2))
            .toArray());
  }
}
