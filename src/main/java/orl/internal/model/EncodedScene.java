package orl.internal.model;

import ai.djl.ndarray.NDArray;
import orl.internal.motion.SceneMap;

/** One video's scene, encoded once and held on the model's device until it is closed. */
public final class EncodedScene implements AutoCloseable {
  private final NDArray classes;
  private final SceneMap map;

  EncodedScene(NDArray classes, SceneMap map) {
    this.classes = classes;
    this.map = map;
  }

  /** The coarse map for the motion head. It outlives the scene. */
  public SceneMap map() {
    return map;
  }

  NDArray classes() {
    return classes;
  }

  @Override
  public void close() {
    classes.close();
  }
}
