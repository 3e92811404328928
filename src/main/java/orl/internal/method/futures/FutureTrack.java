package orl.internal.method.futures;

import java.util.Arrays;
import java.util.function.Supplier;
import orl.internal.method.live.Example;
import orl.internal.method.live.Examples;
import orl.internal.method.live.Prediction;
import orl.internal.method.live.State;

/**
 * The futures of one walk. They are made anew with each training example, about every 0.4 s. In
 * between, they keep their offsets from the single forecast.
 */
public final class FutureTrack {
  private final FutureModel model;
  private final String track;
  private final Examples<Futures> examples = new Examples<>();
  private Futures latest;

  public FutureTrack(FutureModel model, String track) {
    this.model = model;
    this.track = track;
  }

  /** Takes the walk's sample {@code age}, in pixels. */
  public void extend(long age, double[] position, boolean seen) {
    int horizon = model.steps[model.steps.length - 1];
    for (Example<Futures> open : examples.open()) {
      int h = Arrays.binarySearch(model.steps, (int) (age + horizon - open.due()));
      if (h >= 0) {
        open.forecast().setTruth(h, position);
      }
    }
    examples.settle(age, position, seen);
  }

  /**
   * Adds futures to the single forecast. With a weight they are made anew, and kept as an example.
   *
   * @param given whether the user's model has a forecast from this sample
   */
  public Prediction addTo(
      Prediction single,
      long age,
      double weight,
      double pixelsPerMetre,
      boolean given,
      Supplier<Situation> now) {
    Futures made = latest;
    if (weight > 0 || made == null || given != made.has(Source.ROLLING_PATHS)) {
      made =
          model.forecast(
              new double[] {single.origin()[0], single.origin()[1], pixelsPerMetre}, now.get());
    }
    if (weight > 0) {
      latest = made;
      examples.add(new Example<>(track, age + single.horizon(), weight, made));
    }
    return single.with(made.around(single));
  }

  /** Forgets all that was made before a jump. */
  public void reset() {
    examples.dropOpen();
    latest = null;
  }

  public void submitExamples() {
    examples.submitTo(model.examples);
  }

  public void transfer(State walk) {
    walk.group(
        "futures " + model.steps[model.steps.length - 1],
        state -> {
          model.transfer(examples, state);
          if (state.isLoading() || latest != null) {
            state.group(
                "latest",
                group -> latest = model.transfer(latest == null ? Futures.BLANK : latest, group));
          }
        });
  }
}
