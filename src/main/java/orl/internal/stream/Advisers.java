package orl.internal.stream;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import orl.Advice;
import orl.Experts;
import orl.internal.experts.ExpertFile;
import orl.internal.experts.ExpertPaths;
import orl.internal.experts.PathModel;
import orl.internal.experts.StoredPaths;
import orl.internal.support.BadInputException;
import orl.internal.support.Progress;
import orl.internal.tracks.SceneFiles;

/** A model or an experts file, as the streaming API's experts. All positions are in pixels. */
public final class Advisers {
  private Advisers() {}

  /** The same paths as a batch run gets. */
  public static Experts of(PathModel model, SceneFiles pictures) {
    return (track, frame, past) -> {
      double[][] byCoordinate = new double[past[0].length][];
      Arrays.setAll(
          byCoordinate, d -> Arrays.stream(past).mapToDouble(sample -> sample[d]).toArray());
      return Optional.of(
          advice(
              model.answer(pictures, List.of(model.question(track, frame, byCoordinate))).get(0)));
    };
  }

  /** By scene. A scene name that is empty, in the file or in the tracks, matches any. */
  public static Function<String, Experts> of(ExpertFile file, long frameStep, Progress progress) {
    file.overlap(frameStep)
        .ifPresent(
            overlap ->
                progress.note(
                    "warning: "
                        + overlap
                        + "; a stream skips an episode that starts inside another"));
    Map<List<Object>, List<StoredPaths>> starts =
        file.episodes().stream()
            .collect(Collectors.groupingBy(paths -> List.of(paths.track(), paths.frame())));
    return scene ->
        (track, frame, past) -> {
          List<StoredPaths> found =
              starts.getOrDefault(List.of(track, frame), List.of()).stream()
                  .filter(
                      paths ->
                          scene.isEmpty() || paths.scene().isEmpty() || paths.scene().equals(scene))
                  .toList();
          if (found.size() > 1) {
            throw new BadInputException(
                file.path()
                    + " has track "
                    + track
                    + " in several scenes, and the tracks have no scene column");
          }
          return found.stream().findFirst().map(paths -> advice(paths.load(frameStep)));
        };
  }

  private static Advice advice(ExpertPaths paths) {
    return new Advice() {
      @Override
      public double[][] at(int step, double[] latest) {
        return paths.at(step);
      }

      @Override
      public int reach() {
        return paths.reach();
      }
    };
  }
}
