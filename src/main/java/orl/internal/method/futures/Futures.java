package orl.internal.method.futures;

import java.util.ArrayList;
import java.util.List;
import orl.internal.method.live.Prediction;
import orl.internal.method.live.State;

/**
 * The futures of one forecast, with all that is needed to learn from them. The walker's frame has x
 * along the single forecast, and the expected error as its unit.
 *
 * @param start the walk's x and y in pixels, and the pixels in a metre
 * @param path the single forecast
 * @param frame the complex number that turns the walker's frame into metres on the ground
 * @param key describes the motion, for {@link ErrorMemory}
 * @param deviations each future less the single forecast, in the walker's frame
 * @param masses see {@link Samples.Clusters}
 * @param disagreement see {@link Probabilities#disagreement}
 * @param external other models' paths, uncorrected
 * @param truth the path that was taken, which is filled in as the walk goes on
 */
@SuppressWarnings("ArrayRecordComponent") // Only the truth is written to.
public record Futures(
    double[] start,
    double[] path,
    double[] frame,
    double[] key,
    double[] deviations,
    double[] masses,
    double disagreement,
    double[] probabilities,
    List<Proposals> external,
    double[] truth) {
  private static final double[] NONE = {};
  static final Futures BLANK =
      new Futures(NONE, NONE, NONE, NONE, NONE, NONE, 0, NONE, List.of(), NONE);

  boolean has(Source source) {
    for (Proposals each : external) {
      if (each.source() == source) {
        return true;
      }
    }
    return false;
  }

  /** Sets the truth at learned horizon {@code h}, from a position in pixels. */
  void setTruth(int h, double[] position) {
    truth[2 * h] = (position[0] - start[0]) / start[2];
    truth[2 * h + 1] = (position[1] - start[1]) / start[2];
  }

  /**
   * The futures as paths round a single forecast, which may be a later one, most probable first.
   */
  List<Prediction.Future> around(Prediction single) {
    int width = single.dimension() + 1;
    double re = frame[0] * start[2];
    double im = frame[1] * start[2];
    List<Prediction.Future> futures = new ArrayList<>(probabilities.length);
    for (int k = 0, from = 0; k < probabilities.length; k++) {
      double[] points = single.points().clone();
      for (int at = 0; at < points.length; at += width, from += 2) {
        points[at] += re * deviations[from] - im * deviations[from + 1];
        points[at + 1] += im * deviations[from] + re * deviations[from + 1];
        points[at + width - 1] = Double.POSITIVE_INFINITY;
      }
      futures.add(
          new Prediction.Future(
              probabilities[k], new Prediction(single.origin(), single.steps(), points)));
    }
    futures.sort((a, b) -> Double.compare(b.probability(), a.probability()));
    return futures;
  }

  Futures transfer(State state) {
    List<Proposals> others = new ArrayList<>(external);
    state.each("external", others, () -> Proposals.BLANK, Proposals::transfer);
    return new Futures(
        state.array("start", start),
        state.array("path", path),
        state.array("frame", frame),
        state.array("key", key),
        state.array("deviations", deviations),
        state.array("masses", masses),
        state.number("disagreement", disagreement),
        state.array("probabilities", probabilities),
        others,
        state.array("path taken", truth));
  }
}
