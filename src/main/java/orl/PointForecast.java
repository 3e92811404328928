package orl;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import orl.internal.method.live.Prediction;

/**
 * One step of a prediction, as handed to the user.
 *
 * @param firstStep where {@link #path} starts
 * @param scale pixels in a unit
 */
record PointForecast(
    Prediction prediction, long madeAt, long frameStep, int firstStep, int step, double scale)
    implements Forecast {
  @Override
  public long frame() {
    return madeAt + step * frameStep;
  }

  @Override
  public double x() {
    return prediction.coordinate(step, 0) / scale;
  }

  @Override
  public double y() {
    return prediction.coordinate(step, 1) / scale;
  }

  @Override
  public double[] position() {
    return Arrays.stream(prediction.position(step)).map(value -> value / scale).toArray();
  }

  @Override
  public double radius() {
    return prediction.radius(step) / scale;
  }

  @Override
  public List<Forecast> path() {
    return IntStream.rangeClosed(firstStep, step)
        .<Forecast>mapToObj(
            each -> new PointForecast(prediction, madeAt, frameStep, firstStep, each, scale))
        .toList();
  }

  @Override
  public List<PossiblePath> futures() {
    return prediction.futures().stream()
        .map(
            future ->
                new PossiblePath(
                    future.probability(),
                    new PointForecast(future.path(), madeAt, frameStep, 1, step, scale).path()))
        .toList();
  }

  @Override
  public String toString() {
    return "frame " + frame() + ": " + Arrays.toString(position()) + " within " + radius();
  }
}
