package orl;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import orl.internal.io.Spool;
import orl.internal.support.Limits;
import orl.internal.tracks.ReadOptions;
import orl.internal.tracks.Video;
import orl.internal.tracks.input.Dataset;

/**
 * Recorded tracks, for {@link Forecaster.Builder#run}. Large ones wait in a temporary file, so
 * close them.
 */
public final class Tracks implements AutoCloseable {
  private final Dataset data;
  private final Spool spool;

  private Tracks(Function<Spool, Dataset> source) {
    spool = new Spool();
    try {
      data = source.apply(spool);
    } catch (RuntimeException e) {
      spool.close();
      throw e;
    }
  }

  /** Starts to say how tracks are read. What is not said is detected, as on the command line. */
  public static Reader reader() {
    return new Reader();
  }

  /** The scenes' names. */
  public List<String> scenes() {
    return data.videos().stream().map(Video::name).toList();
  }

  public double samplesPerSecond() {
    return data.stepsPerSecond();
  }

  /** What was detected, assumed and left out, a line each. */
  public List<String> notes() {
    return data.describe();
  }

  Dataset data() {
    return data;
  }

  @Override
  public void close() {
    spool.close();
  }

  /**
   * Each setting is the flag of the same name. Bad input throws {@link IllegalArgumentException}.
   */
  public static final class Reader {
    private ReadOptions options = ReadOptions.DEFAULT;

    private Reader() {}

    private Reader with(ReadOptions changed) {
      options = changed;
      return this;
    }

    /** Frame numbers a second. */
    public Reader fps(double value) {
      return with(options.withFps(value));
    }

    /** px, m, cm, mm, or deg for longitude and latitude. */
    public Reader unit(String name) {
      return with(options.withUnit(Limits.given(name, "unit")));
    }

    /** A file with a 3 x 3 matrix from image pixels to ground metres, or with points u,v,x,y. */
    public Reader homography(Path file) {
      return with(options.withHomography(file));
    }

    /** The point of a box to use: foot or centre. By default it is foot with a homography. */
    public Reader anchor(String point) {
      return with(options.withAnchor(point));
    }

    /** SDD's pixels, of about 4 cm each, in a unit of the data. */
    public Reader scale(double pixelsPerUnit) {
      return with(options.withScale(pixelsPerUnit));
    }

    /** Which column is which, such as {@code track=id,time=1,x=east,y=north}. */
    public Reader columns(String mapping) {
      return with(options.withColumns(Limits.given(mapping, "mapping")));
    }

    /** The classes to use; by default, people. */
    public Reader labels(String... classes) {
      return with(options.withLabels(List.of(Limits.given(classes, "classes"))));
    }

    /** The least confidence of a row; by default, above 0. */
    public Reader minConfidence(double least) {
      return with(options.withMinConfidence(least));
    }

    /** The most samples in a row that a walk may miss; by default a second's. */
    public Reader maxGap(int steps) {
      return with(options.withMaxGapSteps(steps));
    }

    /** Whether a bad row is an error; by default it is skipped and noted. */
    public Reader strict(boolean value) {
      return with(options.withStrict(value));
    }

    /** A folder of scene photos in SDD's layout. */
    public Reader photos(Path folder) {
      return with(options.withPhotos(Limits.given(folder, "folder")));
    }

    /** Reads files or folders in any format that {@code orl run} takes. */
    public Tracks read(Path... data) {
      Limits.given(data, "data");
      Limits.checkCount("the number of files or folders", data.length, Integer.MAX_VALUE);
      return new Tracks(
          spool ->
              Dataset.read(
                  List.of(data), options, spool, Runtime.getRuntime().availableProcessors()));
    }

    /**
     * One scene from rows in any order: row i is {@code tracks[i]} at {@code frames[i]}, at {@code
     * positions[i]}.
     */
    public Tracks of(String[] tracks, long[] frames, double[][] positions) {
      Limits.given(tracks, "tracks");
      Limits.given(frames, "frames");
      Limits.given(positions, "positions");
      return new Tracks(spool -> Dataset.of("tracks", tracks, frames, positions, options, spool));
    }
  }
}
