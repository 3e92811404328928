package orl.internal.tracks;

import java.util.List;
import orl.internal.tracks.ground.GroundMapping;

/**
 * One scene's walks, ordered by track and frame.
 *
 * @param named whether the data gave the name; if not, it is the file's
 * @param queries the scenes of a TrajNet++ file; none for other formats
 * @param ground how the input's positions were mapped to those of the walks
 */
public record Video(
    String name,
    boolean named,
    List<Walk> walks,
    SceneFiles pictures,
    Conventions conventions,
    List<TrajnetScene> queries,
    GroundMapping ground) {
  public Video {
    walks = List.copyOf(walks);
    queries = List.copyOf(queries);
  }

  public Video withoutPictures() {
    return new Video(name, named, walks, SceneFiles.NONE, conventions, queries, ground);
  }
}
