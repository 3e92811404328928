package orl.internal.evaluate;

import java.util.Locale;

/**
 * The scores of a window, named as in JSON and {@code --scores}. docs/evaluation.md defines them.
 */
public enum Score {
  ADE("ADE"),
  FDE("FDE"),
  MIN_ADE("minADE"),
  MIN_FDE("minFDE"),
  TOP_ADE("top ADE"),
  TOP_FDE("top FDE"),
  MISS_RATE("miss %"),
  BRIER_MIN_FDE("Brier-minFDE"),
  KDE_NLL("KDE NLL"),
  TOP_PROBABILITY("top claims %"),
  TOP_WINS("top wins %"),
  WINNER_LOG_PROBABILITY("log p"),
  COL_I("Col-I %"),
  COL_II("Col-II %");

  final String heading;

  Score(String heading) {
    this.heading = heading;
  }

  /** Whether it is a share, which tables show as a percentage. */
  boolean isShare() {
    return heading.endsWith("%");
  }

  /** Whether it is about K futures, and not about the single forecast. */
  boolean needsFutures() {
    return compareTo(MIN_ADE) >= 0 && compareTo(COL_I) < 0;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
