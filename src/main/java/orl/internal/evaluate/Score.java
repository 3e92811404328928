package orl.internal.evaluate;

import java.util.Locale;

/**
 * The scores of a window, named as in JSON and {@code --scores}. docs/evaluation.md defines them.
 */
public enum Score {
  ADE("ADE", Kind.LENGTH),
  FDE("FDE", Kind.LENGTH),
  MIN_ADE("minADE", Kind.LENGTH),
  MIN_FDE("minFDE", Kind.LENGTH),
  TOP_ADE("top ADE", Kind.LENGTH),
  TOP_FDE("top FDE", Kind.LENGTH),
  MISS_RATE("miss", Kind.SHARE),
  BRIER_MIN_FDE("Brier-minFDE", Kind.NUMBER),
  KDE_NLL("KDE NLL", Kind.NUMBER),
  TOP_PROBABILITY("top claims", Kind.SHARE),
  TOP_WINS("top wins", Kind.SHARE),
  WINNER_LOG_PROBABILITY("log p", Kind.NUMBER),
  COL_I("Col-I", Kind.SHARE),
  COL_II("Col-II", Kind.SHARE);

  /** Tables show a share as a percentage. */
  enum Kind {
    LENGTH,
    SHARE,
    NUMBER
  }

  final String heading;
  final Kind kind;

  Score(String heading, Kind kind) {
    this.heading = heading;
    this.kind = kind;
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
