package orl.internal.experts;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import orl.internal.io.Spool;
import orl.internal.support.BadInputException;
import orl.internal.support.Limits;
import orl.internal.text.Table;

/**
 * Reads experts from NumPy arrays: paths[episode, expert, step, coordinate], and per episode its
 * track, the frame of t = 0 and, optionally, its scene, the frames between its steps and how many
 * steps are not padding.
 */
final class NpzExperts {

  private static final int MOST_EPISODES = 1_000_000;

  private NpzExperts() {}

  static List<StoredPaths> read(Path path, double scale, Spool spool) {
    return NpzReader.read(
        path,
        npz -> {
          if (npz.has("predictions")) {
            throw new BadInputException(
                path + " holds a benchmark's windows, which only orl evaluate --protocol takes");
          }
          npz.require("paths", "track", "frame");
          return npz.array("paths", paths -> episodes(path, npz, paths, scale, spool));
        });
  }

  private static List<StoredPaths> episodes(
      Path path, NpzReader npz, Npy paths, double scale, Spool spool) throws IOException {
    List<Integer> shape = paths.shape();
    if (shape.size() != 4 || shape.get(3) < 2 || shape.get(3) > 3) {
      throw new IOException("its shape is " + shape + ", not [episodes, experts, steps, 2 or 3]");
    }
    int count = shape.get(0);
    int experts = shape.get(1);
    int steps = shape.get(2);
    int dimension = shape.get(3);
    Limits.checkCount(path + ": the number of episodes", count, MOST_EPISODES);
    Limits.checkCount(path + ": the number of experts", experts, Limits.EXPERTS);
    Limits.checkCount(path + ": steps x experts", (long) steps * experts, Limits.EXPERT_STEPS);

    List<String> scenes = npz.has("scene") ? npz.each("scene", count, "episode", Npy::name) : null;
    List<String> tracks = npz.each("track", count, "episode", Npy::name);
    List<Long> frames = npz.each("frame", count, "episode", Npy::whole);
    List<Long> spacings =
        npz.has("frame_step") ? npz.each("frame_step", count, "episode", Npy::whole) : null;
    List<Long> lengths =
        npz.has("steps")
            ? npz.each("steps", count, "episode", Npy::whole)
            : Collections.nCopies(count, (long) steps);
    List<StoredPaths> episodes = new ArrayList<>();
    for (int e = 0; e < count; e++) {
      Limits.checkCount(path + ": steps", lengths.get(e), steps);
      int used = lengths.get(e).intValue();
      double[][] knots = new double[dimension][used * experts];
      for (int i = 0; i < experts; i++) {
        double[] values = paths.numbers(steps * dimension);
        for (int at = 0; at < used * dimension; at++) {
          if (!(Math.abs(values[at]) <= Table.MOST_COORDINATE)) {
            throw new IOException(
                "item "
                    + List.of(e, i, at / dimension, at % dimension)
                    + " is "
                    + values[at]
                    + ", not a finite number within 1e9");
          }
          knots[at % dimension][at / dimension * experts + i] = values[at];
        }
      }
      if (spacings != null) {
        Limits.checkCount(path + ": frame_step", spacings.get(e), (long) Table.MOST_FRAME);
      }
      episodes.add(
          StoredPaths.episode(
              scenes == null ? "" : Table.canonical(scenes.get(e)),
              Table.canonical(tracks.get(e)),
              frames.get(e),
              spacings == null ? 0 : spacings.get(e),
              experts,
              -1 - e,
              knots,
              scale,
              spool));
    }
    return episodes;
  }
}
