package orl;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import orl.internal.experts.PathModel;
import orl.internal.live.PathSources;
import orl.internal.method.live.PathSource;
import orl.internal.model.Bundle;
import orl.internal.model.DjlDependency;
import orl.internal.support.Limits;
import orl.internal.tracks.SceneFiles;
import orl.internal.tracks.Units;

/**
 * A model bundle, as experts. It needs DJL and libtorch, which load when it is first asked for a
 * path. It is for one thread at a time; close it when done.
 */
public final class OfflineModel implements Experts, AutoCloseable {
  private final Bundle bundle;
  private final Map<List<Number>, PathModel> running = new HashMap<>();

  private OfflineModel(Bundle bundle) {
    this.bundle = bundle;
  }

  /**
   * Opens a bundle's folder, such as {@code models/sdd}.
   *
   * @throws IllegalArgumentException if the bundle is missing, damaged or too new
   * @throws IllegalStateException if DJL is missing; the message names the dependencies to add
   */
  public static OfflineModel open(Path folder) {
    Bundle bundle = Bundle.open(Limits.given(folder, "folder"));
    DjlDependency.require();
    return new OfflineModel(bundle);
  }

  /**
   * Called directly, it takes the past to be in SDD's pixels at 30 samples a second. A {@link
   * Forecaster} uses its own rate and scale.
   */
  @Override
  public Optional<Advice> start(String track, long frame, double[][] past) {
    Limits.given(track, "track");
    Limits.given(past, "past");
    PathSource.Paths paths =
        PathSources.of(running(30, 0), SceneFiles.NONE, 0)
            .start(track, frame, CheckedExperts.transposed(past, 1), Units.USUAL_PIXELS_PER_METRE)
            .orElseThrow();
    double[][][] steps =
        IntStream.rangeClosed(0, paths.reach())
            .mapToObj(step -> paths.at(step, past[0]))
            .toArray(double[][][]::new);
    return Optional.of(
        Advice.fixed(
            IntStream.range(0, steps[0].length)
                .mapToObj(
                    i -> Arrays.stream(steps).map(points -> points[i]).toArray(double[][]::new))
                .toArray(double[][][]::new)));
  }

  PathModel running(double samplesPerSecond, long seed) {
    return running.computeIfAbsent(
        List.of(samplesPerSecond, seed),
        key -> new PathModel(bundle, samplesPerSecond, seed, 0, 1));
  }

  Bundle bundle() {
    return bundle;
  }

  @Override
  public void close() {
    running.values().forEach(PathModel::close);
    running.clear();
  }
}
