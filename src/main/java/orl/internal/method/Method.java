package orl.internal.method;

import orl.internal.method.paper.OrlSettings;

/**
 * A way to forecast. It is an {@link EpisodeMethod}, a {@link LiveMethod} or both, and has a line
 * in {@link MethodCatalog}.
 */
public interface Method {
  /** What it needs besides the tracks. */
  enum Needs {
    NOTHING,
    OFFLINE_PATHS,
    ROLLING_FORECASTS
  }

  /** How results show it. */
  enum Role {
    /** It is compared with each method after it. */
    CONTENDER,
    BASELINE,
    /** The first contender with a part taken away; run only on request. */
    ABLATION
  }

  /** As in tables, files and {@code --method}. */
  String name();

  default Role role() {
    return Role.BASELINE;
  }

  default Needs needs() {
    return Needs.NOTHING;
  }

  /** Whether its forecasts use the future. */
  default boolean usesHindsight(OrlSettings settings) {
    return false;
  }

  /** Whether it learns from the whole scene, and not from one walk alone. */
  default boolean learnsScene() {
    return false;
  }

  /** Whether its forecasts come with futures, when those are asked for. */
  default boolean givesFutures() {
    return false;
  }

  /** Whether its forecasts come with a radius. */
  default boolean givesRadius() {
    return false;
  }
}
