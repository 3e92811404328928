package orl.internal.method;

import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.SceneForecaster;
import orl.internal.method.live.SceneInputs;
import orl.internal.method.live.SceneScale;

/** A method that takes one scene's observations in time order. */
public interface LiveMethod extends Method {
  SceneForecaster start(LiveSettings settings, SceneInputs inputs, SceneScale scale);
}
