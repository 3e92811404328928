package orl.internal.score;

/**
 * Errors against time.
 *
 * @param inEpisode by the time since t = 0, in even bins that start at t = k
 * @param atSite by the time since the scene's first row, in bins that are short at first, while
 *     most is being learned
 */
public record ErrorOverTime(BinnedErrors inEpisode, BinnedErrors atSite) {
  private static final int MOST_EPISODE_BINS = 150;
  private static final int SITE_BINS = 20;

  public static ErrorOverTime empty(RunDescription run) {
    return new ErrorOverTime(
        BinnedErrors.empty((scorable(run) + width(run) - 1) / width(run), run),
        BinnedErrors.empty(SITE_BINS, run));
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
    inEpisode.add(forecasts, made -> made / width);
    atSite.add(
        forecasts,
        made ->
            Math.min(
                SITE_BINS - 1,
                (int)
                    (SITE_BINS
                        * Math.sqrt(
                            (start + made / run.stepsPerSecond()) / run.plan().siteSeconds()))));
  }

  public void add(ErrorOverTime other) {
    inEpisode.add(other.inEpisode);
    atSite.add(other.atSite);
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
