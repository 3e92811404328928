package orl.internal.evaluate;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import orl.internal.experts.TrajnetWriter;
import orl.internal.method.Method;
import orl.internal.tracks.TrajnetScene;
import orl.internal.tracks.Video;
import orl.internal.tracks.Walk;
import orl.internal.tracks.input.Dataset;

/**
 * Writes predictions as the TrajNet++ evaluator reads them: each scene under its own id, with the
 * last 12 frames of its primary pedestrian for each prediction number.
 */
public final class Submission {
  private Submission() {}

  /** Returns how many scenes were predicted. */
  public static int write(
      OutputStream stream, Dataset data, WindowForecaster forecaster, Optional<Method> method)
      throws IOException {
    Video video = data.videos().get(0);
    List<Window> windows = Protocol.TRAJNETPP.windows(video);
    Map<Window, WindowForecast> forecasts = new HashMap<>();
    forecaster.forecast(video, windows, method, 0, forecasts::put);
    Writer out = new BufferedWriter(new OutputStreamWriter(stream, StandardCharsets.UTF_8));
    // The evaluator pairs the scenes by their order.
    for (Window window : windows) {
      TrajnetScene scene = window.scene().orElseThrow();
      Walk walk = video.walks().get(window.walk());
      out.write(TrajnetWriter.scene(scene, data.stepsPerSecond()));
      WindowForecast paths = forecasts.get(window);
      for (int i = 0; paths != null && i < paths.futures().length; i++) {
        for (int step = 1; step <= Protocol.PREDICTED; step++) {
          out.write(
              TrajnetWriter.prediction(
                  data.units(),
                  walk.frame(window.made() + step),
                  walk.track(),
                  Arrays.copyOfRange(
                      paths.futures()[i], (step - 1) * walk.dimension(), step * walk.dimension()),
                  i,
                  scene.id()));
        }
      }
    }
    out.flush();
    return forecasts.size();
  }
}
