package orl.internal.method.live;

import java.util.Optional;
import orl.internal.motion.MotionHead;
import orl.internal.motion.SceneMap;

/**
 * What a live method may draw on in one scene, besides the tracks.
 *
 * @param head empty without pretrained weights
 * @param paths offline paths, for a whole episode at a time
 * @param rolling another model's forecasts, made anew at each step
 */
public record SceneAids(
    Optional<MotionHead> head,
    SceneMap map,
    Optional<PathSource> paths,
    Optional<RollingSource> rolling) {
  public static final SceneAids NONE =
      new SceneAids(Optional.empty(), SceneMap.NONE, Optional.empty(), Optional.empty());
}
