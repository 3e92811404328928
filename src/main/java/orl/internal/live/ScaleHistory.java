package orl.internal.live;

import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import orl.internal.experts.Episode;
import orl.internal.method.ConstantVelocity;
import orl.internal.method.live.LiveSettings;
import orl.internal.method.live.Prediction;
import orl.internal.method.paper.OrlSettings;
import orl.internal.tracks.Units;
import orl.internal.tracks.Video;
import orl.internal.tracks.input.Dataset;

/** What a stream would have taken each scene's scale to be, frame by frame. */
public final class ScaleHistory {
  private static final int MOST_NOTES = 3;

  /** For each scene whose scale is not known: pixels in a metre, from each frame on. */
  private final Map<String, NavigableMap<Long, Double>> scenes = new HashMap<>();

  public ScaleHistory(Dataset data, Consumer<String> notes) {
    for (Video video : data.videos()) {
      LiveSettings settings =
          new LiveSettings(
              OrlSettings.PAPER,
              data.stepsPerSecond(),
              video.conventions().frameStep(),
              0,
              LiveSettings.COVERAGE,
              1);
      LiveScene scene = Pipeline.plain().open(ConstantVelocity.ofLastStep(), settings, video);
      if (!scene.scale().isKnown()) {
        NavigableMap<Long, Double> changes =
            new TreeMap<>(Map.of(Long.MIN_VALUE, Units.USUAL_PIXELS_PER_METRE));
        VideoReplay.play(
            video,
            scene,
            Long.MAX_VALUE,
            new VideoReplay.Listener() {
              @Override
              public boolean wants(int walk, int sample) {
                return false;
              }

              @Override
              public void take(int walk, int sample, Prediction prediction) {}

              @Override
              public void frameTaken(long frame) {
                if (scene.scale().pixelsPerMetre() != changes.lastEntry().getValue()) {
                  changes.put(frame, scene.scale().pixelsPerMetre());
                }
              }
            });
        scenes.put(video.name(), changes);
        scene
            .scale()
            .describe(video.name())
            .filter(note -> scenes.size() <= MOST_NOTES)
            .ifPresent(notes);
      }
    }
  }

  /** Pixels in a metre, as far as the frames before the episode's t = 0 show. */
  public double at(Video video, Episode episode) {
    NavigableMap<Long, Double> changes = scenes.get(video.name());
    return changes == null
        ? Units.USUAL_PIXELS_PER_METRE
        : changes.floorEntry(episode.frame(0)).getValue();
  }
}
