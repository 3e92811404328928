package orl.internal.method.live;

import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import orl.internal.motion.HeadWeights;
import orl.internal.motion.SceneMap;

/**
 * What a live method may use in one scene, besides its rows.
 *
 * @param head empty without pretrained weights
 * @param paths offline paths, for a whole episode at a time
 * @param model the bundle, whose paths feed the futures
 * @param headNanos adds up the time spent in the motion head
 */
public record SceneInputs(
    Optional<HeadWeights> head,
    SceneMap map,
    Optional<PathSource> paths,
    Optional<PathQueries> model,
    LongAdder headNanos) {
  public static final SceneInputs NONE =
      new SceneInputs(
          Optional.empty(), SceneMap.NONE, Optional.empty(), Optional.empty(), new LongAdder());
}
