package orl.internal.evaluate;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import orl.internal.support.BadInputException;
import orl.internal.tracks.TrajnetScene;
import orl.internal.tracks.Video;
import orl.internal.tracks.Walk;

/** The benchmarks whose figures orl can give, named as {@code --protocol} takes them. */
public enum Protocol {
  /** Any 20 samples in a row of one track: 8 observed, and 12 predicted. */
  ETH_UCY,
  /** Each scene's primary pedestrian, of whose samples the last 12 are predicted. */
  TRAJNETPP;

  public static final int PREDICTED = 12;
  private static final int OBSERVED = 8;

  /** How many samples a model is shown. */
  int observed() {
    return this == ETH_UCY ? OBSERVED : OBSERVED + 1;
  }

  /** The windows that can be forecast, whether or not their future is in the data. */
  public List<Window> windows(Video video) {
    return this == ETH_UCY ? everyTwenty(video) : primaries(video);
  }

  private static List<Window> everyTwenty(Video video) {
    List<Window> windows = new ArrayList<>();
    for (int index = 0; index < video.walks().size(); index++) {
      Walk walk = video.walks().get(index);
      for (int made = OBSERVED - 1; made + PREDICTED < walk.length(); made++) {
        if (walk.filled().get(made + 1 - OBSERVED, made + PREDICTED + 1).isEmpty()) {
          windows.add(new Window(index, made + 1 - OBSERVED, made, Optional.empty()));
        }
      }
    }
    return windows;
  }

  private static List<Window> primaries(Video video) {
    if (video.queries().isEmpty()) {
      throw new BadInputException(
          video.name() + " has no TrajNet++ scenes, which --protocol trajnetpp needs");
    }
    Map<String, List<Integer>> byTrack =
        IntStream.range(0, video.walks().size())
            .boxed()
            .collect(Collectors.groupingBy(i -> video.walks().get(i).track()));
    List<Window> windows = new ArrayList<>();
    for (TrajnetScene scene : video.queries()) {
      for (int index : byTrack.getOrDefault(scene.track(), List.of())) {
        Walk walk = video.walks().get(index);
        long made =
            Math.floorDiv(scene.lastFrame() - walk.firstFrame(), walk.frameStep()) - PREDICTED;
        if (made >= 0 && made < walk.length() && walk.seen((int) made)) {
          long first = (scene.firstFrame() - walk.firstFrame()) / walk.frameStep();
          windows.add(
              new Window(
                  index, (int) Math.max(0, Math.min(first, made)), (int) made, Optional.of(scene)));
        }
      }
    }
    return windows;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
