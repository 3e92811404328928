package orl.internal.method.site;

/** What an ablation can take away from orl-plus. */
public enum Part {
  /** Least squares on the experts' residuals. */
  CORRECTION,
  /** The weights' learning, and the choice among Kalman filters. */
  WEIGHTS,
  /** What earlier people did at the same place. */
  SIMILAR_WALKS,
  /** Where anyone has walked, and along which lines. */
  FLOW_MAP,
  /** What the people nearby are doing. */
  NEIGHBOURS,
  /** The motion head. */
  PRETRAINED,
  /** The photo or mask that the motion head reads. */
  SCENE,
  /** The user's offline paths, and the model's paths among the futures. */
  PATHS,
  /** The scene's earlier errors among the futures. */
  PAST_ERRORS
}
