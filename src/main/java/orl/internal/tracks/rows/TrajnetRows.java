package orl.internal.tracks.rows;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import orl.internal.text.Lines;
import orl.internal.tracks.Row;
import orl.internal.tracks.TrajnetScene;

/** The observed positions of a TrajNet++ file, and its scenes. */
final class TrajnetRows implements RowSource {
  private final Lines lines;
  private final long[] predicted;
  private final long[] absent;
  private final List<TrajnetScene> scenes = new ArrayList<>();
  private Optional<Double> rate = Optional.empty();

  TrajnetRows(Lines lines, SkippedRows skipped) {
    this.lines = lines;
    predicted = skipped.counter("that are predictions");
    absent = skipped.counter("without a position");
  }

  @Override
  public int dimension() {
    return 2;
  }

  @Override
  public boolean next(Row row) {
    for (Optional<TrajnetRow> next = TrajnetRow.next(lines);
        next.isPresent();
        next = TrajnetRow.next(lines)) {
      TrajnetRow line = next.get();
      if (line.isScene()) {
        readScene(line);
      } else if (line.isPrediction()) {
        predicted[0]++;
      } else if (line.lacksPosition()) {
        absent[0]++;
      } else {
        row.position[0] = line.coordinate("x");
        row.position[1] = line.coordinate("y");
        row.track = line.name("p");
        row.frame = line.whole("f");
        row.line = lines.number();
        return true;
      }
    }
    return false;
  }

  private void readScene(TrajnetRow line) {
    if (line.has("fps")) {
      double stated = line.coordinate("fps");
      if (!(stated > 0) || rate.orElse(stated) != stated) {
        throw lines.fault("\"fps\" must be positive and the same in every scene, not " + stated);
      }
      rate = Optional.of(stated);
    }
    if (!lines.isLive() && line.has("p")) {
      scenes.add(
          new TrajnetScene(
              line.whole("id"), line.name("p"), line.whole("s"), line.whole("e"), line.raw("tag")));
    }
  }

  @Override
  public Optional<Double> sampleRate() {
    return rate;
  }

  @Override
  public List<TrajnetScene> queries() {
    return scenes;
  }
}
