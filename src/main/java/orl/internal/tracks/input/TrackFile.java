package orl.internal.tracks.input;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import orl.internal.io.Hashes;
import orl.internal.io.Spool;
import orl.internal.support.BadInputException;
import orl.internal.support.Limits;
import orl.internal.text.Lines;
import orl.internal.text.Table;
import orl.internal.tracks.Conventions;
import orl.internal.tracks.Format;
import orl.internal.tracks.ReadOptions;
import orl.internal.tracks.Row;
import orl.internal.tracks.TrajnetScene;
import orl.internal.tracks.Walk;
import orl.internal.tracks.rows.Classes;
import orl.internal.tracks.rows.RowReader;
import orl.internal.tracks.rows.RowSource;
import orl.internal.tracks.rows.SkippedRows;
import orl.internal.tracks.time.Clock;
import orl.internal.tracks.walks.PaceCheck;
import orl.internal.tracks.walks.WalkCutter;

/**
 * One file of tracks, read and checked.
 *
 * @param scenes the walks of each scene; a file that names none has one scene, called ""
 * @param dropped how many rows were left out, by reason
 * @param notes what was assumed; those that start with "warning" name the file themselves
 */
public record TrackFile(
    Path path,
    String sha256,
    Conventions reading,
    Map<String, List<Walk>> scenes,
    List<TrajnetScene> queries,
    Classes classes,
    Map<String, Long> dropped,
    List<String> notes) {
  private static final int FEW_LINES = 20;

  /**
   * Reads a file into {@code spool}. If it is in no known format, {@code notTracks} gets the fault
   * and the result is empty.
   */
  static Optional<TrackFile> read(
      Path path, ReadOptions options, Spool spool, Consumer<BadInputException> notTracks) {
    try (Lines lines = Lines.open(path, options.encoding())) {
      SkippedRows skipped = new SkippedRows(options.strict(), lines::note);
      RowReader reader = null;
      try {
        reader = new RowReader(lines, options, skipped);
        return Optional.of(read(lines, reader, options, skipped, spool));
      } catch (BadInputException fault) {
        // A few lines of numbers, such as a camera's matrix, can look like the start of tracks.
        boolean stray = reader == null || (!reader.hasHeader() && lines.number() < FEW_LINES);
        if (lines.hasFatalFault() || !stray) {
          throw fault;
        }
        notTracks.accept(fault);
        return Optional.empty();
      }
    }
  }

  private static TrackFile read(
      Lines lines, RowReader reader, ReadOptions options, SkippedRows skipped, Spool spool) {
    Path path = lines.file();
    RowSource source = reader.source;
    try (Spool scratch = new Spool()) {
      WalkCutter cutter =
          new WalkCutter(path, source.dimension(), source.isTimed(), skipped, scratch);
      reader.selection.onDiscard(cutter::clear);
      while (reader.next()) {
        cutter.add(reader.row);
      }
      Optional<String> misreading = source.misreading();
      if (misreading.isPresent()) {
        throw new BadInputException(path + ": " + misreading.get());
      }
      Classes classes = reader.selection.finish();
      Optional<Clock> clock = cutter.setClock(reader.knownFps(), lines::note);
      Conventions conventions = reader.conventions(cutter.steps(), clock);
      Map<String, List<Walk>> scenes = cutter.cut(conventions, spool);
      skipped.checkMostlyValid(cutter.used());
      reader.checkRate(conventions);
      if (reader.format() != Format.SDD || options.unit().isPresent()) {
        PaceCheck.of(
                scenes.values().stream().flatMap(List::stream).toList(),
                conventions,
                classes.mayBePeople())
            .ifPresent(lines::warn);
      }
      return new TrackFile(
          path,
          lines.sha256(),
          conventions,
          scenes,
          source.queries(),
          classes,
          skipped.byReason(),
          lines.notes());
    }
  }

  /** The same from arrays, whose rows count as lines from 1. */
  static TrackFile of(
      String scene,
      String[] tracks,
      long[] frames,
      double[][] positions,
      ReadOptions options,
      Spool spool) {
    Limits.check(
        tracks.length == frames.length && frames.length == positions.length,
        "the lengths of tracks, frames and positions",
        "equal",
        tracks.length + ", " + frames.length + " and " + positions.length);
    Path path = Path.of("arrays");
    List<String> notes = new ArrayList<>();
    SkippedRows skipped = new SkippedRows(options.strict(), notes::add);
    MessageDigest digest = Hashes.sha256();
    Row row = new Row(positions.length == 0 ? 2 : positions[0].length);
    int dimension = row.position.length;
    Limits.check(dimension == 2 || dimension == 3, "a position's length", "2 or 3", dimension);
    row.scene = scene;
    try (Spool scratch = new Spool()) {
      WalkCutter cutter = new WalkCutter(path, dimension, false, skipped, scratch);
      for (int i = 0; i < tracks.length; i++) {
        row.line = i + 1L;
        Optional<String> fault = faultOf(tracks[i], frames[i], positions[i], dimension);
        if (fault.isPresent()) {
          skipped.bad(SkippedRows.BROKEN, BadInputException.at(path, row.line, fault.get()));
          continue;
        }
        row.track = tracks[i];
        row.frame = frames[i];
        System.arraycopy(positions[i], 0, row.position, 0, dimension);
        cutter.add(row);
        ByteBuffer bytes = ByteBuffer.allocate(Long.BYTES * (1 + dimension)).putLong(row.frame);
        bytes.asDoubleBuffer().put(row.position);
        digest.update((row.track + "\n").getBytes(StandardCharsets.UTF_8));
        digest.update(bytes.array());
      }
      long step = options.frameStep().orElseGet(() -> cutter.steps().step());
      Conventions conventions =
          Conventions.of(
              Format.TABLE, dimension, step, Conventions.DEFAULT_FPS, Optional.empty(), options);
      Map<String, List<Walk>> scenes = cutter.cut(conventions, spool);
      skipped.checkMostlyValid(cutter.used());
      return new TrackFile(
          path,
          Hashes.hex(digest),
          conventions,
          scenes,
          List.of(),
          Classes.NONE,
          skipped.byReason(),
          notes);
    }
  }

  private static Optional<String> faultOf(
      String track, long frame, double[] position, int dimension) {
    if (track == null || track.isEmpty()) {
      return Optional.of("the track is empty");
    }
    if (Math.abs((double) frame) > Table.MOST_FRAME) {
      return Optional.of("the frame is beyond the limit of " + (long) Table.MOST_FRAME);
    }
    boolean valid =
        position != null
            && position.length == dimension
            && Arrays.stream(position).allMatch(v -> Math.abs(v) <= Table.MOST_COORDINATE);
    String fault = " is not " + dimension + " finite numbers within the limit";
    return valid ? Optional.empty() : Optional.of(Arrays.toString(position) + fault);
  }

  /** Whether it has a few rows, and no two of them in one walk. */
  boolean hasOnlySingleRows() {
    List<Walk> walks = scenes.values().stream().flatMap(List::stream).limit(FEW_LINES).toList();
    return !walks.isEmpty()
        && walks.size() < FEW_LINES
        && walks.stream().allMatch(w -> w.length() == 1);
  }

  public Format format() {
    return reading.format();
  }
}
