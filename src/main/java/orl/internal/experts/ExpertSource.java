package orl.internal.experts;

import com.google.gson.JsonObject;
import java.util.List;
import orl.internal.motion.SceneMap;
import orl.internal.tracks.Video;

/** Where offline paths come from: a model or a file. It also decides where episodes lie. */
public interface ExpertSource extends AutoCloseable {
  /** The paths of some episodes, in order, and what is known of their scene. */
  record Advised(List<ExpertPaths> paths, SceneMap map) {}

  /** N. */
  int count();

  /** The most steps after t = 0 that an episode can have. */
  int reach();

  /** The last step of one episode's paths. */
  default int reach(Episode episode) {
    return reach();
  }

  /** All of the video's episodes, in the order of its walks, however short. */
  List<Episode> episodes(Video video);

  /** One thread calls this at a time. */
  Advised advise(Video video, List<Episode> episodes);

  /**
   * Everything besides the tracks that decides the paths, and nothing that depends on a machine.
   */
  JsonObject identity(List<Video> videos);

  /** How the paths were got so far, for people. */
  String description();

  @Override
  void close();
}
