package orl.internal.score;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Errors against time: for each method, a tally for each bin.
 *
 * @param inEpisode by the time since t = 0, in even bins that start at t = k
 * @param atSite by the time since the scene's first row, in bins that are short at first, while
 *     most is being learned
 */
public record ErrorOverTime(
    Map<String, List<ErrorTally>> inEpisode, Map<String, List<ErrorTally>> atSite) {
  private static final int MOST_EPISODE_BINS = 150;
  private static final int SITE_BINS = 20;

  public static ErrorOverTime empty(RunDescription run) {
    return new ErrorOverTime(
        bins((scorable(run) + width(run) - 1) / width(run), run), bins(SITE_BINS, run));
  }

  private static Map<String, List<ErrorTally>> bins(int count, RunDescription run) {
    Map<String, List<ErrorTally>> bins = new LinkedHashMap<>();
    run.methods()
        .forEach(m -> bins.put(m.name(), Stream.generate(ErrorTally::new).limit(count).toList()));
    return bins;
  }

  private static int scorable(RunDescription run) {
    return Math.max(1, run.plan().reach() + 1 - run.horizon());
  }

  /** Steps in a bin of {@link #inEpisode}. */
  private static int width(RunDescription run) {
    return (scorable(run) + MOST_EPISODE_BINS - 1) / MOST_EPISODE_BINS;
  }

  /** {@code start} is the episode's t = 0, in seconds since the scene's first row. */
  public void add(Forecasts forecasts, double start, RunDescription run) {
    int width = width(run);
    forecasts
        .byMethod()
        .forEach(
            (method, forecast) -> {
              List<ErrorTally> episodeBins = inEpisode.get(method);
              List<ErrorTally> siteBins = atSite.get(method);
              for (int made : forecasts.scored()) {
                double share = (start + made / run.stepsPerSecond()) / run.plan().siteSeconds();
                int siteBin = Math.min(SITE_BINS - 1, (int) (SITE_BINS * Math.sqrt(share)));
                forecasts.addTo(episodeBins.get(made / width), forecast, made);
                forecasts.addTo(siteBins.get(siteBin), forecast, made);
              }
            });
  }

  public void add(ErrorOverTime other) {
    other.inEpisode.forEach((method, bins) -> ErrorTally.addEach(bins, inEpisode.get(method)));
    other.atSite.forEach((method, bins) -> ErrorTally.addEach(bins, atSite.get(method)));
  }

  /** The numbers of the bins that hold a forecast. They are the same for every method. */
  public static int[] used(Map<String, List<ErrorTally>> byMethod) {
    List<ErrorTally> bins = byMethod.values().iterator().next();
    return IntStream.range(0, bins.size()).filter(bin -> bins.get(bin).count() > 0).toArray();
  }

  /** The middle of a bin of {@link #inEpisode}. */
  public static double secondsInEpisode(int bin, RunDescription run) {
    return (run.horizon() + (double) bin * width(run) + (width(run) - 1) / 2.0)
        / run.stepsPerSecond();
  }

  /** The middle of a bin of {@link #atSite}. */
  public static double secondsAtSite(int bin, RunDescription run) {
    return run.plan().siteSeconds() * (bin * (bin + 1.0) + 0.5) / (SITE_BINS * SITE_BINS);
  }
}
