package orl.internal.motion;

import java.util.List;

/** The motion head for one scene, frame rate and horizon. For use by one thread. */
public final class Predictor {
  private final Layer[] layers;
  private final float[][] outputs;
  private final int[] scratch;
  private final MotionFeatures features;
  private final double horizonSeconds;
  private final boolean mirrored;

  /** With {@code mirrored}, a forecast is the mean of its own and of its mirror image's. */
  Predictor(
      List<Layer> layers, SceneMap map, double stepsPerSecond, int horizonSteps, boolean mirrored) {
    this.layers = layers.toArray(Layer[]::new);
    this.outputs = layers.stream().map(layer -> new float[layer.outputs()]).toArray(float[][]::new);
    this.scratch = new int[layers.stream().mapToInt(Layer::inputs).max().orElseThrow()];
    this.horizonSeconds = horizonSteps / stepsPerSecond;
    this.features = new MotionFeatures(map, stepsPerSecond, horizonSeconds);
    this.mirrored = mirrored;
  }

  /**
   * Forecasts sample {@code now + horizon}, in pixels, without allocating.
   *
   * <p>It reads the samples from {@code max(0, now - history)} to {@code now}, where history is
   * {@link MotionHead#historySeconds} in steps, rounded up. Earlier ones may be dropped from the
   * arrays without changing the result.
   *
   * @param out overwritten with the forecast's x and y
   * @return the distance by which it is expected to miss; positive
   */
  public double predict(double[] x, double[] y, int now, double[] out) {
    return predict(x, y, now, 1, out);
  }

  /**
   * The same for samples that {@code zoom} brings to SDD's pixels. The results are in their own.
   */
  public double predict(double[] x, double[] y, int now, double zoom, double[] out) {
    features.update(x, y, now, zoom);
    float[] answer = run();
    double ahead = answer[0];
    double aside = answer[1];
    double spread = StrictMath.exp(Math.max(-8, Math.min(answer[answer.length - 1], 8)));
    if (mirrored) {
      features.mirror();
      answer = run();
      ahead = (ahead + answer[0]) / 2;
      aside = (aside - answer[1]) / 2;
    }
    ahead *= 0.5 * features.activity;
    aside *= 0.5 * features.activity;
    out[0] =
        x[now]
            + horizonSeconds
                * (features.baseX + ahead * features.headingX - aside * features.headingY)
                / zoom;
    out[1] =
        y[now]
            + horizonSeconds
                * (features.baseY + ahead * features.headingY + aside * features.headingX)
                / zoom;
    return (0.25 + 0.2 * horizonSeconds * (features.activity + 8) * spread) / zoom;
  }

  private float[] run() {
    float[] values = features.values;
    for (int i = 0; i < layers.length; i++) {
      layers[i].apply(values, i > 0, scratch, outputs[i]);
      values = outputs[i];
    }
    return values;
  }
}
