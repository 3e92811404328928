package orl.internal.stream;

import java.util.Optional;
import orl.internal.experts.PathModel;
import orl.internal.method.Plus;
import orl.internal.method.paper.OrlSettings;
import orl.internal.support.Limits;

/**
 * How tracks are followed.
 *
 * @param plus orl-plus, or empty for orl
 * @param past steps before a track's first episode
 * @param quiet steps after which a silent track ends
 * @param scale pixels in a unit of the positions, the advice and the forecasts
 */
public record StreamSettings(
    OrlSettings orl,
    Optional<Plus> plus,
    double stepsPerSecond,
    int past,
    long frameStep,
    int quiet,
    int maxTracks,
    double scale) {
  public static final double QUIET_SECONDS = 5;

  public StreamSettings {
    Limits.check(
        past >= 0 && past <= Limits.HORIZON,
        "the past",
        "between 0 and " + Limits.HORIZON + " steps",
        past);
    Limits.checkCount("the time until a track is quiet", quiet, Integer.MAX_VALUE);
    Limits.checkCount("the most tracks", maxTracks, Integer.MAX_VALUE);
    Limits.check(scale >= 1e-6 && scale <= 1e6, "the scale", "between 1e-6 and 1e6", scale);
  }

  int horizon() {
    return orl.horizon();
  }

  /** How many steps of the past the experts are shown. */
  int lookBack() {
    return (int) Math.ceil(PathModel.LOOK_BACK_SECONDS * stepsPerSecond);
  }

  /** How many samples of a track are kept. */
  int history() {
    return 1 + Math.max(lookBack(), plus.map(Plus::history).orElse(0));
  }
}
