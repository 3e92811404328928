package orl.internal.method.futures;

/**
 * Where sample paths come from. Each scene learns how much weight each source deserves. States
 * store these names.
 */
public enum Source {
  /** A fixed fan round the single forecast. */
  FAN,
  /** The errors of earlier forecasts in this scene, for people who moved alike. */
  PAST_ERRORS,
  /** The paths that earlier people took from this place, at this velocity. */
  SIMILAR_WALKS,
  /** The paths of the model's bundle, or the user's offline paths. */
  OFFLINE_PATHS,
  /** The user's rolling forecasts. */
  ROLLING_PATHS
}
