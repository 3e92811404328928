package orl.internal.tracks;

import java.util.List;

/**
 * One scene's walks, ordered by track and frame.
 *
 * @param named whether the data gave the name; if not, it is the file's
 */
public record Video(String name, boolean named, List<Walk> walks, SceneFiles pictures) {
  public Video {
    walks = List.copyOf(walks);
  }
}
