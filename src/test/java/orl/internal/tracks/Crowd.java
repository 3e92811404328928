package orl.internal.tracks;

import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Simulated walkers, written out in any way that a test wants. */
final class Crowd {
  static final int TRACKS = 4;
  static final int FRAMES = 60;

  /** Coordinates are multiples of a quarter, so that no way of writing them rounds. */
  record Sample(int track, int frame, double x, double y) {
    /** Fills in {id}, {f}, {x} and {y}, and the box's {l}, {t}, {r}, {b}, {w} and {h}. */
    String fill(String pattern) {
      double width = 30 + frame % 5;
      double height = 80 + frame % 7;
      Map<String, Object> values =
          Map.of(
              "id",
              track,
              "f",
              frame,
              "x",
              x,
              "y",
              y,
              "l",
              x - width / 2,
              "t",
              y - height / 2,
              "r",
              x + width / 2,
              "b",
              y + height / 2,
              "w",
              width,
              "h",
              height);
      return Pattern.compile("\\{([a-z]{1,2})}")
          .matcher(pattern)
          .replaceAll(key -> values.get(key.group(1)).toString());
    }
  }

  private Crowd() {}

  /** In time order. They walk at about 1.3 m/s if this is pixels at 25 fps. */
  static Stream<Sample> samples() {
    return IntStream.range(0, FRAMES * TRACKS)
        .mapToObj(
            i -> {
              int track = 1 + i % TRACKS;
              int frame = 1 + i / TRACKS;
              return new Sample(
                  track, frame, 330 * track + 1.25 * frame, 1100 - 200 * track - 0.5 * frame);
            });
  }

  static String text(String header, Function<Sample, String> row) {
    return samples()
        .map(row)
        .filter(line -> !line.isEmpty())
        .collect(Collectors.joining("\n", header.isEmpty() ? "" : header + "\n", "\n"));
  }

  static String text(String header, String pattern) {
    return text(header, sample -> sample.fill(pattern));
  }

  static String clean() {
    return text("track,frame,x,y", "{id},{f},{x},{y}");
  }
}
