package orl.internal.method.kalman;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import orl.internal.experts.GivenPaths;
import orl.internal.method.live.Example;
import orl.internal.method.live.ExampleSchedule;
import orl.internal.method.live.Examples;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.Prediction;
import orl.internal.method.live.State;
import orl.internal.method.live.TrackForecaster;

/** One walk's Kalman filters, and their forecasts that wait for an outcome. */
public final class KalmanTrack implements TrackForecaster {
  private final String track;
  private final FilterSelector[] selectors;
  private final FilterBank bank;
  private final ExampleSchedule schedule;
  private final List<Examples<double[]>> examples;
  private double[] latest;
  private long age = -1;

  public KalmanTrack(
      String track, int dimension, LiveSettings settings, FilterSelector[] selectors) {
    this.track = track;
    this.selectors = selectors;
    latest = new double[dimension];
    bank = new FilterBank(dimension, settings.stepsPerSecond());
    schedule = new ExampleSchedule(settings);
    examples = Stream.generate(Examples<double[]>::new).limit(selectors.length).toList();
  }

  /** Roughly the most memory that one takes. */
  public static long bytes(LiveSettings settings) {
    return 1000
        + 400L
            * settings.learnedHorizons().length
            * (settings.horizon() / settings.exampleStride() + 4);
  }

  @Override
  public void extend(long frame, double[] position, boolean seen, GivenPaths given) {
    update(position, seen);
    settleExamples(seen);
    keepExample(seen ? schedule.take(age) : 0);
  }

  /** Takes the next sample, and leaves the examples alone. */
  public void update(double[] position, boolean seen) {
    age++;
    latest = position;
    bank.update(position, seen);
  }

  /** Gives the latest sample to the examples that are due. */
  public void settleExamples(boolean seen) {
    for (int h = 0; h < selectors.length; h++) {
      examples.get(h).settle(age, latest, seen);
    }
  }

  /** With a weight, keeps every filter's forecast from the latest sample. */
  public void keepExample(double weight) {
    double[] estimates = weight > 0 ? bank.estimates().clone() : null;
    for (int h = 0; h < selectors.length && weight > 0; h++) {
      examples.get(h).add(new Example<>(track, age + selectors[h].steps(), weight, estimates));
    }
  }

  @Override
  public Optional<Prediction> forecast() {
    int[] steps = new int[selectors.length];
    double[][] positions = new double[steps.length][];
    for (int h = 0; h < steps.length; h++) {
      steps[h] = selectors[h].steps();
      positions[h] = selectors[h].forecast(bank, latest.length);
    }
    return Optional.of(Prediction.unbounded(latest, steps, positions));
  }

  @Override
  public void submitExamples() {
    for (int h = 0; h < selectors.length; h++) {
      examples.get(h).submitTo(selectors[h].examples);
    }
  }

  /** The sample at which the next example of the first horizon falls due. */
  public long nextDue() {
    return examples.get(0).nextDue();
  }

  public FilterBank bank() {
    return bank;
  }

  /** Withdraws the forecasts whose outcomes are not yet known. */
  public void dropOpenExamples() {
    examples.forEach(Examples::dropOpen);
  }

  @Override
  public void transfer(State state) {
    age = state.whole("age", age);
    bank.transfer(state);
    if (state.isLoading()) {
      // Where a state lacks the position, the filter that believes every position stands in.
      Arrays.setAll(latest, d -> bank.position(0, d));
    }
    latest = state.array("latest", latest);
    schedule.transfer(state);
    for (int h = 0; h < selectors.length; h++) {
      selectors[h].transfer(examples.get(h), state);
    }
  }
}
