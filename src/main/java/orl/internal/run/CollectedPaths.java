package orl.internal.run;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import orl.internal.experts.ExpertFile;
import orl.internal.experts.PathModel;
import orl.internal.experts.StoredPaths;
import orl.internal.io.Spool;
import orl.internal.method.live.PathSource;
import orl.internal.support.Limits;
import orl.internal.tracks.Units;
import orl.internal.tracks.Video;
import orl.internal.tracks.Walk;
import orl.internal.tracks.input.Dataset;

/**
 * Asks a program's own experts for every episode ahead of a run, just as a stream would ask them.
 */
public final class CollectedPaths {
  private CollectedPaths() {}

  public static ExpertFile of(PathSource source, Dataset data, int horizon, Spool spool) {
    List<StoredPaths> episodes = new ArrayList<>();
    for (Video video : data.videos()) {
      for (Walk walk : video.walks()) {
        int start = walk.filled().nextClearBit(source.past());
        while (start < walk.length() - 1) {
          double[][] past =
              walk.positions(
                  Math.max(0, start - PathModel.lookBack(data.stepsPerSecond())), start + 1);
          Optional<PathSource.Paths> paths =
              source.start(walk.track(), walk.frame(start), past, Units.USUAL_PIXELS_PER_METRE);
          if (paths.isPresent()) {
            episodes.add(
                store(paths.get(), video, walk, start, horizon, -1L - episodes.size(), spool));
          }
          start =
              walk.filled()
                  .nextClearBit(
                      start
                          + Math.max(
                              1,
                              Math.min(
                                  walk.length(), paths.map(PathSource.Paths::reach).orElse(1))));
        }
      }
    }
    return new ExpertFile(Path.of("the program"), "", false, episodes, List.of());
  }

  private static StoredPaths store(
      PathSource.Paths paths,
      Video video,
      Walk walk,
      int start,
      int horizon,
      long place,
      Spool spool) {
    int steps = Math.min(paths.reach(), walk.length() - 1 - start) + 1;
    double[][] truth = walk.positions(start, start + steps);
    double[][] knots = new double[truth.length][0];
    int experts = 0;
    for (int step = 0; step < steps; step++) {
      int latest = Math.max(0, step - horizon);
      double[][] points =
          paths.at(step, Arrays.stream(truth).mapToDouble(values -> values[latest]).toArray());
      if (step == 0) {
        experts = points.length;
        Limits.checkCount(
            "steps x experts of one episode", (long) steps * experts, Limits.EXPERT_STEPS);
        knots = new double[truth.length][steps * experts];
      }
      for (int at = 0; at < experts * truth.length; at++) {
        knots[at % truth.length][step * experts + at / truth.length] =
            points[at / truth.length][at % truth.length];
      }
    }
    return StoredPaths.episode(
        video.name(), walk.track(), walk.frame(start), 0, experts, place, knots, 1, spool);
  }
}
