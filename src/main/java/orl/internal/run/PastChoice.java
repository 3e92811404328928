package orl.internal.run;

import java.util.Arrays;
import java.util.function.Consumer;
import orl.internal.experts.Episode;
import orl.internal.method.paper.OrlSettings;
import orl.internal.support.Decimals;
import orl.internal.tracks.Format;
import orl.internal.tracks.Video;
import orl.internal.tracks.Walk;
import orl.internal.tracks.input.Dataset;

/** Chooses how much of each walk passes before its first scored forecast. */
final class PastChoice {
  private PastChoice() {}

  static int usual(double stepsPerSecond) {
    return (int) Math.max(1, Math.round(OrlSettings.PAST_SECONDS * stepsPerSecond));
  }

  /**
   * The usual past, or the longest that leaves half of the steps that a past of one sample would.
   */
  static int forHorizon(Dataset data, int horizon, Consumer<String> notes) {
    int usual = usual(data.stepsPerSecond());
    if (data.videos().stream().anyMatch(video -> video.conventions().format() == Format.SDD)) {
      return usual;
    }
    // By the sample at which they are made, with all from the usual past on in the last place.
    long[] forecasts = new long[usual + 1];
    for (Video video : data.videos()) {
      for (Walk walk : video.walks()) {
        new Episode(walk, 0, 0, walk.length())
            .scored(horizon).stream().forEach(made -> forecasts[Math.min(made, usual)]++);
      }
    }
    long all = Arrays.stream(forecasts).skip(1).sum();
    int past = usual;
    for (long kept = forecasts[past]; 2 * kept < all; kept += forecasts[past]) {
      past--;
    }
    if (past < usual) {
      notes.accept(
          Decimals.format(
              "the tracks are short, so the past is shortened to %s (%.3g s): %s s would leave %d%%"
                  + " of the steps to score; --past sets it",
              Decimals.count(past, "step"),
              past / data.stepsPerSecond(),
              Decimals.brief(OrlSettings.PAST_SECONDS),
              100 * forecasts[usual] / all));
    }
    return past;
  }
}
