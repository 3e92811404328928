package orl.internal.stream;

import java.util.Arrays;
import java.util.Optional;
import orl.Advice;
import orl.Forecast;
import orl.internal.engine.Learning;
import orl.internal.method.Conformal;
import orl.internal.method.Plus;
import orl.internal.method.paper.StepwiseOrl;

/**
 * One episode of orl or orl-plus, a step at a time: the twin of {@link
 * orl.internal.method.Methods}.
 */
final class LiveEpisode {
  private final StreamSettings settings;

  // These two are null when orl-plus has only its own experts.
  private final LiveAdvice advice;
  private StepwiseOrl ofPaths;

  // These are null for orl.
  private final Plus.Head head;
  private StepwiseOrl ofPlus;
  private Conformal conformal;
  private double[][] fresh;
  private double[][] pending;

  private long steps;
  private long bytes;

  /** Step 0 is sample {@code now} of {@code walk}; it must follow through {@link #step}. */
  LiveEpisode(
      StreamSettings settings,
      Optional<Advice> given,
      Optional<Plus.Head> head,
      double[][] walk,
      int now) {
    this.settings = settings;
    this.advice = given.map(a -> new LiveAdvice(a, settings.scale())).orElse(null);
    this.head = head.orElse(null);
    if (advice != null) {
      startPaths(position(walk, now));
    }
    if (settings.plus().isPresent()) {
      startPlus(settings.plus().get(), walk, now);
    }
  }

  private void startPaths(double[] latest) {
    int k = settings.horizon();
    double[][] first = advice.next(latest);
    boolean plus = settings.plus().isPresent();
    Learning learning = plus ? settings.plus().get().learning() : settings.orl().learning();
    reserve(StepwiseOrl.bytes(latest.length, first[0].length, k, learning));
    ofPaths =
        new StepwiseOrl(
            latest.length,
            first[0].length,
            k,
            plus ? Optional.empty() : Optional.of(learning),
            plus ? Plus.PATH_WEIGHTS : settings.orl().weighting());
    for (int t = 0; t < k; t++) {
      ofPaths.adviseEarly(t, t == 0 ? first : advice.next(latest));
    }
  }

  private void startPlus(Plus plus, double[][] walk, int now) {
    int k = settings.horizon();
    int experts = plus.headExperts() + (advice == null ? 0 : 1);
    reserve(StepwiseOrl.bytes(walk.length, experts, k, plus.learning()));
    ofPlus =
        new StepwiseOrl(
            walk.length, experts, k, Optional.of(plus.learning()), plus.weighting(advice != null));
    conformal = plus.conformal();
    fresh = new double[walk.length][experts];
    pending = new double[k][];
    for (int t = Math.max(0, k - now); t < k; t++) {
      head.predict(walk, now + t - k, fresh);
      for (int d = 0; advice != null && d < fresh.length; d++) {
        fresh[d][experts - 1] = StepwiseOrl.NO_ADVICE;
      }
      ofPlus.adviseEarly(t, fresh);
    }
  }

  private void reserve(long more) {
    bytes += more;
    Tracks.checkFits(bytes);
  }

  Forecast step(double[][] walk, int now, long frame) {
    double[] position = position(walk, now);
    double[] forecast = advice == null ? null : ofPaths.step(position, advice.next(position));
    double radius = Double.POSITIVE_INFINITY;
    if (head != null) {
      double expected = head.predict(walk, now, fresh);
      for (int d = 0; forecast != null && d < fresh.length; d++) {
        fresh[d][fresh[d].length - 1] = forecast[d];
      }
      forecast = ofPlus.step(position, fresh);
      int slot = (int) (steps % pending.length);
      radius =
          conformal.next(pending[slot] == null ? 0 : distance(position, pending[slot]), expected);
      pending[slot] = forecast;
    }
    steps++;
    double scale = settings.scale();
    return new Result(
        frame + settings.horizon() * settings.frameStep(),
        Arrays.stream(forecast).map(v -> v / scale).toArray(),
        radius / scale);
  }

  /** Whether the next position is at the end of the advice's reach. */
  boolean isOver() {
    return advice != null && steps >= advice.reach();
  }

  long bytes() {
    return bytes;
  }

  private static double[] position(double[][] walk, int now) {
    return Arrays.stream(walk).mapToDouble(values -> values[now]).toArray();
  }

  private static double distance(double[] a, double[] b) {
    double sum = 0;
    for (int d = 0; d < a.length; d++) {
      sum += (a[d] - b[d]) * (a[d] - b[d]);
    }
    return Math.sqrt(sum);
  }
}
