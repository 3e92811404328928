package orl.internal.live;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import orl.internal.experts.ExpertFile;
import orl.internal.experts.ExpertPaths;
import orl.internal.experts.ModelZoom;
import orl.internal.experts.PathModel;
import orl.internal.method.live.PathQueries;
import orl.internal.method.live.PathSource;
import orl.internal.support.Workers;
import orl.internal.tracks.SceneFiles;

/** A model or an experts file, as the live methods ask for offline paths. */
public final class PathSources {
  private PathSources() {}

  /** The same paths as a batch run gets, from {@code past} samples into each walk. */
  public static PathSource of(PathModel model, SceneFiles pictures, int past) {
    return new PathSource() {
      @Override
      public int past() {
        return past;
      }

      @Override
      public Optional<Paths> start(
          String track, long frame, double[][] before, double pixelsPerMetre) {
        double zoom = ModelZoom.of(pixelsPerMetre);
        PathModel.Question question = model.question(track, frame, ModelZoom.apply(before, zoom));
        return Optional.of(
            paths(ModelZoom.undo(model.answer(pictures, List.of(question)).get(0), zoom)));
      }
    };
  }

  /** The model is loaded now, so that no frame has to wait for that. */
  static PathQueries later(PathModel model, SceneFiles pictures) {
    Workers.await(model.answerLater(pictures, List.of()));
    return queries -> {
      double[] zooms =
          queries.stream().mapToDouble(query -> ModelZoom.of(query.pixelsPerMetre())).toArray();
      List<PathModel.Question> questions =
          IntStream.range(0, zooms.length)
              .mapToObj(
                  i ->
                      model.question(
                          queries.get(i).track(),
                          queries.get(i).frame(),
                          ModelZoom.apply(queries.get(i).past(), zooms[i])))
              .toList();
      return model
          .answerLater(pictures, questions)
          .thenApply(
              answers ->
                  IntStream.range(0, zooms.length)
                      .mapToObj(i -> ModelZoom.undo(answers.get(i), zooms[i]))
                      .toList());
    };
  }

  /** One scene's episodes from a file. */
  static PathSource of(ExpertFile.InScene episodes, long frameStep) {
    return new PathSource() {
      @Override
      public int past() {
        return 0;
      }

      @Override
      public boolean startsInGaps() {
        return true;
      }

      @Override
      public Optional<Paths> start(
          String track, long frame, double[][] before, double pixelsPerMetre) {
        return episodes.madeAt(track, frame).map(stored -> paths(stored.load(frameStep)));
      }
    };
  }

  private static PathSource.Paths paths(ExpertPaths paths) {
    return new PathSource.Paths() {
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
