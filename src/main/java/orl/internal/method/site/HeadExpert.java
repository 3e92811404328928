package orl.internal.method.site;

import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import orl.internal.method.live.History;
import orl.internal.method.live.SceneInputs;
import orl.internal.motion.MotionHead;
import orl.internal.motion.Predictor;
import orl.internal.motion.SceneMap;
import orl.internal.tracks.Units;

/** The pretrained motion head as an expert, at one horizon of one scene. */
final class HeadExpert {
  private final SceneMap map;
  private final boolean scaleKnown;
  private final LongAdder nanos;
  private final ThreadLocal<Predictor> predictors;

  HeadExpert(Site site, int steps) {
    map = site.parts.contains(Part.SCENE) ? site.inputs.map() : SceneMap.NONE;
    scaleKnown = site.scale.isKnown();
    nanos = site.inputs.headNanos();
    MotionHead head = site.inputs.head().orElseThrow().head();
    double rate = site.settings.stepsPerSecond();
    predictors = ThreadLocal.withInitial(() -> head.predictor(map, rate, steps, hasMap()));
  }

  /** It names the weights, so that a state's learning is not applied to other ones. */
  static Optional<String> name(SceneInputs inputs) {
    return inputs.head().map(weights -> "head " + weights.shortHash());
  }

  boolean hasMap() {
    return !map.equals(SceneMap.NONE);
  }

  /** Adds its forecast to {@code experts}, and returns its expected error in metres a second. */
  double forecast(History history, Origin origin, Motion motion, Vectors experts) {
    long start = System.nanoTime();
    // The walk is brought to the scale at which the head was trained.
    double zoom = scaleKnown ? 1 : Units.USUAL_PIXELS_PER_METRE / motion.pixelsPerMetre();
    double[] point = new double[2];
    double error =
        predictors.get().predict(history.values(0), history.values(1), history.now(), zoom, point);
    experts.add(origin.velocityX(point[0]), origin.velocityY(point[1]));
    nanos.add(System.nanoTime() - start);
    return error / origin.reach();
  }
}
