package orl.internal.tracks.input;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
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
import orl.internal.tracks.rows.SceneMappings;
import orl.internal.tracks.rows.SideTables;
import orl.internal.tracks.rows.SkippedRows;
import orl.internal.tracks.time.Clock;
import orl.internal.tracks.walks.PaceCheck;
import orl.internal.tracks.walks.WalkCutter;

/**
 * One file of tracks, read and checked, or one folder with a file for each track.
 *
 * @param scenes the walks of each scene; a file that names none has one scene, called ""
 * @param cases whether the scenes are numbered cases, whose numbers start again in each file
 * @param dropped how many rows were left out, by reason
 * @param notes what was assumed; those that start with "warning" name the file themselves
 */
public record TrackFile(
    Path path,
    String sha256,
    Conventions reading,
    Map<String, List<Walk>> scenes,
    boolean cases,
    SceneMappings mappings,
    List<TrajnetScene> queries,
    Classes classes,
    Map<String, Long> dropped,
    List<String> notes) {
  private static final int FEW_LINES = 20;

  /** A file that turned out not to hold tracks. */
  static final class NotTracks extends RuntimeException {
    private static final long serialVersionUID = 1;
    final BadInputException fault;

    NotTracks(BadInputException fault) {
      super(fault);
      this.fault = fault;
    }
  }

  /**
   * Reads one file, or several of one track each, into {@code spool}.
   *
   * @param path the file, or the folder of the several
   * @throws NotTracks if a file is in no known format
   */
  static TrackFile read(
      Path path, List<Path> parts, ReadOptions options, SideTables sides, Spool spool) {
    Set<String> notes = new LinkedHashSet<>();
    SkippedRows skipped = new SkippedRows(options.strict(), notes::add);
    List<String> hashes = new ArrayList<>();
    Classes classes = Classes.NONE;
    RowReader reader = null;
    WalkCutter cutter = null;
    SceneMappings mappings = null;
    try (Spool scratch = new Spool()) {
      for (Path part : parts) {
        try (Lines lines = Lines.open(part, options.encoding())) {
          notes.addAll(lines.notes());
          lines.onNote(notes::add);
          reader = open(lines, options, sides.of(part), skipped);
          RowSource source = reader.source;
          if (cutter == null) {
            cutter =
                new WalkCutter(
                    path,
                    source.dimension(),
                    source.isTimed(),
                    source.hasTimes(),
                    skipped,
                    scratch);
            mappings = new SceneMappings(source.isInDegrees(), options);
          }
          reader.selection.onDiscard(cutter.startPart());
          while (reader.next()) {
            if (mappings.toGround(reader.row, part, skipped)) {
              cutter.add(reader.row);
            }
          }
          source
              .misreading()
              .ifPresent(
                  cause -> {
                    throw new BadInputException(part + ": " + cause);
                  });
          classes = classes.and(reader.selection.finish());
          hashes.add(lines.sha256());
          reader.sideTables.forEach(table -> hashes.add(Hashes.sha256(table)));
        }
      }
      Optional<Clock> clock =
          cutter.setClock(reader.knownFps(), reader.source.timeUnit().isPresent(), notes::add);
      Conventions conventions = reader.conventions(cutter.steps(), clock);
      Map<String, List<Walk>> scenes = cutter.cut(conventions, spool);
      skipped.checkMostlyValid(cutter.used());
      reader.checkRate(conventions);
      if (reader.format() != Format.SDD
          || options.unit().isPresent()
          || options.homography().isPresent()) {
        PaceCheck.of(
                scenes.values().stream().flatMap(List::stream).toList(),
                conventions,
                classes.shouldBePeople(options.labels()))
            .ifPresent(doubt -> notes.add("warning: " + path + ": " + doubt));
      }
      // The same bytes give other walks under another homography.
      options.homography().ifPresent(homography -> hashes.add(homography.toString()));
      if (options.footAnchor()) {
        hashes.add("foot");
      }
      return new TrackFile(
          path,
          hashes.size() == 1 ? hashes.get(0) : Hashes.sha256(hashes.toString()),
          conventions,
          scenes,
          reader.source.hasCases(),
          mappings,
          reader.source.queries(),
          classes,
          skipped.byReason(),
          List.copyOf(notes));
    } catch (BadInputException fault) {
      // A few lines of numbers, such as a camera's matrix, can look like the start of tracks.
      throw reader != null && reader.isFewBareRows(FEW_LINES) ? new NotTracks(fault) : fault;
    }
  }

  private static RowReader open(
      Lines lines, ReadOptions options, SideTables.Facts side, SkippedRows skipped) {
    try {
      return new RowReader(lines, options, side, skipped);
    } catch (BadInputException fault) {
      throw lines.hasFatalFault() ? fault : new NotTracks(fault);
    }
  }

  /** The same file with all its rows left out. */
  TrackFile withoutWalks(String reason) {
    Map<String, Long> all = new TreeMap<>(dropped);
    all.merge(reason, walks().mapToLong(Walk::rowCount).sum(), Long::sum);
    return new TrackFile(
        path,
        sha256,
        reading,
        Map.of(),
        cases,
        mappings,
        List.of(),
        new Classes(classes.present(), Set.of(), false),
        all,
        List.of(
            "its rows are "
                + reason
                + ", and only people are used; --labels picks others, or all"));
  }

  Stream<Walk> walks() {
    return scenes.values().stream().flatMap(List::stream);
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
    SceneMappings mappings = new SceneMappings(options.degrees(), options);
    try (Spool scratch = new Spool()) {
      WalkCutter cutter = new WalkCutter(path, dimension, false, false, skipped, scratch);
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
        if (!mappings.toGround(row, path, skipped)) {
          continue;
        }
        cutter.add(row);
        ByteBuffer bytes = ByteBuffer.allocate(Long.BYTES * (1 + dimension)).putLong(row.frame);
        bytes.asDoubleBuffer().put(row.position);
        digest.update((row.track + "\n").getBytes(StandardCharsets.UTF_8));
        digest.update(bytes.array());
      }
      long step = options.frameStep().orElseGet(() -> cutter.steps().step());
      Conventions conventions =
          Conventions.of(
              Format.TABLE,
              dimension,
              step,
              Clock.DEFAULT_FPS,
              Optional.empty(),
              Optional.empty(),
              options);
      Map<String, List<Walk>> scenes = cutter.cut(conventions, spool);
      skipped.checkMostlyValid(cutter.used());
      return new TrackFile(
          path,
          Hashes.hex(digest),
          conventions,
          scenes,
          false,
          mappings,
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
    List<Walk> walks = walks().limit(FEW_LINES).toList();
    return !walks.isEmpty()
        && walks.size() < FEW_LINES
        && walks.stream().allMatch(w -> w.length() == 1);
  }

  public Format format() {
    return reading.format();
  }
}
