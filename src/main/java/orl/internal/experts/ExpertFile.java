package orl.internal.experts;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import orl.internal.io.Spool;
import orl.internal.support.BadInputException;
import orl.internal.text.Column;
import orl.internal.text.Layout;
import orl.internal.text.Lines;
import orl.internal.text.Table;
import orl.internal.tracks.Names;
import orl.internal.tracks.rows.Points;
import orl.internal.tracks.rows.TrajnetRow;

/** An experts file of any format, read and checked on its own. All episodes have one N. */
public record ExpertFile(Path path, String sha256, List<StoredPaths> episodes, List<String> notes) {
  public ExpertFile {
    if (episodes.isEmpty()) {
      throw new BadInputException(path + " holds no experts");
    }
    StoredPaths first = episodes.get(0);
    for (StoredPaths other : episodes) {
      if (other.experts() != first.experts()) {
        throw new BadInputException(
            "%s, %s: %s has %s experts, but %s has %s"
                .formatted(
                    path,
                    other.where(),
                    Names.ofTrack(other.scene(), other.track()),
                    other.experts(),
                    Names.ofTrack(first.scene(), first.track()),
                    first.experts()));
      }
    }
  }

  /** Reads the rest of a table, or without one, TrajNet++ predictions. */
  static ExpertFile read(Lines lines, Optional<Layout> table, double scale, Spool spool) {
    try (Spool scratch = new Spool()) {
      ExpertRows rows =
          table
              .map(layout -> readTable(lines, layout, scratch))
              .orElseGet(() -> readPredictions(lines, scratch));
      return new ExpertFile(
          lines.file(), lines.sha256(), rows.assemble(scale, spool), lines.notes());
    }
  }

  private static ExpertRows readTable(Lines lines, Layout layout, Spool scratch) {
    int expert = layout.indexOf(Column.EXPERT);
    if (expert < 0) {
      throw layout
          .unknownHeader()
          .orElseGet(
              () ->
                  lines.fault(
                      "an experts table needs a header with the columns track, expert, frame, x and"
                          + " y"
                          + (layout.hasHeader()
                              ? " (missing: expert; rolling forecasts have made_at instead)"
                              : "")));
    }
    int episode = layout.indexOf(Column.EPISODE);
    Points points = Points.of(layout);
    ExpertRows rows = new ExpertRows(lines.file(), points.dimension(), scratch);
    Table table = new Table(lines, layout);
    while (table.next()) {
      points.positionOf(table, rows.values);
      rows.add(
          points.sceneOf(table),
          points.trackOf(table),
          episode < 0 ? "" : table.name(episode, "the episode"),
          table.name(expert, "the expert"),
          points.frameOf(table),
          table.line());
    }
    return rows;
  }

  private static ExpertRows readPredictions(Lines lines, Spool scratch) {
    ExpertRows rows = new ExpertRows(lines.file(), 2, scratch);
    for (Optional<TrajnetRow> next = TrajnetRow.next(lines);
        next.isPresent();
        next = TrajnetRow.next(lines)) {
      TrajnetRow row = next.get();
      if (row.isPrediction() && !row.lacksPosition()) {
        rows.values[0] = row.coordinate("x");
        rows.values[1] = row.coordinate("y");
        rows.add(
            "",
            row.name("p"),
            row.has("scene_id") ? row.name("scene_id") : "",
            row.name("prediction_number"),
            row.whole("f"),
            lines.number());
      }
    }
    return rows;
  }

  /** A stream's scene's. A name that is empty, in the file or in the tracks, matches any. */
  public List<StoredPaths> episodesOf(String scene) {
    List<StoredPaths> found =
        episodes.stream()
            .filter(
                paths -> scene.isEmpty() || paths.scene().isEmpty() || paths.scene().equals(scene))
            .toList();
    if (found.stream().map(StoredPaths::scene).distinct().count() > 1) {
      throw new BadInputException(
          path + " has several scenes, and the tracks have no scene column");
    }
    return found;
  }

  /** Says where one track's episodes overlap, if they do. */
  public Optional<String> overlap(long frameStep) {
    Map<List<String>, Long> ends = new HashMap<>();
    for (StoredPaths paths :
        episodes.stream().sorted(Comparator.comparingLong(StoredPaths::frame)).toList()) {
      Long end =
          ends.put(
              List.of(paths.scene(), paths.track()),
              paths.frame() + paths.reach(frameStep) * frameStep);
      if (end != null && paths.frame() < end) {
        return Optional.of(
            path
                + ": episodes of "
                + Names.ofTrack(paths.scene(), paths.track())
                + " overlap from frame "
                + paths.frame());
      }
    }
    return Optional.empty();
  }

  public int experts() {
    return episodes.get(0).experts();
  }

  public int dimension() {
    return episodes.get(0).coordinates().size();
  }

  /** Refuses tracks with another number of coordinates. */
  public void checkDimension(int ofTracks) {
    if (ofTracks != dimension()) {
      throw new BadInputException(
          path
              + " does not match the tracks: "
              + (ofTracks > 2
                  ? "they have a z column and it has none"
                  : "it has a z column and they have none"));
    }
  }
}
