package orl.testing;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import orl.internal.io.Spool;
import orl.internal.support.Decimals;
import orl.internal.tracks.ReadOptions;
import orl.internal.tracks.input.Dataset;

/** Reads tracks as the commands do. */
public final class Reading {
  private Reading() {}

  /** What was detected. The positions are gone. */
  public static Dataset dataset(Path file) {
    return dataset(file, ReadOptions.DEFAULT);
  }

  public static Dataset dataset(Path file, ReadOptions options) {
    try (Spool spool = new Spool()) {
      return Dataset.read(List.of(file), options, spool, 1);
    }
  }

  /** Each walk as "track@frame" and its positions in the data's unit. */
  public static List<String> walks(Path file) {
    return walks(file, ReadOptions.DEFAULT);
  }

  public static List<String> walks(Path file, ReadOptions options) {
    try (Spool spool = new Spool()) {
      Dataset data = Dataset.read(List.of(file), options, spool, 1);
      return data.videos().stream()
          .flatMap(video -> video.walks().stream())
          .map(
              walk ->
                  walk.track()
                      + "@"
                      + walk.firstFrame()
                      + " "
                      + Arrays.stream(walk.positions(0, walk.length()))
                          .map(
                              values ->
                                  Arrays.stream(values)
                                      .mapToObj(v -> Decimals.brief(data.units().length(v)))
                                      .collect(Collectors.joining(" ")))
                          .collect(Collectors.joining(" / ")))
          .toList();
    }
  }
}
