package orl.internal.experts;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import orl.internal.io.Spool;
import orl.internal.support.BadInputException;
import orl.internal.support.Decimals;
import orl.internal.support.Limits;
import orl.internal.text.Column;
import orl.internal.text.Layout;
import orl.internal.text.Lines;
import orl.internal.text.Table;
import orl.internal.tracks.Names;
import orl.internal.tracks.TrajnetScene;
import orl.internal.tracks.Video;
import orl.internal.tracks.input.Dataset;
import orl.internal.tracks.rows.Points;
import orl.internal.tracks.rows.TrajnetRow;
import orl.internal.tracks.walks.RowGroups;

/** Reads {@link RollingForecasts} from each kind of file that can hold them. */
public final class RollingRows {
  private record Key(String scene, String track) {}

  private final Path file;
  private final int dimension;
  private final RowGroups<Key> groups;
  private final Map<String, Integer> experts = new HashMap<>();

  /** The position, to be filled before each {@link #add}; then when it was made, and the expert. */
  private final double[] values;

  private RollingRows(Path file, int dimension, Spool scratch) {
    this.file = file;
    this.dimension = dimension;
    values = new double[dimension + 2];
    groups = new RowGroups<>(scratch, values.length);
  }

  /** Reads a table that has a made_at column. Positions are multiplied by {@code scale}. */
  static RollingForecasts ofTable(Lines lines, Layout layout, double scale, Spool spool) {
    try (Spool scratch = new Spool()) {
      Points points = Points.of(layout);
      RollingRows rows = new RollingRows(lines.file(), points.dimension(), scratch);
      int madeAt = layout.indexOf(Column.MADE_AT);
      int expert = layout.indexOf(Column.EXPERT);
      for (Table table = new Table(lines, layout); table.next(); ) {
        long made = table.whole(madeAt, "made_at");
        if (points.frameOf(table) < made) {
          throw table.fault(
              "frame "
                  + points.frameOf(table)
                  + " is before made_at; it must be the frame that is predicted");
        }
        points.positionOf(table, rows.values);
        rows.add(
            points.sceneOf(table),
            points.trackOf(table),
            made,
            expert < 0 ? "" : table.name(expert, "the expert"),
            points.frameOf(table),
            table.line());
      }
      return rows.assemble(lines.sha256(), scale, spool);
    }
  }

  /**
   * Reads TrajNet++ predictions of each scene's primary pedestrian, taken to be made {@code steps}
   * before its end. Those of the neighbours are passed over, whatever they hold.
   */
  public static RollingForecasts ofPrimaries(Lines lines, Video video, int steps, Spool spool) {
    Map<String, TrajnetScene> scenes = new HashMap<>();
    video.queries().forEach(scene -> scenes.put(Long.toString(scene.id()), scene));

    try (Spool scratch = new Spool()) {
      RollingRows rows = new RollingRows(lines.file(), 2, scratch);
      for (Optional<TrajnetRow> next = TrajnetRow.next(lines);
          next.isPresent();
          next = TrajnetRow.next(lines)) {
        TrajnetRow row = next.get();
        TrajnetScene scene = row.isPrediction() ? scenes.get(row.name("scene_id")) : null;
        if (scene != null && scene.track().equals(row.name("p"))) {
          rows.values[0] = row.coordinate("x");
          rows.values[1] = row.coordinate("y");
          rows.add(
              "",
              scene.track(),
              scene.lastFrame() - steps * video.conventions().frameStep(),
              row.name("prediction_number"),
              row.whole("f"),
              lines.number());
        }
      }
      return rows.assemble(lines.sha256(), video.conventions().units().scale(), spool);
    }
  }

  /**
   * Takes each episode for a forecast of {@code steps}, made at its first frame; or a step before
   * that, if it has exactly that many positions.
   */
  public static RollingForecasts ofEpisodes(ExpertFile file, Dataset data, int steps, Spool spool) {
    Map<String, Long> frameSteps = new HashMap<>();
    data.videos().forEach(video -> frameSteps.put(video.name(), video.conventions().frameStep()));
    try (Spool scratch = new Spool()) {
      RollingRows rows = new RollingRows(file.path(), file.dimension(), scratch);
      for (StoredPaths stored : file.episodes()) {
        long frameStep =
            frameSteps.getOrDefault(stored.scene(), data.videos().get(0).conventions().frameStep());
        ExpertPaths paths = stored.load(frameStep);
        int early = paths.reach() == steps - 1 ? 1 : 0;
        for (int step = 0; step <= Math.min(paths.reach(), steps); step++) {
          double[][] points = paths.at(step);
          for (int i = 0; i < points.length; i++) {
            System.arraycopy(points[i], 0, rows.values, 0, points[i].length);
            rows.add(
                stored.scene(),
                stored.track(),
                stored.frame() - early * frameStep,
                Integer.toString(i),
                stored.frame() + step * frameStep,
                0);
          }
        }
      }
      return rows.assemble(file.sha256(), 1, spool);
    }
  }

  private void add(String scene, String track, long madeAt, String expert, long frame, long line) {
    values[dimension] = (double) madeAt;
    values[dimension + 1] = experts.computeIfAbsent(expert, name -> experts.size());
    if (experts.size() > Limits.EXPERTS) {
      throw BadInputException.at(
          file, line, "there are more experts than the limit of " + Limits.EXPERTS);
    }
    groups.group(new Key(scene, track)).add(frame, line, values);
  }

  private RollingForecasts assemble(String sha256, double scale, Spool spool) {
    if (groups.keys().isEmpty()) {
      throw new BadInputException(file + " holds no forecasts for these tracks");
    }
    List<String> names = experts.keySet().stream().sorted(Names.ORDER).toList();
    int[] ranks = new int[names.size()];
    IntStream.range(0, ranks.length).forEach(rank -> ranks[experts.get(names.get(rank))] = rank);
    Map<String, Map<String, Spool.Kept>> scenes = new HashMap<>();
    for (Key key : groups.keys()) {
      scenes
          .computeIfAbsent(key.scene(), scene -> new HashMap<>())
          .put(key.track(), spool.keep(sorted(key, ranks, scale)));
    }
    return new RollingForecasts(file, sha256, dimension, scenes);
  }

  private double[] sorted(Key key, int[] ranks, double scale) {
    double[] read = groups.group(key).load();
    int width = RollingForecasts.POSITION + dimension;
    List<double[]> rows = new ArrayList<>();
    for (int at = 0; at < read.length; at += groups.width()) {
      double[] row = new double[width + 1];
      row[RollingForecasts.MADE_AT] = read[at + RowGroups.VALUES + dimension];
      row[RollingForecasts.FRAME] = read[at + RowGroups.FRAME];
      row[RollingForecasts.EXPERT] = ranks[(int) read[at + RowGroups.VALUES + dimension + 1]];
      for (int d = 0; d < dimension; d++) {
        row[RollingForecasts.POSITION + d] = scale * read[at + RowGroups.VALUES + d];
      }
      row[width] = read[at + RowGroups.LINE];
      rows.add(row);
    }
    Comparator<double[]> order =
        (a, b) -> Arrays.compare(a, 0, RollingForecasts.POSITION, b, 0, RollingForecasts.POSITION);
    rows.sort(order);
    double[] kept = new double[rows.size() * width];
    int size = 0;
    for (int i = 0; i < rows.size(); i++) {
      double[] row = rows.get(i);
      if (i == 0 || order.compare(rows.get(i - 1), row) != 0) {
        System.arraycopy(row, 0, kept, size, width);
        size += width;
      } else if (!Arrays.equals(row, 0, width, rows.get(i - 1), 0, width)) {
        throw BadInputException.at(
            file,
            (long) row[width],
            Decimals.format(
                "%s has two forecasts of frame %.0f made at %.0f; the other is on line %.0f. An"
                    + " expert column tells several apart",
                Names.ofTrack(key.scene(), key.track()),
                row[RollingForecasts.FRAME],
                row[RollingForecasts.MADE_AT],
                rows.get(i - 1)[width]));
      }
    }
    return Arrays.copyOf(kept, size);
  }
}
