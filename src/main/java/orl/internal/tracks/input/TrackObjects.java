package orl.internal.tracks.input;

import com.google.gson.JsonObject;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import orl.internal.support.BadInputException;
import orl.internal.text.Lines;
import orl.internal.tracks.ReadOptions;
import orl.internal.tracks.Row;
import orl.internal.tracks.rows.RowReader;
import orl.internal.tracks.rows.SceneMappings;
import orl.internal.tracks.rows.SideTables;
import orl.internal.tracks.rows.SkippedRows;

/** Reads a track from a JSON object, with the keys and the checks of JSON Lines. */
public final class TrackObjects {
  private static final int MOST_READERS = 32;
  private static final String NAME = "track";

  private final ReadOptions options;
  private final SceneMappings mappings;
  private final Consumer<String> notes;
  private final Set<String> told = new HashSet<>();

  /** A reader's columns are the keys of its first object, so each set of keys has its own. */
  private final Map<Set<String>, RowReader> readers = new HashMap<>();

  private InputStream line = InputStream.nullInputStream();

  public TrackObjects(ReadOptions options, Consumer<String> notes) {
    this.options = options.withStrict(true);
    this.notes = notes;
    mappings = new SceneMappings(options.degrees(), options);
    options.homography().ifPresent(homography -> homography.notes().forEach(notes));
  }

  public SceneMappings mappings() {
    return mappings;
  }

  /**
   * The track's name and its position on the ground, in a row that the next call may overwrite;
   * empty if its class or its confidence is not wanted. The object needs no frame.
   *
   * @throws BadInputException with the cause alone, after which it can go on
   */
  public Optional<Row> read(String scene, JsonObject track) {
    JsonObject whole = new JsonObject();
    track.asMap().forEach(whole::add);
    whole.remove("given");
    whole.addProperty("frame", 0);
    line = new ByteArrayInputStream((whole + "\n").getBytes(StandardCharsets.UTF_8));
    try {
      if (readers.size() > MOST_READERS) {
        readers.clear();
      }
      RowReader reader = readers.computeIfAbsent(whole.keySet(), keys -> open());
      if (!reader.next()) {
        return Optional.empty();
      }
      if (reader.source.isInDegrees() && !options.degrees()) {
        throw new BadInputException("longitude and latitude need --unit deg here");
      }
      reader.row.scene = scene;
      mappings.toGround(scene, reader.row.position);
      return Optional.of(reader.row);
    } catch (BadInputException fault) {
      readers.remove(whole.keySet());
      throw new BadInputException(
          fault.getMessage().replaceFirst("^" + NAME + ", line [0-9]+: ", ""), fault);
    }
  }

  private RowReader open() {
    InputStream current =
        new InputStream() {
          @Override
          public int read() throws IOException {
            return line.read();
          }

          @Override
          public int read(byte[] buffer, int offset, int length) throws IOException {
            return line.read(buffer, offset, length);
          }
        };
    Lines lines = Lines.follow(current, NAME, Optional.empty(), () -> {});
    lines.onNote(
        note -> {
          if (told.size() < 100 && told.add(note)) {
            notes.accept(note);
          }
        });
    return new RowReader(lines, options, SideTables.Facts.NONE, new SkippedRows(true, notes));
  }
}
