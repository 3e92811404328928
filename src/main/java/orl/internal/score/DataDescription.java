package orl.internal.score;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import orl.internal.tracks.Conventions;
import orl.internal.tracks.Units;
import orl.internal.tracks.Video;
import orl.internal.tracks.ground.Homography;
import orl.internal.tracks.input.Dataset;

/**
 * What was read.
 *
 * @param extraColumns those that its forecasts gain; null for none, which keeps older fingerprints
 */
public record DataDescription(
    double stepsPerSecond,
    Units units,
    int dimension,
    boolean simulated,
    List<Input> inputs,
    List<String> scenes,
    Reading reading,
    List<String> extraColumns) {
  /** A file of tracks, and how it was read. */
  public record Input(String path, String sha256, String format, long frameStep, double fps) {}

  /**
   * What became of the rows.
   *
   * @param noun what the tracks are, such as "pedestrian"
   * @param dropped how many rows were left out, by reason
   * @param bridged how many missed samples were filled in
   * @param notes what was detected or assumed
   */
  public record Reading(
      String noun, int walks, Map<String, Long> dropped, long bridged, List<String> notes) {}

  /** {@code notes} are told beside the reader's own. */
  public static DataDescription of(Dataset data, boolean simulated, List<String> notes) {
    List<String> extra =
        Conventions.extraColumns(
            data.videos().stream().anyMatch(video -> video.conventions().times().isPresent()),
            data.videos().get(0).ground() instanceof Homography);
    return new DataDescription(
        data.stepsPerSecond(),
        data.units(),
        data.dimension(),
        simulated,
        data.files().stream()
            .map(
                f ->
                    new Input(
                        simulated ? "simulated campus" : f.path().toString(),
                        f.sha256(),
                        f.format().toString(),
                        f.reading().frameStep(),
                        f.reading().fps()))
            .toList(),
        data.videos().stream().map(Video::name).toList(),
        new Reading(
            data.label(),
            data.videos().stream().mapToInt(video -> video.walks().size()).sum(),
            data.dropped(),
            data.bridged(),
            Stream.concat(simulated ? Stream.empty() : data.describe().stream(), notes.stream())
                .toList()),
        extra.isEmpty() ? null : extra);
  }

  /** The columns of forecasts.csv after made_at. */
  public List<String> forecastColumns() {
    return Objects.requireNonNullElse(extraColumns, List.of());
  }

  /** The same for any copy of the files, wherever it lies. */
  DataDescription withoutPaths() {
    List<Input> contents =
        inputs.stream()
            .map(in -> new Input("", in.sha256(), in.format(), in.frameStep(), in.fps()))
            .sorted(Comparator.comparing(Input::sha256))
            .toList();
    return new DataDescription(
        stepsPerSecond,
        units,
        dimension,
        simulated,
        contents,
        scenes,
        new Reading(
            reading.noun(), reading.walks(), reading.dropped(), reading.bridged(), List.of()),
        extraColumns);
  }
}
