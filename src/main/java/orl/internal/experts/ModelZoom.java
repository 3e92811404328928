package orl.internal.experts;

import java.util.Arrays;
import orl.internal.tracks.Units;

/**
 * Brings a walk whose pixels are not SDD's to the scale at which the model was trained, and back.
 */
public final class ModelZoom {
  /**
   * SDD's own videos differ from the usual scale by up to this factor, so the model knows those.
   */
  private static final double FAMILIAR = 2;

  private ModelZoom() {}

  public static double of(double pixelsPerMetre) {
    double zoom = Units.USUAL_PIXELS_PER_METRE / pixelsPerMetre;
    return zoom <= FAMILIAR && zoom >= 1 / FAMILIAR ? 1 : zoom;
  }

  public static double[][] apply(double[][] coordinates, double zoom) {
    return zoom == 1
        ? coordinates
        : Arrays.stream(coordinates)
            .map(values -> Arrays.stream(values).map(v -> v * zoom).toArray())
            .toArray(double[][]::new);
  }

  public static ExpertPaths undo(ExpertPaths paths, double zoom) {
    return new ExpertPaths(paths.experts(), paths.stepsPerKnot(), apply(paths.knots(), 1 / zoom));
  }
}
